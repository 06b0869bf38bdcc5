"""The notes under a formula on its units."""

from __future__ import annotations

import math
from collections.abc import Sequence

from keelbook.document.blocks import Inline, Paragraph
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.typeset import atoms, tree
from keelbook.document.typeset.tree import EQUALS, Node, Token
from keelbook.expressions import digits
from keelbook.expressions.parse import parse_expression
from keelbook.expressions.units.spelling import parse_unit
from keelbook.record.model import Conversion, Working


def unit_notes(names: Names, workings: Sequence[Working], name: str = "") -> list[Paragraph]:
    """The factors that a calculator needs, and the units that an empirical formula is made for."""
    language, notes = names.words.language, []
    every = [each for working in workings for each in working.conversions]
    conversions = {frozenset((each.source, each.target)): each for each in every}.values()
    factors = list(dict.fromkeys(filter(None, (_conversion(names, each) for each in conversions))))
    if factors:
        notes.append(
            Paragraph((names.words("conversion"), " ", *listed(factors, "; "), "."), "note")
        )
    fixed: dict[Node, str] = {}
    for working in (working for working in workings if working.empirical):
        fixed |= {names.setter()(parse_expression(o.name)): o.unit for o in working.operands}
        fixed[names.symbol(name) if name else Token("")] = working.leaves or working.unit
    units: list[Inline] = [
        (symbol, names.words("in_unit"), atoms.unit_alone(unit, language))
        for symbol, unit in fixed.items()
        if unit
    ]
    if units:
        notes.append(Paragraph((names.words("empirical"), " ", *listed(units, "; "), "."), "note"))
    return notes


def _conversion(names: Names, conversion: Conversion) -> Inline:
    """Any reader knows what a per cent is, and needs no units that cancel."""
    source, target, factor = conversion.source, conversion.target, conversion.factor
    ratio = sorted((parse_unit(source) / parse_unit(target)).powers, key=lambda each: -each[1])
    plain = {"percent", "deg", "rad"} if names.pages.style == "gost" else {"percent"}
    if {symbol for symbol, _ in ratio} <= plain:
        return ()
    if {symbol for symbol, _ in ratio} <= {"deg", "rad"}:
        source, target, factor = "deg", "rad", math.radians(1)
    elif [power for _, power in ratio] == [1, -1]:
        (source, _), (target, _) = ratio[:: 1 if factor > 1 else -1]
        factor = max(factor, 1 / factor)
    elif not target and (leads := [s for s, p in ratio if p == 1 and s not in ("m", "s")]):
        # As "1 kn = 0.514444 m/s", where the units cancel to a number.
        source, target = leads[0], str(parse_unit(leads[0]) / parse_unit(source))
    one, other = (
        atoms.quantity(amount, unit, names.words.language)
        for amount, unit in (("1", source), (factor_text(float(f"{factor:.6g}")), target))
    )
    return (tree.row(one, EQUALS, other),)


def factor_text(factor: float) -> str:
    text = digits.significant(factor, 8)
    return (
        f"{factor:.0e}".replace("e+", "e")
        if set(text) <= set("01.") and len(text) > 4 and text.count("1") == 1
        else text
    )
