"""Every name that a release had keeps its meaning."""

from functools import cache
from pathlib import Path

import pytest
from release import promises

from keelbook.rules.corrections import corrections_since
from keelbook.rules.library import Library

STORED = {p.parent.name: promises.load(p) for p in Path(__file__).parent.glob("*/names.json.xz")}

WHOLE = {
    "commands": cache(promises.command_terms),
    "routes": cache(promises.route_terms),
    "python": cache(promises.python_terms),
}


def each(kind):
    return [(version, name) for version, names in STORED.items() for name in names[kind]]


def assert_kept(then, now):
    assert sorted(set(then["offers"]) - set(now["offers"])) == [], "these are gone"
    assert sorted(set(now["needs"]) - set(then["needs"])) == [], "these were not needed"


@pytest.mark.parametrize(("version", "id"), each("methods"))
def test_method(version, id):
    assert_kept(STORED[version]["methods"][id], promises.method_terms(id))


@pytest.mark.parametrize(("version", "id"), each("formulas"))
def test_a_changed_formula_is_a_listed_correction(version, id):
    now = {}
    for included in [file.method for file in Library().method(id).files][::-1]:
        now |= promises.formulas(included)
    changed = [key for key, text in STORED[version]["formulas"][id].items() if now.get(key) != text]
    listed = any(each.touches([id]) for each in corrections_since(version))
    assert listed or not changed, f"formulas/corrections.toml does not name {id}: {changed}"


@pytest.mark.parametrize(("version", "name"), each("solvers"))
def test_solver(version, name):
    assert_kept(STORED[version]["solvers"][name], promises.solver_terms(name))


@pytest.mark.parametrize(
    ("kind", "version", "name"), [(kind, *pair) for kind in WHOLE for pair in each(kind)]
)
def test_way_in(kind, version, name):
    assert_kept(STORED[version][kind][name], WHOLE[kind]()[name])
