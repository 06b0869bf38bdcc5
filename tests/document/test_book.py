"""What a book prints of a method, with an outline and without one."""

import re

import pytest

import keelbook
from keelbook.document.blocks import Display, FigureBlock, Heading, Paragraph, StepBlock, TableBlock
from keelbook.writers.text.terminal import plain, to_terminal
from support import TANKER, pdf_pages

CONDITION = """
[method]
title = "One condition"
results = ["h"]
[input.KM]
label = "Metacentre"
unit = "m"
[input.area]
label = "Area"
choices = { open = "open sea", coast = "coastal" }
[table.items.column]
name = { type = "text" }
kind = { choices = { hull = "hull", cargo = "cargo" } }
m = { label = "Mass", unit = "t" }
z = { label = "Height", unit = "m" }
[formula.M]
table = "items"
label = "Moment"
unit = "t*m"
expr = "m*z"
[formula.z_g]
label = "Centre of gravity"
unit = "m"
expr = "sum(M)/sum(m)"
[formula.KG]
label = "Renamed centre"
unit = "mm"
expr = "z_g"
[formula.h]
label = "Metacentric height"
unit = "m"
expr = "KM - KG"
[formula.exposed]
label = "Exposed"
type = "flag"
clause = "1.1"
case = [{ when = "area == 'open'", expr = "'yes'" }, { expr = "'no'" }]
[formula.h_min]
label = "Least height"
unit = "m"
clause = "1.2"
case = [{ when = "exposed == 'yes'", expr = "0.5 [m]" }, { expr = "0.2 [m]" }]
[formula.z_max]
label = "Greatest centre"
unit = "m"
clause = "1.3"
expr = "20 [m]"
[check.gm]
label = "Stability"
require = "h >= h_min"
[check.low]
label = "Low centre"
require = "z_g <= z_max"
[check.listed]
label = "Items listed"
require = "count(items.m) >= 2"
"""
SHEET = """
[[sheet]]
label = "Loading"
table = "items"
columns = ["m", "M"]
totals = ["m"]
group = "kind"
[[sheet]]
values = ["z_g", "h"]
"""
BOOKLET = """
[input.KM]
label = "Metacentre"
unit = "m"
[input.area]
choices = { open = "open sea", coast = "coastal" }
[table.conditions]
label = "Conditions"
column.name = { type = "text" }
[table.loads.column]
name = { type = "text" }
condition = { type = "text", optional = true }
kind = { choices = { hull = "hull", cargo = "cargo" } }
m = { unit = "t" }
z = { unit = "m" }
[use.each]
label = "Condition"
method = "condition"
table = "conditions"
show = "sheets"
share = ["KM", "area"]
tables.items = { table = "loads", match = { condition = "name" } }
take = { h = "h" }
"""
# The centres are 600/200 = 3 m, 1400/250 = 5.6 m and 1000/200 = 5 m.
LOADS = """name,condition,kind,m [t],z [m]
Ship,,hull,100,4
Ore,Low,cargo,100,2
Timber,High,cargo,100,7
Boxes,High,cargo,50,6
Coal,Middle,cargo,100,6
"""


def text(result, **options):
    document = result.document(**options)
    return " ".join(to_terminal(document.blocks, document).split())


def numbered(document):
    steps = [block for block in document.blocks if isinstance(block, StepBlock)]
    return [s.title for s in steps if any(isinstance(p, Display) and p.number for p in s.parts)]


@pytest.fixture
def booklet(write):
    def booklet(KM="7 m", outline=SHEET):
        return keelbook.calc(
            write("booklet.toml", BOOKLET),
            {"KM": KM, "area": "open", "conditions": "name\nLow\nHigh\nMiddle\n", "loads": LOADS},
            rules=[write("condition.toml", CONDITION + outline)],
        )

    return booklet


def test_plumbing_is_no_equation_but_is_printed_in_full_detail(booklet):
    result = booklet()
    steps = ["Moment", "Centre of gravity", "Metacentric height"]
    assert numbered(result.document()) == [*steps, "Stability", "Low centre"]
    assert "= 3 against at least 2." in text(result), "a count is no equation"
    assert "Exposed yes area: open sea 1.1 Least height h_min = 0.5 m" in text(result)
    assert numbered(result.document(full=True)).count("Renamed centre") == 3


def test_a_value_is_cited_where_it_was_first_found(booklet):
    said = text(booklet())
    number = re.search(r"= 5\.6 m (\([\d.]+\))", said)[1]
    assert re.search(
        rf"metacentre, table 3 KG – renamed centre, equal to z_g, {re.escape(number)}", said
    )
    assert said.count("Input values") == 1


def test_the_first_page_says_what_governs(booklet):
    said = text(booklet()).partition("Input data")[0]
    assert "“Low centre” (Condition: High): 5.6 m against at most 20 m; margin 72.0 %" in said
    assert "Stability, “High” – 1.4 m ≥ 0.5 m > 100 % Met" in said
    assert "2 ≥ 2 – Met" in said, "a count has no margin"
    assert "Stability, m ≥ 0.5 4.0 1.4 2.0" in said, "the matrix"


RULED = """
[method]
source = "rs-iv-2024"
[source.yard]
en = "A yard's standard on heights, whose cover is lost."
edition = "Yard standard, 2023"
standing = "auxiliary"
[input.h]
unit = "m"
[check.least]
label = "Least height"
require = "h >= 1 [m]"
[check.most]
label = "Greatest height"
source = "yard"
require = "h <= 5 [m]"
"""
OPEN = '[unchecked.ice]\nlabel = "Icing"\nreason = "not covered"\n'
MET = (
    "The requirements of RS Rules, Part IV, 2024 [1] and Yard standard, 2023 [2] that this book "
    "checks are met. "
)


@pytest.mark.parametrize(
    ("h", "more", "said"),
    [
        (2, "", f"{MET}The governing check"),
        (2, OPEN, f"{MET}Other requirements are not checked, so compliance as a whole is not"),
        (6, "", "The requirements of Yard standard, 2023 [2] are not met. Checks are also made"),
    ],
)
def test_the_first_page_names_the_rules_briefly_and_their_standing_last(write, h, more, said):
    page = text(keelbook.calc(write("ruled.toml", RULED + more), {"h": f"{h} m"}))
    page = page.partition("Input values")[0]
    assert said in page
    assert "%. Standing of the sources: [1] — rules in force; [2] — auxiliary guidance" in page
    assert "cover is lost" not in page


def test_the_governing_condition_is_worked_and_each_has_a_sheet(booklet):
    def headings(result):
        return [b.text for b in result.document().blocks if isinstance(b, Heading)]

    sheets = [f"Condition: {name}" for name in ("Low", "High", "Middle")]
    assert [h for h in headings(booklet()) if ": " in h] == [
        *sheets,
        f"{sheets[1]}, worked in full",
    ]
    failing = booklet(KM="5.2 m")
    assert sum("worked in full" in heading for heading in headings(failing)) == 2
    assert "Stability (“High”; “Middle”)" in text(failing)
    assert "Loading: High" in text(failing)
    assert "Cargo Timber 100 700 Boxes 50 300 Subtotal 150 Total 250 1400" in text(failing)


@pytest.mark.parametrize(("KM", "kept"), [("7 m", ["High"]), ("5.2 m", ["High", "Middle"])])
def test_a_case_may_keep_only_the_sheets_that_govern_or_fail(write, KM, kept):
    write("booklet.toml", BOOKLET), write("condition.toml", CONDITION + SHEET)
    write("loads.csv", LOADS), write("names.csv", "name\nLow\nHigh\nMiddle\n")
    case = f"""format = 1
        rules = ["booklet.toml", "condition.toml"]
        book.sheets = "governing"
        [[section]]
        method = "booklet"
        inputs = {{ KM = "{KM}", area = "open", conditions = "names.csv", loads = "loads.csv" }}
        """
    result = keelbook.check(write("case.toml", case))
    assert re.findall(r"Criteria: (\w+)", text(result)) == kept
    assert f"for {len(kept)} of the 3 cases" in text(result)
    assert "Required Low High Middle" in text(result), "the matrix"
    assert len(re.findall("Criteria: ", text(result, full=True))) == 3


def test_the_run_that_a_maximum_picks_is_the_one_worked(write):
    area = '[input.a]\n[formula.A]\nexpr = "a^2"'
    sides = """table.sides.column = { name = { type = "text" }, a = {} }
        formula.most.expr = "max(A)"
        [use.each]
        label = "Square"
        method = "area"
        table = "sides"
        show = "sheets"
        share = ["a"]
        take.A = "A"
        """
    given = {"sides": "name,a\nSmall,2\nLarge,5\nMiddle,3\n"}
    result = keelbook.calc(write("sides.toml", sides), given, rules=[write("area.toml", area)])
    assert re.findall(r"(\w+), worked in full", text(result)) == ["Large"]


def test_one_row_is_followed_through_a_used_method_and_its_look_ups(write):
    inner = """table.zones.column = { zone = { type = "text" }, l = {} }
        table.cases.column = { name = { type = "text" }, of = { type = "text" }, v = {} }
        formula.p = { table = "zones", expr = "l/10" }
        lookup.p_i = { table = "cases", read = "zones.p", by = { zone = "of" } }
        formula.w = { table = "cases", expr = "p_i*v" }
        """
    outer = """table.zones.column = { zone = { type = "text" }, l = {} }
        table.cases.column = { name = { type = "text" }, of = { type = "text" }, v = {}, s = {} }
        use.inner = { method = "inner", share = ["zones", "cases"], take = { made = "cases" } }
        outline.followed."inner/cases" = "min(cases.s)"
        """
    given = {"zones": "zone,l\nAft,2\nFore,3\n", "cases": "name,of,v,s\nA,Aft,2,1\nB,Fore,4,0.5\n"}
    result = keelbook.calc(write("outer.toml", outer), given, rules=[write("inner.toml", inner)])
    assert re.findall("For “(\\w+)”", text(result)) == ["Fore", "B"]


def test_other_rows_wait_until_the_followed_one_is_done(write):
    rule = """table.spans.column = { l = {} }
        table.cases.column = { name = { type = "text" }, l = {}, s = {} }
        formula.long = { table = "spans", applies = "l > 2", expr = "l**2" }
        formula.p = { table = "spans", expr = "l/10" }
        lookup.p_i = { table = "cases", read = "spans.p", by = { l = "l" }, between = "exact" }
        formula.w = { table = "cases", expr = "p_i*s" }
        outline.followed.cases = "min(s)"
        chapter = [{ label = "Case", show = [{ values = ["cases.s"] }, "..."] }]
        """
    given = {"spans": "l\n3\n2\n", "cases": "name,l,s\nA,3,1\nB,2,0.5\n"}
    said = text(keelbook.calc(write("cases.toml", rule), given))
    followed, _, others = said.partition("Other rows take")
    assert re.findall("For ([^:;]+)", followed) == ["“B”", "“B”"]
    assert "s s 0.5" in followed and "2/10 = 0.2" in followed and "3²" not in followed
    assert "3² = 9" in others


def test_a_step_that_the_followed_row_skips_is_worked_for_its_own_marked_row(write):
    rule = """table.cases.column = { name = { type = "text" }, l = {} }
        formula.long = { table = "cases", applies = "l > 2", expr = "l**2" }
        outline.followed.cases = "min(l)"
        outline.worked."cases.long" = "min(l)"
        """
    said = text(keelbook.calc(write("cases.toml", rule), {"cases": "name,l\nA,5\nB,2\nC,3\n"}))
    assert "3² = 9" in said and "5²" not in said


def test_a_passed_value_does_not_take_the_symbol_of_another(write):
    inner = 'input.m = {}\nformula.v = { expr = "m/2" }\n'
    outer = """input.m = {}
        formula.m_1 = { expr = "m - 2" }
        use.inner = { method = "inner", with = { m = "m_1" }, take = { v = "v" } }
        """
    result = keelbook.calc(write("outer.toml", outer), {"m": 8}, rules=[write("inner.toml", inner)])
    assert "v = m_1/2 = 6/2 = 3" in text(result)


def test_what_several_sections_leave_unchecked_is_listed_once(write):
    rule = """input.a = {}
        check.small = { require = "a <= 5" }
        unchecked.fatigue = { label = "Fatigue", reason = "there is no formula" }
        """
    write("bar.toml", rule)
    section = '[[section]]\nmethod = "bar"\ninputs.a = 2\n'
    result = keelbook.check(write("case.toml", 'format = 1\nrules = ["bar.toml"]\n' + section * 2))
    summary = text(result).partition("Input data")[0]
    assert "Requirements not checked: 2" in summary
    assert summary.count("Fatigue") == 1
    assert "Fatigue (sections 3, 4)" in summary


@pytest.mark.parametrize("outline", [SHEET, ""])
def test_a_sheet_always_has_its_criteria(booklet, outline):
    sheet = text(booklet(KM="5.2 m", outline=outline)).partition("Criteria: Middle")[2]
    assert "Stability – 0.2 m ≥ 0.5 m −60.0 % NOT MET" in sheet[:400]


OPEN = {
    "ship": """
table.cases.column = { name = { type = "text" }, x = { unit = "m" } }
use.each = { method = "case", table = "cases", share = ["x"], show = "sheets" }
""",
    "case": """
input.x = { unit = "m" }
formula.y = { unit = "m", case = [{ when = "x < 2 [m]", expr = "x" }, { not_checked = "too far" }] }
check.near = { label = "Near", require = "x <= 9 [m]" }
check.wide = { label = "Wide", require = "y <= 9 [m]" }
use.girder = { method = "girder", share = ["x"] }
""",
    "girder": """
input.x = { unit = "m" }
check.fore = { label = "Fore", require = "x >= 0 [m]" }
unchecked.peak = { label = "Peak", reason = "no limit", cause = "missing", applies = "x > 2 [m]" }
unchecked.fatigue = { label = "Fatigue", reason = "never covered" }
""",
}


def test_a_sheet_lists_what_is_not_checked_in_its_own_run(write):
    for name, rules in OPEN.items():
        write(f"{name}.toml", f'format = 1\nmethod = {{ title = "A", source = "theory" }}{rules}')
    case = """format = 1
        rules = ["ship.toml", "case.toml", "girder.toml"]
        section = [{ method = "ship", inputs.cases = "name,x [m]\\nLow,1\\nHigh,3" }]
        """
    book = keelbook.check(write("book.toml", case)).document()
    sheets = {
        plain(table.caption, book): [
            (plain(row.cells[0], book), plain(row.cells[-1], book)) for row in table.rows
        ]
        for table in book.blocks
        if isinstance(table, TableBlock) and table.holds == "verdicts"
    }
    assert sheets["Criteria: Low"] == [("Near", "Met"), ("Wide", "Met"), ("Fore", "Met")]
    wide, peak = (title for title, mark in sheets["Criteria: High"] if mark == "Not checked")
    assert wide == "Wide: too far"
    assert peak == "Peak: no limit"


PLATES = """
[table.plates.column]
name = { type = "text" }
t = { unit = "mm" }
p = { unit = "kPa" }
[lookup.k]
table = "plates"
by = "p"
at = [0, 100]
values = [1, 2]
[formula.t_req]
table = "plates"
label = "Required"
unit = "mm"
expr = "k*5 [mm]"
[formula.spare]
table = "plates"
label = "Spare"
unit = "mm"
expr = "t - t_req"
[check.thick]
table = "plates"
require = "t >= t_req"
"""


@pytest.mark.parametrize(("t", "rows"), [(10, [1]), (7, [1, 3]), (5, [1, 3, 2, 0])])
def test_the_worked_row_is_the_governing_one_and_each_that_fails(write, t, rows):
    """The required thicknesses are 5.5, 9, 6 and 8 mm."""
    plates = [{"name": f"P{p}", "t": f"{t} mm", "p": f"{p} kPa"} for p in (10, 80, 20, 60)]
    result = keelbook.calc(write("r.toml", PLATES), plates=plates)
    worked = [[each.row for each in step.worked] for step in result.record.sections[0].steps]
    assert worked == [rows, rows, rows[:1]]
    assert keelbook.verify(result.save(write("book.json", "")))


def test_chapters_order_the_entries_and_lose_none(write):
    outline = """
    [outline]
    plumbing = ["spare"]
    columns.plates = ["p"]
    [[chapter]]
    label = "Thickness"
    show = "t_req"
    """
    plates = [
        {"name": "Deck", "t": "5 mm", "p": "80 kPa"},
        {"name": "Side", "t": "9 mm", "p": "1 kPa"},
    ]
    said = text(keelbook.calc(write("r.toml", PLATES + outline), plates=plates))
    assert said.index("Required For “Deck”") < said.index("Linear interpolation")
    assert "Spare" not in said
    assert "Deck 80 NOT MET Side 1 Met" in said, "a failure is added to any table"


def test_offsets_stand_as_stations_against_waterlines(write):
    rule = "table.t.column = { x = {}, z = {}, y = {} }\nformula.top.expr = 'max(y)'"
    points = [(x, z, x + z) for x in range(10) for z in (1, 2, 3, 4, 5 + x / 10)]
    table = "x,z,y\n" + "".join(f"{x},{z},{y}\n" for x, z, y in points)
    assert " 7 8.0 9.0 10.0 11.0 5.7: 12.7 " in text(keelbook.calc(write("r.toml", rule), t=table))


def test_one_formula_takes_one_page(tmp_path):
    result = keelbook.formula("y = a*(b + c)", a="2 m", b="3 m", c="4 m")
    (page,) = pdf_pages(result.save(tmp_path / "y.pdf"))
    assert "14m" in page


@pytest.mark.parametrize(("language", "style"), [("en", "plain"), ("ru", "gost")])
def test_each_table_and_figure_is_referred_to_before_it_appears(language, style):
    document, mentioned = keelbook.check(TANKER).document(language, style=style), set()
    for block in document.blocks:
        if isinstance(block, Paragraph):
            said = plain(block.content, document)
            for word, first, last in re.findall(
                r"(tab|таб|fig|рис)\w+ (\d+)(?:\D{1,5}(\d+))?", said
            ):
                numbers = range(int(first), int(last or first) + 1)
                mentioned |= {(word in "tab таб", number) for number in numbers}
        elif isinstance(block, TableBlock | FigureBlock):
            assert (isinstance(block, TableBlock), int(block.number)) in mentioned


def test_gost_tables_have_no_empty_cell_no_row_numbers_and_a_number(booklet):
    for result in (booklet(), keelbook.check(TANKER)):
        document = result.document("ru", style="gost")
        within = [p for b in document.blocks if isinstance(b, StepBlock) for p in b.parts]
        for table in (b for b in (*document.blocks, *within) if isinstance(b, TableBlock)):
            cells = [plain(cell, document) for row in table.rows for cell in row.cells]
            assert (bool(table.number), ("№",) in table.header, "" in cells) == (True, False, False)


def test_a_designed_table_is_printed_once_and_later_columns_are_not_lost(write):
    rule = """table.holds.column = { name = { type = "text" }, l = {} }
        formula.a = { table = "holds", expr = "2*l" }
        formula.total.expr = "sum(a)"
        formula.T = { table = "holds", expr = "100*a/total" }
        outline.columns.holds = ["a"]
        """
    result = keelbook.calc(write("holds.toml", rule), {"holds": "name,l\nAft,1\nFore,3\n"})
    said = text(result)
    assert said.count("Aft 2 Fore 6") == 1
    assert "Aft 2 25 Fore 6 75" in said


def test_a_check_without_a_margin_is_still_listed_for_its_worst_condition(booklet):
    nominal = '[check.cap]\nlabel = "Cap"\nrequire = "z_g <= 9 [m]"\nmargin = false\n'
    assert "Cap, “High”" in text(booklet(outline=nominal)).partition("Input data")[0]
