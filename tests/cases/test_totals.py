import pytest

from support import refusal

LOADS = "name;m [t];z [m]\nHull;1000;6\nCargo;3000;4\n"


@pytest.mark.parametrize(
    "row",
    [
        *(f"{word};4000;4,5" for word in ("Total", "TOTAL:", "Итого", "Всего", "Σ", "∑m", "Sum")),
        "Total;9999;",
        "Итого по судну;4000;",
        "Total weight;4000;4,5",
        "Водоизмещение;4000;4,5",
        ";4000;4,5",
        ";4000,4;",
    ],
)
def test_a_totals_row_is_left_out_and_the_book_says_so(read, row):
    assert read(LOADS + row)["m"] == [1000, 3000]
    assert "row 4" in read.said
    assert "left out: totals" in read.said


def test_subtotals(read):
    text = "No,name,m [t],z [m]\n1,Lightship,1000,6\n2,Cargo,300,4\n3,Fuel,100,2\n"
    text += ",Deadweight,400,3.5\n4,Ice,5,9\nTotal,,1405,5.3"
    assert read(text)["m"] == [1000, 300, 100, 5]
    assert "rows 5 (Deadweight), 7 (Total) left out" in read.said


@pytest.mark.parametrize("name", ["Sump tank", "Summer stores", "Deadweight", "σ", "Ballast"])
def test_an_item_is_not_taken_for_a_total(read, name):
    mass = 4000 if name != "Deadweight" else 2500
    assert read(f"{LOADS}{name};{mass};5")["m"] == [1000, 3000, mass]


@pytest.mark.parametrize("row", ["Total stores;50;5", ";4000;18", "Displacement;4100;5"])
def test_a_doubtful_row_is_for_the_case_to_settle(read, row):
    assert "row 4" in refusal(read, LOADS + row)
    assert len(read(LOADS + row, totals=False)["m"]) == 3
    assert len(read(LOADS + row, skip=4)["m"]) == 2


def test_a_table_without_names(read):
    header = "ro [m],Ro [m]\n"
    assert read(header + "0,0\n10,1\n20,2\n30,3", "radii")["ro"] == [0, 10, 20, 30]
    assert read(header + "1,5\n2,6\n4,7\n9,8\n16,26", "radii")["ro"] == [1, 2, 4, 9]
    assert read(header + "1,5\n2,6\nTotal,11", "radii")["ro"] == [1, 2]
    assert read(header + "1,5\n2,6\n,11", "radii")["ro"] == [1, 2]
