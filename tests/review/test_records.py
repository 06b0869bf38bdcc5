"""A stored record: honest ones verify, and an altered one is caught without its fingerprint."""

import copy
import json
from pathlib import Path

import jsonschema
import pytest

import keelbook
from keelbook import verify
from keelbook.base.resources import REPORTS
from keelbook.record import storage
from keelbook.review.verify.arithmetic.sections import recompute
from keelbook.review.verify.report import Report
from support import TANKER, run

STORED = Path(__file__).parent / "format_1"
SCHEMA = Path(__file__).parents[2] / "docs" / "record.schema.json"


@pytest.fixture(scope="module")
def tanker():
    return keelbook.check(TANKER).to_json()


def forged(data, folder):
    """As a forger would leave it: with a fingerprint that fits."""
    path = folder / "forged.json"
    path.write_text(json.dumps(data | {"fingerprint": storage.digest(data)}))
    return verify(path)


def named(items, name):
    return next(item for item in items if item["name"] == name)


def test_the_schema_is_current():
    assert json.loads(SCHEMA.read_text(encoding="utf-8")) == storage.json_schema(), (
        "run: python -m keelbook.record.storage > docs/record.schema.json"
    )


@pytest.mark.parametrize("name", ["tanker-girder", "cargo-lines", "operational-problems"])
def test_the_quicker_reports_verify_and_fit_the_schema(name, tmp_path):
    book = keelbook.check(REPORTS / name).save(tmp_path / "book.json")
    assert verify(book).mismatches == ()
    jsonschema.Draft202012Validator(storage.json_schema()).validate(json.loads(book.read_bytes()))


def test_the_schema_takes_format_1_and_refuses_nonsense(tanker):
    validator = jsonschema.Draft202012Validator(storage.json_schema())
    validator.validate(json.loads((STORED / "record.json").read_bytes()))
    assert not validator.is_valid(json.loads(tanker) | {"verdict": "maybe"})


def test_format_1_still_opens_and_verifies_although_a_check_is_not_met():
    outcome = run("verify", STORED / "record.json", "--json")
    assert (outcome.status, outcome.json()["verdict"]) == (0, "fail")
    assert "deck: panels.q = k*panels.c*panels.p*panels.s" in outcome.json()["own_formulas"]
    assert run("diff", STORED / "record.json", STORED / "case.toml").status == 0


def test_spacing_key_order_and_whole_numbers_do_not_matter(tanker, tmp_path):
    data = json.loads(tanker, parse_float=lambda t: int(float(t)) if t.endswith(".0") else float(t))
    (tmp_path / "b.json").write_text(json.dumps(data, sort_keys=True), encoding="utf-16")
    assert verify(tmp_path / "b.json")


def leaves(part, path=()):
    for key, value in part.items() if isinstance(part, dict) else enumerate(part):
        if isinstance(value, dict | list):
            yield from leaves(value, (*path, key))
        else:
            yield part, key, (*path, key)


def test_recomputing_alone_catches_each_number_and_verdict_that_is_used():
    data = json.loads((STORED / "record.json").read_text(encoding="utf-8"))
    missed, tried = [], 0
    for part, key, path in list(leaves(data)):
        value = part[key]
        if not (isinstance(value, float) or key == "verdict") or {"figures", "limit"} & {*path}:
            continue
        part[key] = {"pass": "fail"}.get(value, "pass") if key == "verdict" else value * 1.01 or 1.0
        recompute(storage.from_data(data), report := Report())
        missed += [] if report.mismatches else [path[3:]]
        part[key], tried = value, tried + 1
    assert tried > 150
    # The factor for people, which this case does not read.
    assert missed == [("k_table", "rows", 1, "k")]


def change_input(section):
    section["values"]["B"] |= {"value": 17.0, "printed": "17"}


def change_result(section):
    section["values"]["M"]["value"] *= 1.000001


def change_cell(section):
    section["tables"]["members"]["rows"][3]["t"] += 1


def change_verdict(section):
    section["checks"][0]["verdict"] = "fail"


def drop_check(section):
    section["checks"].remove(next(c for c in section["checks"] if c["verdict"] == "pass"))
    kinds = ("steps", "checks", "figures", "notes", "declarations")
    items = [item for kind in kinds for item in section.get(kind, ())]
    for order, item in enumerate(sorted(items, key=lambda item: item["order"])):
        item["order"] = order


def change_clause(section):
    named(section["steps"], "M")["citation"]["clause"] = "9.9"


def change_label(section):
    section["values"]["M"]["label"]["ru"] = "Другой момент"


def change_figure(section):
    section["figures"][0]["shapes"][0]["x"][0] += 1


@pytest.mark.parametrize(
    ("change", "kind", "step"),
    [
        (change_input, "arithmetic", "Delta"),
        (change_result, "arithmetic", "M"),
        (change_cell, "arithmetic", "members.F"),
        (change_verdict, "arithmetic", None),
        (drop_check, "library", "stress"),
        (change_clause, "library", "M"),
        (change_label, "library", "M"),
        (change_figure, "library", None),
    ],
)
def test_the_first_step_that_disagrees_is_named(tanker, tmp_path, change, kind, step):
    data = json.loads(tanker)
    change(data["sections"][0])
    first = forged(data, tmp_path).mismatches[0]
    assert first.kind == kind, first
    assert first.step.startswith(step or "")


def test_a_coefficient_changed_throughout_is_not_the_librarys(write, tmp_path):
    """The forger recalculates with a changed copy of the rule, so that all the arithmetic holds."""
    method = "subdivision.required_index"
    text = (REPORTS.parent / "formulas/subdivision/required_index.toml").read_text(encoding="utf-8")
    rule = write("mine.toml", text.replace("128/", "130/"))
    inputs = {"ship_type": "cargo", "L_s": "120 m"}
    data = json.loads(keelbook.calc(rule, inputs).to_json())
    assert any("130/" in line for line in forged(data, tmp_path).own_formulas)
    data["sections"][0]["method"] = method
    data["rules"], data["files"] = [{"method": method, "sha256": "0" * 64, "library": True}], []
    found = forged(data, tmp_path).mismatches
    assert {each.kind for each in found} == {"library"}
    assert "130/" in found[0].message


def test_an_older_versions_wording_is_only_remarked_on(tanker, tmp_path):
    data = json.loads(tanker) | {"keelbook": "0.0.1"}
    change_label(data["sections"][0])
    found = forged(data, tmp_path)
    assert found
    assert "0.0.1" in found.remarks[0]


def test_any_other_edit_breaks_the_fingerprint(tanker, tmp_path):
    data = json.loads(tanker)
    data["book"]["revision"] = "Z"
    (tmp_path / "b.json").write_text(json.dumps(data))
    outcome = run("verify", tmp_path / "b.json")
    assert (outcome.status, "fingerprint" in outcome.out) == (1, True)


def test_a_wrong_conversion_factor_in_the_engine_is_caught(monkeypatch, tmp_path):
    from keelbook.expressions.units.unit import Unit

    true = Unit.factor
    monkeypatch.setattr(Unit, "factor", lambda a, b: true(a, b) * (1 if a == b else 1.02))
    book = keelbook.formula("F = p*A", p="2 kgf/cm^2", A="3 m^2", unit="kN").save(
        tmp_path / "f.json"
    )
    # 2·9.80665 N/cm² on 30 000 cm².
    assert "588.399" in verify(book).mismatches[0].message


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("y = (a + b)**2 - a**2 - 2*a*b", {"a": 1e4 + 0.1, "b": 0.3}),
        ("y = sqrt(a + b - c)", {"a": "0.1 m^2", "b": "0.2 m^2", "c": "3000 cm^2"}),
        ("y = round_up(a, 0.1 [mm])", {"a": "0.11 cm"}),
        ("y = a*cos(b) + a*tan(2*b)", {"a": "3 kN", "b": "90 deg"}),
        ("y = k*(a - b)", {"k": "1.2e-5 1/K", "a": "20 degC", "b": "-5 degC"}),
        (["y = acos(a/b)", "y <= 0"], {"a": "0.3 m", "b": "300 mm"}),
    ],
)
def test_rounding_noise_raises_no_alarm(text, inputs, tmp_path):
    assert verify(keelbook.formula(text, inputs).save(tmp_path / "f.json")).mismatches == ()


def test_digits_that_a_double_has_lost_are_caught(tmp_path):
    """The result is b², 0.09, and 16 digits do not hold it beside a²."""
    result = keelbook.formula("y = (a + b)**2 - a**2 - 2*a*b", a=1e6 + 0.1, b=0.3)
    assert "gives 0.09," in verify(result.save(tmp_path / "f.json")).mismatches[0].message


def test_given_values_are_listed_apart(tmp_path):
    result = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m", R_0=0.6)
    found = verify(result.save(tmp_path / "r.json"))
    assert found
    assert found.given_values == ("subdivision.required_index: R_0 = 0.6",)


def test_a_record_that_cites_what_it_lacks_is_a_mismatch_and_no_crash(tanker, tmp_path):
    whole = json.loads(tanker)
    for kind, name in (("values", "M"), ("tables", "members")):
        data = copy.deepcopy(whole)
        del data["sections"][0][kind][name]
        assert not forged(data, tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a PDF book"),
        ('{"format": 1, "verd', "damaged"),
        ('{"format": 1, "verdict": "pass"}', "damaged"),
        ('{"format": 1, "verdict": "pass", "verdict": "fail"}', "twice"),
        ('{"format": 1, "x": NaN}', "not a number"),
        ('{"format": 2}', "newer Keelbook"),
        ('{"name": "other"}', "not a Keelbook record"),
    ],
)
def test_what_is_no_record_is_bad_input(write, text, message):
    outcome = run("verify", write("b.json", text))
    assert (outcome.status, message in outcome.err, "b.json" in outcome.err) == (2, True, True)


def test_a_case_is_restated_from_a_record_that_carries_none(tanker, tmp_path):
    (tmp_path / "b.json").write_text(tanker, encoding="utf-8")
    assert run("verify", tmp_path / "b.json", "--extract", tmp_path / "out").status == 0
    again = json.loads(keelbook.check(tmp_path / "out").to_json())["sections"][0]
    assert again["checks"] == json.loads(tanker)["sections"][0]["checks"]
