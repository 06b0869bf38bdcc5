"""A booklet gives no all-clear while a part is missing, or is of another ship."""

import pytest

import keelbook
from support import refusal

BOX = "x [m],z [m],y [m]\\n0,0,10\\n0,12,10\\n100,0,10\\n100,12,10"
LOADS = """name,condition,category,P [t],z [m],x [m]
Hull,,light_ship,3000,6,52
Engine,,light_ship,1000,4,44
Cargo,Loaded,cargo,8000,5,50
"""
SHIP = f'''format = 1
[book]
title = "Stability booklet"
[inputs]
ship_type = "dry_cargo"
area = "unrestricted"
L = "100 m"
B = "20 m"
D = "12 m"
A_k = "0 m^2"
x_AP = "0 m"
x_FP = "100 m"
d_max = "6 m"
offsets = "{BOX}"
'''
CONDITIONS = f'''[[section]]
id = "typical"
method = "stability.booklet"
[section.inputs]
n_d = 2
subdivided = "no"
loads = """{LOADS}"""
conditions = "name,loading,theta_f [deg],A_v [m^2],z_v [m]\\nLoaded,%s,45,600,6"
'''
TABLES = """[[section]]
method = "stability.technical"
[section.inputs]
Delta_0 = "4000 t"
delta_d = "2 m"
k_d = "100 %"
trims = [{ trim = "0 m" }]
sailed = { from = "typical.conditions" }
"""
# (3000·6 + 1000·4)/4000, (3000·52 + 1000·44)/4000 and 100·20·6·1.025.
PARTICULARS = {"Delta_0": "4000 t", "z_0": "5.5 m", "x_0": "50 m", "Delta_s": "12300 t"}


def section(method, **inputs):
    values = "".join(f'{name} = "{value}"\n' for name, value in inputs.items())
    return f'[[section]]\nmethod = "stability.{method}"\n[section.inputs]\n{values}'


def account(folder, *sections):
    (case := folder / "case.toml").write_text(SHIP + "".join(sections), encoding="utf-8")
    return keelbook.check(case).record


def left(folder, *sections):
    return {each.name for each in account(folder, *sections).unchecked}


def test_the_master_s_booklet_is_in_the_book_or_is_said_to_be_apart(tmp_path):
    assert "booklet" in left(tmp_path, section("declarations"))
    assert "booklet" not in left(tmp_path, section("declarations", booklet_apart="yes"))
    both = left(tmp_path, section("declarations"), section("information", **PARTICULARS))
    assert "booklet" not in both
    assert {"no_guidance", "no_tables"} <= both


def test_the_particulars_are_held_against_the_conditions_and_the_scale(tmp_path):
    slips = [{}, {"z_0": "5.4 m"}, {"x_0": "49 m"}, {"Delta_s": "12400 t"}, {"Delta_0": "3900 t"}]
    stated = [section("information", **PARTICULARS | slip) for slip in slips]
    record = account(tmp_path, *stated, CONDITIONS % "cargo", TABLES)
    assert {(e.section, e.name) for e in record.unchecked if e.name.startswith("other_")} == {
        (1, "other_light_ship"),
        (2, "other_light_ship"),
        (3, "other_tables"),
        (4, "other_light_ship"),
        (4, "other_tables"),
    }
    names = {each.name for each in record.unchecked}
    assert "damage_limit" in names, "a cargo ship of 100 m cannot opt out of Part V"
    assert "not_light" not in names


@pytest.mark.parametrize(("cargo", "listed"), [("8000", True), ("0", False)])
def test_a_loaded_ship_is_not_exempt_for_being_called_light(tmp_path, cargo, listed):
    conditions = (CONDITIONS % "light_ship").replace("8000", cargo)
    assert ("not_light" in left(tmp_path, conditions)) == listed


def test_the_tables_must_reach_the_trims_of_the_conditions(tmp_path):
    # G goes 2/3 m aft; with BM_L = 100²/(12·5.85) = 142 m that is 0.47 m of trim, and 1 m, 0.71 m.
    for x, verdict in [("49", "pass"), ("48.5", "fail")]:
        conditions = (CONDITIONS % "cargo").replace("8000,5,50", f"8000,5,{x}")
        checks = account(tmp_path, conditions, TABLES).sections[1].checks
        assert {c.name: c.verdict for c in checks}["trim_range"] == verdict
    unlinked = TABLES.replace("sailed", "# sailed")
    assert "trim_range" in left(tmp_path, unlinked)


def test_a_missing_input_that_an_earlier_section_finds_is_offered_as_a_link(tmp_path):
    (case := tmp_path / "case.toml").write_text(
        'format = 1\n[book]\ntitle = "Freeboard"\n[inputs]\ntype = "B"\n'
        '[[section]]\nid = "least"\nmethod = "freeboard.minimum"\n'
        '[[section]]\nmethod = "freeboard.conditions"\n'
        'inputs.coamings = "name,kind,position,h [mm]\\nVent,air_pipe,1,800"\n'
        'inputs.discharges = "name,valves,D_o [mm],t [mm],t_side [mm],z_in [m]'
        '\\nDrain,two,76,5,7.1,3"\n'
    )
    assert 'add L = { from = "least.L" }' in refusal(keelbook.check, case)


def test_tables_for_one_trim_are_in_the_book_though_they_make_no_check(tmp_path):
    unlinked = TABLES.replace("sailed", "# sailed")
    names = left(tmp_path, section("information", **PARTICULARS), unlinked)
    assert not {"no_tables", "other_tables"} & names
    assert {"trim_range", "no_load_line_marks"} <= names


def test_a_dredger_cannot_declare_herself_outside_part_v():
    for kind, listed in [("hopper", True), ("tug", False)]:
        given = {"ship_type": kind, "L": "50 m", "damage_stability": "not_applicable"}
        result = keelbook.calc("stability.declarations", given)
        assert ("damage_stability" in [each.name for each in result.unchecked]) == listed


def test_the_light_ship_is_not_said_to_meet_criteria_that_do_not_apply(tmp_path):
    both = (CONDITIONS % "cargo").replace("600,6", "600,6\\nEmpty,light_ship,45,900,6")
    (case := tmp_path / "case.toml").write_text(SHIP + both, encoding="utf-8")
    text = " ".join(keelbook.check(case).text().split())
    assert text.count("Met where applicable") == 1
    assert "No criterion of stability applies to the light ship" in text


@pytest.mark.parametrize(("lines", "said"), [("F,2850", True), ("F,2850\nS,3000", False)])
def test_marks_without_a_summer_line_are_explained(lines, said):
    given = {"d_max": "7.5 m", "F_summer": "3000 mm", "load_lines": f"line,F [mm]\n{lines}"}
    text = keelbook.calc("stability.load_line_marks", given).text()
    assert ("No summer or tropical line" in text) == said
