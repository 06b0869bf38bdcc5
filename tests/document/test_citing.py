"""What a book says of its symbols and its grounds, and where it sends the reader."""

import re

import pytest

import keelbook
from keelbook.writers.text.terminal import to_terminal


def text(result, language="en"):
    document = result.document(language)
    return " ".join(to_terminal(document.blocks, document).split())


def method(title, meaning, others=0):
    inputs = "".join(f'[input.k_{i}]\nlabel = "Factor {i}"\ndefault = 1\n' for i in range(others))
    factors = "".join(f"*k_{i}" for i in range(others))
    return (
        f'[method]\ntitle = "{title}"\n[input.a]\nlabel = "{meaning}"\n{inputs}'
        f'[formula.y]\nlabel = "Result of {title}"\nexpr = "2*a{factors}"\n'
    )


def book(write, sections, **methods):
    for name, rules in methods.items():
        write(f"{name}.toml", rules)
    head = f"format = 1\nrules = {[f'{name}.toml' for name in methods]}\n"
    return keelbook.check(
        write("case.toml", head + "".join(f"[[section]]\n{s}\n" for s in sections))
    )


def test_a_symbol_with_two_meanings_is_explained_in_each_chapter(write):
    runs = [("plate", 2), ("plate", 3), ("web", 4)]
    sections = [f'method = "{name}"\ninputs.a = {a}' for name, a in runs]
    said = text(
        book(write, sections, plate=method("Plate", "Side", 20), web=method("Web", "Depth"))
    )
    assert said.count("a – side, table") == 2
    assert "a in sections 3, 4: side, table" in said
    assert "a in section 5: depth, table" in said
    assert "k_1 factor 1, table" in said, "one meaning needs no sections"


GROUNDS = """
[method]
title = "Grounds"
[input.k]
[formula.y]
case = [
    { when = "k <= 1", expr = "2*k" },
    { when = "0.2 <= 0.3 and k > 0 and k <= 9 and k <= 5", expr = "3*k" },
    { expr = "4*k" },
]
"""


@pytest.mark.parametrize(("k", "said"), [(1, "Here k = 1. y"), (2, "Here k = 2 > 1; k ≤ 5. y")])
def test_only_the_closest_bounds_are_grounds(write, k, said):
    assert said in text(keelbook.calc(write("grounds.toml", GROUNDS), {"k": k}))


def test_a_linked_column_cites_the_table_that_first_has_it(write):
    rules = (
        '[method]\ntitle = "Sum"\n[table.t.column.m]\nlabel = "Mass"\n[formula.y]\nexpr = "{}"\n'
    )
    write("t.csv", "m\n1\n2\n")
    sections = [
        'method = "one"\nid = "one"\ninputs.t = "t.csv"',
        'method = "two"\ninputs.t = { from = "one.t" }',
    ]
    said = text(book(write, sections, one=rules.format("sum(m)"), two=rules.format("max(m)")))
    table = said.partition("summed over the rows, ")[2].split()[1]
    assert f"mass, the largest value, table {table}" in said


def test_a_quoted_text_is_translated(write):
    rules = '[method]\ntitle = "N"\n[input.s]\ntype = "text"\n[note.n]\ntext.ru = "Порядок: {s}"\n'
    section = 'method = "own"\ninputs.s = "Port first"\n[book.translations]\n"Port first".ru = "ЛБ"'
    assert "Порядок: ЛБ" in text(book(write, [section], own=rules), "ru")


def test_a_value_that_is_printed_nowhere_cites_no_whole_section(write):
    rules = """
        [method]
        title = "Hidden"
        [table.t]
        rows = [[1], [2]]
        column.m.label = "Mass"
        [outline]
        plumbing = ["table.t"]
        [formula.y]
        expr = "sum(m)"
    """
    said = text(keelbook.calc(write("hidden.toml", rules), {}))
    assert "mass, summed over the rows" in said
    assert "rows, section" not in said


def test_a_row_to_which_a_check_does_not_apply_is_not_met(write):
    rules = """
        [method]
        title = "Rows"
        [table.t.column]
        name = { type = "text" }
        m = { label = "Mass" }
        [check.heavy]
        table = "t"
        applies = "m > 1"
        require = "m <= 5"
    """
    said = text(keelbook.calc(write("rows.toml", rules), {"t": "name,m\nLight,1\nHeavy,2\n"}))
    assert "Light – – – – Heavy 2 5 60.0 Met" in said


def test_a_shared_value_names_its_sections_if_another_section_has_its_own(write):
    given = enumerate((7, 9, 7, 9, 4), 2)
    sections = [f'method = "plate"\ninputs = {{ a = {a}, k_1 = {k} }}' for k, a in given]
    said = text(book(write, sections, plate=method("Plate", "Stress", others=2)))
    listing = said.partition("General input values")[2]
    wanted = ["Factor 0", "Only for sections 3, 5", "a 7", "Only for sections 4, 6", "a 9"]
    assert sorted(wanted, key=listing.index) == wanted
    assert listing.count("Stress a 7") == 1
    assert "Only for section 3 of this book" in listing, "its one other value needs no table"
    assert listing.count("Plate: input values") == 1


def test_the_terms_of_a_sum_are_named_after_it_and_go_with_it(write):
    rules = """
        [method]
        title = "Terms"
        [table.t]
        rows = [[1, 3], [2, 4]]
        column = { m = {}, z = {} }
        [formula.M]
        label = "Moment"
        expr = "sum(m*z)"
        [formula.J]
        label = "Inertia"
        expr = "sum(m*z**2)"
        [outline]
        plumbing = ["J"]
    """
    said = text(keelbook.calc(write("terms.toml", rules), {}))
    assert "Moment: auxiliary term" in said
    assert "Inertia: auxiliary term" not in said


def test_units_that_cancel_are_converted_as_an_engineer_writes_them(write):
    rules = """
        [method]
        title = "Froude"
        [input]
        v.unit = "knot"
        t.unit = "s"
        l.unit = "m"
        [formula.y]
        expr = "v*t/l"
    """
    said = text(keelbook.calc(write("knot.toml", rules), {"v": "2 kn", "t": "3 s", "l": "4 m"}))
    assert "1 kn = 0.514444 m/s" in said


LEAST = """
[method]
title = "Least"
[table.plates]
label = "Plates"
column.t = { label = "Thickness" }
[formula.t_2]
label = "Doubled"
table = "plates"
expr = "2*t"
[formula.t_0]
label = "Thinnest"
expr = "min(plates.t_2)"
[check.thick]
label = "Thick enough"
require = "t_0 > 0.5"
"""


def test_equal_least_values_of_different_tables_are_each_shown_with_their_own(write):
    sections = [f'method = "least"\ninputs.plates = "t\\n1\\n{t}"' for t in (2, 3)]
    said = text(book(write, sections, least=LEAST))
    assert said.count("t_0 = min(") == 2
    assert len(set(re.findall(r"For t = [^,]*, table (\d+)", said))) == 2


def test_a_bound_that_two_cases_share_is_stated_once():
    said = text(keelbook.calc("subdivision.required_index", ship_type="passenger", N=450))
    assert "N = 450 ≥ 400; N ≤ 1350" in said


POSTS = """
format = 1
method.title = "Posts"
[table.posts.column]
name = { type = "text" }
h = { unit = "m" }
kind = { choices = { wood = "wood", steel = "steel" } }
[table.tall]
label = "Tall posts"
from = "posts"
where = "h > 2 [m]"
column = { name = {}, h = {} }
[formula.k]
table = "posts"
label = "Factor"
case = [{ when = "kind == 'wood'", expr = "2" }, { expr = "3" }]
[formula.s]
table = "posts"
label = "Share"
expr = "min(k*h/(1 [m]), 1)"
[formula.s_0]
expr = "min(posts.s)"
[formula.h_0]
unit = "m"
expr = "sum(tall.h)"
[outline]
followed.posts = "max(h)"
"""


@pytest.fixture
def posts(write):
    rows = "name,h [m],kind\nA,1,wood\nB,3,steel\nB,2.5,steel\nC,4,steel"
    return keelbook.calc(str(write("posts.toml", POSTS)), posts=rows)


def test_a_selection_keeps_the_row_numbers_of_the_input(posts):
    assert re.search(r"Tall posts.* 2 B 3\.0 3 B 2\.5 4 C 4\.0", text(posts))


def test_of_equal_least_values_the_one_that_is_worked_is_cited(posts):
    assert re.search(r"the least value, [^.]*(\.\d+\), )?“C”", text(posts))


def test_a_decision_for_another_row_than_the_one_followed_names_it(posts):
    assert "k = 2 (“A”; kind: wood)" in text(posts)


def test_a_check_that_does_not_apply_names_its_sections(write):
    rope = (
        '[method]\ntitle = "Rope"\n[input.n]\n[check.pull]\nlabel = "Pull of the rope"\n'
        'applies = "n > 0"\notherwise = "there is no rope"\nrequire = "n < 9"\n'
    )
    said = text(book(write, [f'method = "rope"\ninputs.n = {n}' for n in (0, 2, 0)], rope=rope))
    assert "Not applicable: pull of the rope (sections 3, 5: there is no rope)." in said


def test_both_bounds_of_a_range_stand_in_one_chain_and_years_have_a_plural(write):
    life = (
        '[method]\ntitle = "Life"\n[input.k]\n[formula.T]\nunit = "year"\n'
        'case = [{ when = "2 <= k <= 9", expr = "k*1.1 [year]" }, { expr = "k*2 [year]" }]\n'
        '[note.said]\ntext = { en = "It lasts {T}.", ru = "Срок равен {T}." }\n'
    )
    result = book(write, ['method = "life"\ninputs.k = 5'], life=life)
    assert "Here 2 ≤ k = 5 ≤ 9." in text(result)
    assert "It lasts 5.5 years." in text(result)
    assert "Срок равен 5,5 года." in text(result, "ru")


def test_a_long_table_of_tanks_is_a_table_for_each(write):
    tanks = (
        '[method]\ntitle = "Tanks"\n[table.levels]\nlabel = "Soundings"\n'
        'column = { tank = { type = "text" }, H = {} }\n[formula.V]\ntable = "levels"\n'
        'expr = "3*H"\n[[chapter]]\n'
        'show = ["V", { table = "levels", columns = ["H", "V"], group = "tank" }]\n'
    )
    rows = "".join(f"{name},{level}\n" for name in ("Peak", "Wing") for level in range(70))
    write("levels.csv", "tank,H\n" + rows)
    said = text(book(write, ['method = "tanks"\ninputs.levels = "levels.csv"'], tanks=tanks))
    assert re.findall(r"Table \d+\. Soundings: (\w+)", said) == ["Peak", "Wing"]


def test_a_long_system_of_equations_is_printed_once(write):
    write("box.csv", "x [m],z [m],y [m]\n0,0,5\n0,6,5\n40,0,5\n40,6,5\n")
    inputs = 'inputs = {{ offsets = "box.csv", n_d = 2, d_min = "1 m", d_max = "{} m" }}'
    sections = [f'method = "buoyancy.hydrostatics"\n{inputs.format(d)}' for d in (2, 3)]
    said = text(book(write, sections))
    (number,) = re.findall(r"The equations are those of (\(\S+\))\.", said)
    assert said.count("I_L = ∫") == 1
    assert said.index(number) > said.index("I_L = ∫")


DOUBTED = """
[method]
title = "Doubted"
[input.a]
[formula.b]
case = [
    { when = "a > 1", expr = "2*a", status = "unconfirmed", evidence = "A blot." },
    { expr = "3*a" },
]
[formula.c]
expr = "b + 1"
[check.small]
clause = "7.7"
require = "c <= 9"
status = "restored"
evidence = "From the example."
"""


@pytest.mark.parametrize(("a", "status"), [(1, ""), (2, "; value unconfirmed")])
def test_a_restored_check_is_no_surer_than_what_it_reads(write, a, status):
    said = text(book(write, [f'method = "doubted"\ninputs.a = {a}'], doubted=DOUBTED))
    assert set(re.findall(r"7\.7, restored(; value unconfirmed)?", said)) == {status}


FITTED = """
[method]
title = "Fitted"
source = "theory"
[input.a]
[formula.b]
case = [{ when = "a > 1", expr = "2*a", source = "keelbook" }, { expr = "3*a" }]
[formula.other]
source = "keelbook"
expr = "a + 1"
[check.small]
clause = "7.7"
require = "b <= 9"
"""


@pytest.mark.parametrize(("a", "more"), [(1, False), (2, True)])
def test_a_check_cites_the_unpublished_work_that_it_rests_on(write, a, more):
    said = text(book(write, [f'method = "fitted"\ninputs.a = {a}'], fitted=FITTED))
    assert {bool(found) for found in re.findall(r"7\.7(; \[\d\])?", said)} == {more}


OPEN = """
[method]
title = "Open"
[input.a]
[check.positive]
require = "a > 0"
[check.small]
label = "Smallness"
applies = "a > 5"
otherwise = "it is not read"
require = "a <= 9"
[unchecked.unread]
label = "Smallness"
reason = "no limit is given"
applies = "a > 1"
"""


@pytest.mark.parametrize(("a", "exempt"), [(1, True), (2, False)])
def test_what_is_not_checked_is_not_also_called_not_applicable(write, a, exempt):
    said = text(book(write, [f'method = "open"\ninputs.a = {a}'], open=OPEN))
    assert ("Not applicable" in said) == exempt
    assert ("no limit is given" in said) != exempt


PARTLY = """
[method]
title = "Partly"
[table.parts.column.name]
type = "text"
[table.parts.column.a]
[check.small]
table = "parts"
require = "a <= 9"
[unchecked.other]
table = "parts"
label = "Other"
reason = "it has no formula"
applies = "a > 5"
"""


@pytest.mark.parametrize("a", [4, 6])
def test_the_summary_says_that_its_governing_row_is_not_fully_checked(write, a):
    rows = f'[{{ name = "Web", a = {a} }}, {{ name = "Flange", a = 1 }}]'
    said = text(book(write, [f'method = "partly"\ninputs.parts = {rows}'], partly=PARTLY))
    assert ("(not fully" in said) == (a > 5)


def test_a_value_that_is_chosen_from_two_is_cited_by_the_symbol_that_its_place_has(write):
    rules = method("Choice", "Side") + (
        '[formula.c]\nlabel = "Lesser"\ncase = [{ when = "y < 9", expr = "y" }, { expr = "a" }]\n'
        '[topic.later]\nlabel = "Later"\n[formula.z]\nlabel = "Last"\nexpr = "2*c"\n'
    )
    result = book(write, ['method = "choice"\ninputs.a = 1'], choice=rules)
    assert "where c – equal to y, (" in text(result)


def test_a_linked_value_that_is_printed_nowhere_has_its_section_for_an_origin(write):
    first = method("Plate", "Side") + '[outline]\nplumbing = ["y"]\n'
    second = method("Web", "Depth") + '[input.b]\nlabel = "Other"\n[formula.z]\nexpr = "2*b"\n'
    sections = [
        'id = "p"\nmethod = "plate"\ninputs.a = 2',
        'method = "web"\ninputs = { a = { from = "p.y" }, b = 1 }',
    ]
    assert "Depth a 4 Plate" in text(book(write, sections, plate=first, web=second))


def test_a_number_keeps_its_unit_in_running_text(write, tmp_path):
    note = '[note.n]\ntext = "Up to 0.5 % of 30 m, до 30 м, in 2 more."\n'
    result = book(write, ['method = "plate"\ninputs.a = 2'], plate=method("Plate", "Side") + note)
    result.save(tmp_path / "book.html")
    page = (tmp_path / "book.html").read_text(encoding="utf-8")
    assert "Up to 0.5\u00a0% of 30\u00a0m, до 30\u00a0м, in 2 more." in page
