"""Whatever is typed gives a result or a Keelbook error."""

import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

import keelbook
from keelbook.base.files import parse_toml
from keelbook.base.resources import FORMULAS

WORDS = (
    "a b c x.y 0 1 2.5 1e308 1e-320 .5 9 pi + - * / ** ^ ( ) , [m] [deg] [degC] [%] [ ] ° ² "
    "< <= == and or not in 'w' sqrt( sin( ln( max( min( sum( "
    "round_up( atan2( given( integral( abs( ="
)
FORMULA = st.lists(st.sampled_from(WORDS.split()), max_size=9).map(" ".join) | st.text(max_size=20)


@settings(max_examples=600)
@given(FORMULA)
def test_any_formula(text):
    with contextlib.suppress(keelbook.KeelbookError):
        result = keelbook.formula(f"y = {text}", a="2 m", b=-3, c="20 degC")
        assert result.text()


RULE = (FORMULAS / "hull" / "equivalent_beam.toml").read_text(encoding="utf-8")
GIVEN = parse_toml(RULE)["example"][0]["given"]
LINES = [
    n for n, line in enumerate(RULE.split("\n")) if line and not line.startswith(("l", "note"))
]
VALUES = ['""', "0", "-1", "true", "[]", "{}", '"z"', '"members"', '"m"', '["z"]', '"sum(z) > 0"']


@settings(max_examples=120)
@given(st.sampled_from(LINES), st.sampled_from([None, *VALUES]))
def test_any_slip_in_a_rule_file(tmp_path_factory, number, value):
    lines = RULE.split("\n")
    lines[number] = "" if value is None else f"{lines[number].partition('=')[0]}= {value}"
    path = tmp_path_factory.getbasetemp() / "slip.toml"
    path.write_text("\n".join(lines), encoding="utf-8")
    with contextlib.suppress(keelbook.KeelbookError):
        assert keelbook.calc(path, GIVEN).text()
