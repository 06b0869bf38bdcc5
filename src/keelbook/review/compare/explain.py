"""A record cut down to one result and all that leads to it."""

from __future__ import annotations

from dataclasses import replace

from keelbook.base.errors import KeelbookError, hint
from keelbook.record.model import Record, Section, Step, Table
from keelbook.record.rows import Rows
from keelbook.review.compare.origins import Place, behind, check_name, places


def chain(record: Record, name: str) -> Record:
    """``name`` is a value, a column or a check, with or without its section's id before it."""
    tops = places(record)
    everywhere = [place for top in tops for place in top.walk()]
    for candidates in (tops, everywhere):
        starts = [(place, own, None) for place in candidates for own in _called(place, name)]
        if starts:
            break
    else:
        known = dict.fromkeys(own for place in everywhere for own in _offered(place))
        raise KeelbookError(f'the case has no result "{name}"' + hint(name, known))
    kept = {(place.path, own) for start in starts for place, own, _ in behind(start)}
    # Sections that play no part stay, empty, so that links between the others hold.
    return replace(
        record, sections=tuple(_cut(top, kept) for top in tops), derivations=(), files=()
    )


def _offered(place: Place) -> dict[str, list[str]]:
    section = place.section
    offered = {name: [name] for name in section.values}
    for name, table in section.tables.items():
        offered[name] = [f"{name}.{short}" for short in table.columns]
        for short in table.columns:
            offered[f"{name}.{short}"] = [f"{name}.{short}"]
            offered.setdefault(short, [f"{name}.{short}"])
    for check in section.checks:
        offered.setdefault(check.name, []).append(check_name(check))
    return offered


def _called(place: Place, name: str) -> list[str]:
    for prefix in (place.section.id, place.section.method):
        name = name.removeprefix(f"{prefix}.") if prefix else name
    return _offered(place).get(name, [])


def _cut(place: Place, kept: set[tuple[str, str]]) -> Section:
    section = place.section

    def keeps(name: str) -> bool:
        return (place.path, name) in kept

    def step(whole: Step) -> Step | None:
        gives = tuple(filter(keeps, whole.gives))
        if whole.use is None:
            return whole if gives else None
        parts = [_cut(part, kept) for part in place.parts[whole.name]]
        parts = [part for part in parts if part.values or part.tables or part.steps]
        results = {ours: theirs for ours, theirs in whole.use.results.items() if ours in gives}
        use = replace(whole.use, sections=tuple(parts), results=results)
        return replace(whole, gives=gives, use=use) if parts else None

    def table(name: str, whole: Table) -> Table:
        cells = whole.rows.columns
        shorts = [s for s in whole.columns if keeps(f"{name}.{s}") or s == whole.name_column]
        shorts = shorts or list(whole.columns)[:1]
        return replace(
            whole,
            columns={short: whole.columns[short] for short in shorts},
            rows=Rows({short: cells[short] for short in shorts}),
        )

    steps = tuple(filter(None, map(step, section.steps)))
    checks = tuple(check for check in section.checks if keeps(check_name(check)))
    worked = {item.table for item in (*steps, *checks)}
    return Section(
        method=section.method,
        id=section.id,
        title=section.title,
        row=section.row,
        each_row=section.each_row,
        values={name: value for name, value in section.values.items() if keeps(name)},
        tables={n: table(n, t) for n, t in section.tables.items() if keeps(n) or n in worked},
        steps=steps,
        checks=checks,
    )
