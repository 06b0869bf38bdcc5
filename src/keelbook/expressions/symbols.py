"""The symbol that a book prints for a name, unless the rule file gives another."""

from __future__ import annotations

import re

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_GREEK = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
_GREEK |= {name.capitalize(): letter.upper() for name, letter in _GREEK.items()}


def default_symbol(name: str) -> str:
    """``sigma_cr`` is σ_cr; ``t_min_req`` is t_min,req, with one level of subscript."""
    base, *subscripts = [part for part in name.split("_") if part] or [name]
    if numbered := re.fullmatch(r"(\D+)(\d+)", base):
        base, subscripts = numbered[1], [numbered[2], *subscripts]
    below = ",".join(_GREEK.get(part, part) for part in subscripts)
    return _GREEK.get(base, base) + (f"_{below}" if below else "")
