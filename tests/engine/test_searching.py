"""A search that asks a used method's checks."""

import keelbook

PART = """format = 1
method = { title = "Part", source = "theory" }
input.x = { unit = "m" }
formula.n = { expr = "floor(x/1 [m])" }
check.teeth = { require = "x - 0.3 [m]*n <= 2.395 [m] + 0.002 [m]*n" }
check.plain = { require = "x <= 6 [m]" }
"""
SEARCH = """format = 1
method = { title = "Search", source = "theory" }
input.top = { unit = "m" }
[use.limit]
method = "part"
unmet = "governing"
[use.limit.search]
over = "x"
between = ["0", "top"]
step = "0.0001 [m]"
jumps = "n"
bounds = { x_1 = {}, x_2 = { checks = "plain" } }
"""


def test_a_narrow_band_before_a_jump_is_found(tmp_path):
    """The first check fails over 2.999 m, is met again at 3 m, and fails for good over 3.301 m."""
    (tmp_path / "part.toml").write_text(PART)
    (tmp_path / "search.toml").write_text(SEARCH)
    (tmp_path / "case.toml").write_text(
        'format = 1\nrules = ["part.toml", "search.toml"]\n'
        '[[section]]\nmethod = "search"\ninputs.top = "6.4 m"'
    )
    result = keelbook.check(tmp_path / "case.toml")
    assert (result.value("x_1"), result.value("x_2")) == (2.9991, 6.0001)
    assert result["governing"] == "teeth"
