"""LibreOffice works each workbook out afresh; the expected values are a new run of the engine's."""

import textwrap
from itertools import accumulate

import office
import pytest
from recalculation import Trial, is_error, recalculate

import keelbook
from keelbook.base.resources import REPORTS
from support import TANKER

UNKNOWN = "Recalculate in Keelbook"
BOOKS = ("tanker-girder", "pushed-convoy", "operational-problems", "container-buckling")

TRAPS = {
    "-x**2": -6.25,
    "(-x)**2": 6.25,
    "2**3**2 + 0*x": 512,
    "2**-x": 2**-2.5,
    "1 - (x - 2) - -x": 3,
    "x/(2*x)/4": 0.125,
    "atan2(1, -x)": 2.761086276477428,
    "ln(x) + log10(100)": 2.916290731874155,
    "cbrt(-3.2*x)": -2,
    "floor(-x) + 10*ceil(-x)": -23,
    "round_to(-x, 1)": -3,
    "round_up(x*0.44, 0.1)": 1.1,
    "round_down(x*0.12, 0.1)": 0.3,
    "(x - 2.5)**(x - 2.5)": 1,
    "cos(x*36 [deg]) + sin(x*72 [deg])": 0,
    "abs(" * 40 + "sin(" * 8 + "0*x" + ")" * 48: 0,
    " + ".join(["min(x, 3)*round_to(x, 0.5)"] * 120): 750,
}
CASES = ", ".join(f'{{ when = "x < {i}/40", expr = "{i}" }}' for i in range(1, 121))
ARITHMETIC = "[input.x]\n" + "".join(
    f'[formula.y{index}]\nexpr = "{text}"\n' for index, text in enumerate(TRAPS)
)
ARITHMETIC += f'[formula.many]\ncase = [{CASES}]\n[check.noise]\nrequire = "x*0.04 + 0.2 <= 0.3"'
ARITHMETIC += """
[input.C]
unit = "°C"
default = "30 °C"
[check.scales]
require = "C >= 80 [°F]"
"""

PLATE = """
    [input.t]
    unit = "mm"
    valid = "t > 0"
    [input.s]
    unit = "m"
    [input.zone]
    choices = { calm = "Calm", rough = "Rough", ice = "Ice", polar = "Polar" }
    [input.laid]
    type = "date"
    [formula.ice]
    unit = "mm"
    expr = "s/100"
    [formula.extra]
    unit = "mm"
    applies = "s > 0.8 [m]"
    expr = "s/1000"
    [formula.t_req]
    unit = "mm"
    case = [
        { when = "zone == 'polar'", refuse = "not covered" },
        { when = "zone == 'ice'", expr = "ice" },
        { when = "s < 0.2 [m]", no_result = "too narrow" },
        { when = "zone == 'rough' or laid >= '2020-01-01'", expr = "s/70" },
        { expr = "s/100" },
    ]
    [check.thickness]
    require = "t >= t_req"
    [check.wide]
    require = "t >= 10*extra"
"""
LOOKUPS = """
    [input.x]
    unit = "mm"
    [input.y]
    [table.grid]
    column = { x = { unit = "m" }, y = {}, z = {} }
    [lookup.both]
    read = "grid.z"
    by = { x = "x", y = "y" }
    [lookup.held]
    by = "y"
    at = [12, 14, 16]
    values = [1, 2, 4]
    below = "hold"
    above = "hold"
    [lookup.step]
    by = "y"
    at = [0, 14, 100]
    values = [1, 2, 4]
    between = "upper"
    [check.small]
    require = "both*held*step < 1000"
"""
ROWS = """
    [input.limit]
    unit = "t"
    [table.loads]
    column = { name = { type = "text" }, m = { unit = "t" }, z = { unit = "m", optional = true } }
    [table.heavy]
    from = "loads"
    where = "m > limit"
    column = { m = {} }
    [formula.moment]
    table = "loads"
    unit = "t*m"
    applies = "given(z)"
    expr = "m*z"
    [formula.gain]
    table = "loads"
    unit = "t"
    expr = "running_sum(m) - previous(m)*row_number(m)"
    [formula.mixed]
    unit = "t"
    expr = "at_max(loads.m, moment) + first(gain) + last(loads.m) + mean(loads.m)*count(moment)"
    [formula.total]
    unit = "t"
    expr = "sum(heavy.m)"
    [check.each]
    table = "loads"
    require = "moment <= 100 [t*m]"
"""
ROOT = """
    [input.a]
    [input.most]
    [root.r]
    equation = "square == a"
    between = ["0", "10"]
    [formula.square]
    expr = "r**2"
    [check.small]
    require = "r <= most"
"""
USING = """
    [input.t]
    unit = "m"
    [table.bays]
    column = { s = { unit = "mm" } }
    [use.each]
    method = "plate"
    table = "bays"
    applies = "s > 300 [mm]"
    with = { t = "t", s = "s", zone = "'calm'", laid = "'2010-01-01'" }
    take = { needed = "t_req" }
    [use.thick]
    method = "plate"
    applies = "t > 0.05 [m]"
    with = { t = "t", s = "9 [m]", zone = "'calm'", laid = "'2010-01-01'" }
"""
OPEN = """
    [input.coarse]
    [table.years.column.paid]
    [formula.start]
    table = "years"
    case = [{ when = "row_number(paid) == 1", expr = "100" }, { expr = "previous(end)" }]
    [formula.end]
    table = "years"
    expr = "1.1*start - sign(paid)*paid"
    [lookup.least]
    table = "years"
    by = "paid"
    at = [5, 25]
    values = [50, 70]
    [check.left]
    table = "years"
    require = "end >= least"
    [check.last]
    require = "last(end) >= 1"
    [unchecked.doubt]
    label = "Doubt"
    reason = "too coarse"
    applies = "coarse > 1"
    checks = ["last"]
    [note.mend]
    kind = "finding"
    applies = "coarse < 0"
    text = "Repairs are needed."
"""
RULES = {"open": OPEN, "sums": ARITHMETIC, "plate": PLATE, "lookups": LOOKUPS, "rows": ROWS}
RULES |= {"root": ROOT, "using": USING}
GIVEN = {
    "open": {"coarse": 0},
    "sums": {"x": 2.5},
    "plate": {"t": "8 mm", "s": "0.7 m", "zone": "calm", "laid": "2010-01-01"},
    "lookups": {"x": "1500 mm", "y": 15},
    "rows": {"limit": "5 t"},
    "root": {"a": 4, "most": 3},
    "using": {"t": "0.008 m"},
}
TABLES = {
    "open": ("years", "paid", ["10", "20", "30"]),
    "lookups": ("grid", "x [m],y,z", ["2,30,9", "1,10,1", "2,5,4", "1,20,3", "3,0,0", "3,40,8"]),
    "rows": ("loads", "name,m [t],z [m]", ["=1+1,4,2", "b,6,", "c,9,5"]),
    "using": ("bays", "s [mm]", ["700", "200", "500"]),
}

# Each change is the method, a name, its new value and, for a cell of a table, its row.
FOLLOWED = {
    "a row that later rows rest on": ("open", "years.paid", 12),
    "a flipped verdict": ("plate", "t", 6.5),
    "exactly at the limit": ("plate", "t", 7),
    "another branch": ("plate", "zone", "rough"),
    "a later date": ("plate", "laid", "2021-03-04"),
    "a step that begins to apply": ("plate", "s", 0.9),
    "no result": ("plate", "s", 0.1),
    "another bracket": ("lookups", "x", 2750),
    "on an entry": ("lookups", "x", 3000),
    "a held upper end": ("lookups", "y", 19),
    "a held lower end": ("lookups", "y", 11),
    "a key of the table": ("lookups", "grid.y", 2, 1),
    "a failed row": ("rows", "loads.m", 30, 2),
    "a cell filled in": ("rows", "loads.z", 20, 1),
    "a cell cleared": ("rows", "loads.z", None, 2),
    "beside a root": ("root", "most", 1),
    "in a used method": ("using", "bays.s", 790, 2),
    "a failure in a used method": ("using", "t", 0.006),
    "a run that ceases to apply": ("using", "bays.s", 100, 0),
}
# These also name the value that must then be an error.
ADMITTED = {
    "a doubt that begins to hold": (("open", "coarse", 2), None),
    "a repair that becomes needed": (("open", "coarse", -1), None),
    "a blank input": (("plate", "s", None), "t_req"),
    "text for a number": (("plate", "s", "0.7 m"), "t_req"),
    "a misspelt choice": (("plate", "zone", "Rough"), "t_req"),
    "a date as a number": (("plate", "laid", 44000), "t_req"),
    "a refused case": (("plate", "zone", "polar"), "t_req"),
    "a step that the record lacks": (("plate", "zone", "ice"), "t_req"),
    "outside the range of validity": (("plate", "t", -1), None),
    "off the table": (("lookups", "x", 3001), "both"),
    "two entries for one key": (("lookups", "grid.y", 20, 1), "both"),
    "a blank in a sum": (("rows", "loads.m", None, 1), "mixed"),
    "other rows drawn": (("rows", "limit", 3), "total"),
    "a root's argument": (("root", "a", 4.001), "r"),
    "a run that begins to apply": (("using", "bays.s", 400, 1), None),
    "a method that begins to apply": (("using", "t", 0.06), None),
}


def calculated(folder, method, name="", value=None, row=0):
    given = dict(GIVEN[method])
    if name in given:
        given[name] = " ".join([str(value), *str(given[name]).split()[1:]])
    if method in TABLES:
        table, header, lines = TABLES[method]
        cells = [line.split(",") for line in lines]
        if "." in name:
            column = [title.split()[0] for title in header.split(",")].index(name.split(".")[1])
            cells[row][column] = "" if value is None else str(value)
        given[table] = folder / "table.csv"
        given[table].write_text("\n".join([header, *map(",".join, cells)]))
    rules = [folder / f"{each}.toml" for each in {method, "plate"}]
    return keelbook.calc(method, given, rules=rules).record


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """Each trial with the record that it should equal, all from one run of LibreOffice."""
    office.soffice()
    folder = tmp_path_factory.mktemp("workbooks")
    for name, text in RULES.items():
        head = f'format = 1\n[method]\ntitle = "{name}"\n'
        (folder / f"{name}.toml").write_text(head + textwrap.dedent(text))
    records = {method: calculated(folder, method) for method in RULES}
    records |= {book: keelbook.check(REPORTS / book).record for book in BOOKS}
    found = {name: (Trial.of(record), record) for name, record in records.items()}
    for key, (method, *change) in FOLLOWED.items():
        found[key] = Trial.of(records[method]).type(*change), calculated(folder, method, *change)
    for key, ((method, *change), _) in ADMITTED.items():
        found[key] = Trial.of(records[method]).type(*change), None
    changes = {"L": "200 m", "members.t[1]": "9 mm"}
    found["a longer tanker, in Russian"] = (
        Trial.of(keelbook.check(TANKER).record, "ru").type("L", 200).type("members.t", 9),
        keelbook.check(TANKER, changes=changes).record,
    )
    case = folder / "case.toml"
    case.write_text(
        'format = 1\nrules = ["plate.toml"]\n[inputs]\ns = "0.7 m"\nzone = "calm"\n'
        'laid = "2010-01-01"\n[[section]]\nid = "a"\nmethod = "plate"\ninputs.t = "8 mm"\n'
        '[[section]]\nmethod = "plate"\ninputs.t = { from = "a.t_req" }\n'
    )
    found["a shared and a linked input"] = (
        Trial.of(keelbook.check(case).record).type("s", 0.75),
        keelbook.check(case, changes={"s": "0.75 m"}).record,
    )
    recalculate([trial for trial, _ in found.values()], folder)
    return found


@pytest.mark.parametrize(
    "name",
    [*RULES, *BOOKS, *FOLLOWED, "a longer tanker, in Russian", "a shared and a linked input"],
)
def test_the_workbook_equals_the_record(worked, name):
    trial, record = worked[name]
    assert trial.differences(record) == ([], [])
    assert not [c for rows in trial.sheets.values() for row in rows for c in row if is_error(c)]


def test_the_verdict_flips(worked):
    assert worked["plate"][0].verdict == worked["exactly at the limit"][0].verdict == "Met"
    for name in ("a flipped verdict", "no result", "a failed row", "a failure in a used method"):
        assert worked[name][0].verdict == "Not met"
    assert worked["a longer tanker, in Russian"][0].verdict == "Не выполнено"


def test_spreadsheet_habits_change_no_formula(worked):
    trial, _ = worked["sums"]
    found = [trial[f"y{index}"] for index in range(len(TRAPS))]
    assert found == pytest.approx(list(TRAPS.values()), rel=1e-13, abs=0)
    assert (trial["many"], trial["noise"]) == (101, "Met")


def test_formulas_keep_within_the_limits_of_excel(worked):
    for sheet in worked["sums"][0].pen.workbook:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            depths = accumulate({"(": 1, ")": -1}.get(sign, 0) for sign in cell.value)
            assert len(cell.value) <= 8192 and max(depths) <= 64


@pytest.mark.parametrize("name", ADMITTED)
def test_what_cannot_be_worked_out_is_never_met(worked, name):
    trial, value = worked[name][0], ADMITTED[name][1]
    assert trial.verdict == UNKNOWN
    assert value is None or is_error(trial[value])


def test_a_name_like_a_formula_stays_text(worked):
    assert worked["rows"][0]["loads.name"] == ["=1+1", "b", "c"]
