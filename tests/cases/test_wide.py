import pytest

from support import refusal

BODY = "\n2,0,1.1\n3,0,0.9"
KN = {"d": [2, 2, 3, 3], "theta": [0, 10, 0, 10], "KN": [0, 1.1, 0, 0.9]}
OFFSETS = {"x": [0, 5, 5], "z": [1.5, 0, 1.5], "y": [2, 3, 4]}


@pytest.mark.parametrize(
    ("header", "units"),
    [
        ("d [m],0°,10°", {"KN": "m"}),
        ("d [m],0,10", {"KN": "m", "theta": "deg"}),
        ("d [m],KN 0° [m],KN 10° [m]", {}),
        ("d [m],KN0 [m],KN10 [m]", {"theta": "deg"}),
        ("d [m],θ=0°,θ=10°", {"KN": "m"}),
        ("d [m],KN [m],\n,0 deg,10 deg", {}),
        (",KN [m],\nd [m] \\ heel [deg],0,10", {}),
        ("d,0°,10°\nm,m,m", {}),
        ("Крен/Heel,0,10\nОсадка/Draft,,", {"d": "m", "theta": "deg", "KN": "m"}),
    ],
)
def test_angles_as_headers(read, header, units):
    assert read(header + BODY, "kn", units=units) == KN
    assert "runs across" in read.said


def test_the_long_form_is_the_same_table(read):
    assert read("d [m],theta [deg],KN [m]\n2,0,0\n2,10,1.1\n3,0,0\n3,10,0.9", "kn") == KN


def test_draughts_as_headers(read):
    table = read("heel [deg],2 m,3 m\n0,0,0\n10,1.1,0.9", "kn", across="d", units={"KN": "m"})
    assert table == {"theta": [0, 0, 10, 10], "d": [2, 3, 2, 3], "KN": [0, 0, 1.1, 0.9]}


@pytest.mark.parametrize(
    ("corner", "options"),
    [
        ("x \\ z", {}),
        ("x/z", {}),
        ("x", {"across": "z"}),
        ("", {"across": "z", "columns": {"x": 1}}),
    ],
)
def test_waterlines_as_headers(read, corner, options):
    text, units = f"{corner};0;1,5\n0;-;2\n5;3;4", dict.fromkeys("xyz", "m")
    assert read(text, "offsets", units=units, **options) == OFFSETS
    assert "empty cells passed over: 1" in read.said


@pytest.mark.parametrize(
    ("text", "table", "message"),
    [
        ("x [m],0 m,1.5 m" + BODY, "offsets", "may be values of z or of y"),
        ("x [m],WL 1,WL 2" + BODY, "offsets", 'the column "z" is missing'),
        ("d [m],10°,10°" + BODY, "kn", "row 1, column C: an earlier column has the same header"),
        ("d [m],0°,10°\n2,0,x", "kn", 'row 2, column C (KN): "x" is not a number'),
        ("t,d [m],0°,10°\n0,2,0,1\n-1,2,0,1", "kn", "row 3: an earlier row has the same d"),
    ],
)
def test_what_is_unclear_is_refused(read, text, table, message):
    assert message in refusal(read, text, table, units={"KN" if table == "kn" else "y": "m"})


def test_merged_headers_and_keys(read, workbook):
    book = workbook(
        ["trim, м", "draft, м", "KN, м"],
        [None, None, "0°", "10°"],
        [-1, 2, 0, 1.1],
        [None, 3, 0, 0.9],
    )
    for cells in ("A1:A2", "B1:B2", "C1:D1", "A3:A4"):
        book.active.merge_cells(cells)
    assert read(book, "kn") == KN | {"trim": [-1] * 4}
