"""How far an author may reword a book: freely, except for what speaks against an all-clear."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

_ADVERSE_KEY = re.compile(
    r"fail|none|partial|restored|undefined|against|origin_|uses_|overall_(?!pass)"
    r"|conclusion_(?!pass)|declared_(?!what|how)|.*(uncheck|departure|standing|finding)"
)
_NEGATION = re.compile(r"\b(not|no|fail\w*|unconfirmed|instead)\b", re.IGNORECASE)
_FAVOURABLE = re.compile(
    r"(?<!\bnot )(?<!\bне )\b(met|pass(e[sd])?|satisf(ied|actory)|complie[sd]|accept(ed|able)|ok"
    r"|выполнен[аоы]?|выполня[ею]тся|удовлетворя[ею]т|соответству[ею]т)\b"
)
_SAME_AS_FAIL = {
    *("fail", "fails", "failed", "not ok", "not satisfied", "not fulfilled", "does not comply"),
    *("не выполнено", "не выполняется", "не соответствует", "не удовлетворяет"),
}
ALL_CLEAR = re.compile(
    r"(?<!not)(all|every|each)(the)?(checks?|requirements?|criteri(a|on))(thatthisbookchecks)?"
    r"(are|is|havebeen|were)?(met|pass|satisfied|fulfilled|ok)"
    r"|(?<!не)все(условия|проверки|требования|критерии)(,проверенныевнастоящемрасчете,)?"
    r"(выполн|удовлетвор|проиден)"
)
"""The usual ways of saying that all is well, in text that ``transcript.bare`` has squeezed."""


def _plain(phrase: Any) -> str:
    """A list or a table of phrases is taken as one."""
    if isinstance(phrase, Mapping | list):
        return " ".join(map(_plain, phrase.values() if isinstance(phrase, Mapping) else phrase))
    return " ".join(re.findall(r"[\w{}]+", str(phrase).casefold()))


def is_adverse(key: str, english: Any) -> bool:
    """Whether Keelbook's phrase tells of a failure, an omission or a doubt."""
    return isinstance(english, str) and bool(_ADVERSE_KEY.match(key) or _NEGATION.search(english))


def _more_favourable(theirs: Any, ours: Any) -> bool:
    return len(_FAVOURABLE.findall(_plain(theirs))) > len(_FAVOURABLE.findall(_plain(ours)))


def reverses(theirs: str, ours: str) -> bool:
    """Whether an adverse phrase is plainly turned into its opposite, or into nothing."""
    negated = _NEGATION.search(theirs) or re.search(r"\b(не|нет)\b", _plain(theirs))
    return not _plain(theirs) or (_more_favourable(theirs, ours) and not negated)


def keeps_meaning(key: str, theirs: Any, ours: Any, english: Any) -> bool:
    """Whether a verified book may say ``theirs``. What a program cannot judge, it may not."""
    said, meant = _plain(theirs), _plain(ours)
    if key in ("pass", "overall_pass", "conclusion_pass"):
        return True
    if is_adverse(key, english):
        kept = meant in said or (key == "fail" and said in _SAME_AS_FAIL)
    else:
        kept = all(name in said for name in re.findall(r"\{\w+\}", meant))
    # A digit beside a printed number would change it. Only running text stands clear of them.
    numbers = key not in _CLEAR_OF_NUMBERS and re.findall(r"\d+", said) != re.findall(r"\d+", meant)
    return kept and not numbers and not _more_favourable(theirs, ours)


_CLEAR_OF_NUMBERS = ("book", "made_with", "roles", "summary", "inputs", "conclusion", "references")
