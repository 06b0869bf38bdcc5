"""A commented blank case for a method, with a blank file for each of its tables."""

from __future__ import annotations

import json

from keelbook.expressions import digits
from keelbook.rules.model import Method, Quantity


def blank_case(method: Method, rules: list[str]) -> dict[str, str]:
    """The text of each file, by its name."""
    lines = [
        f"# {method.title}",
        "# Fill in the values, each with its unit, then run: keelbook build case.toml",
        "# Leave empty what your ship lacks: a run asks only for the values that it needs.",
        "format = 1",
        *([f"rules = {json.dumps(rules, ensure_ascii=False)}"] if rules else []),
        "",
        "[book]",
        f"title = {json.dumps(str(method.title), ensure_ascii=False)}",
        'number = ""',
        'revision = "A"',
        'language = "en"  # or "ru"',
        "",
        "[[section]]",
        f'method = "{method.id}"',
        "",
        "[section.inputs]",
    ]
    for name, quantity in method.quantities.items():
        if quantity.is_input and not quantity.table:
            key = name if name.isascii() else f'"{name}"'
            value = quantity.latest_edition or _default(quantity) or ""
            needed = quantity.cites or not (quantity.optional or value or name in method.makers)
            lines += [
                f"# {_describe(quantity, method)}",
                f'{"" if needed else "# "}{key} = "{value}"',
            ]
    files = {}
    for name, table in method.tables.items():
        if table.is_input:
            columns = [column for column in method.columns(name) if column.is_input]
            lines += ["", f"# {table.label or name}{' (optional)' if table.optional else ''}:"]
            lines += [f"#   {column.short}: {_describe(column, method)}" for column in columns]
            lines.append(f'{"# " if table.optional else ""}{name} = "{name}.csv"')
            headers = [f"{c.short} [{c.unit}]" if c.unit else c.short for c in columns]
            files[f"{name}.csv"] = ",".join(headers) + "\n"
    return {"case.toml": "\n".join(lines) + "\n", **files}


def _default(quantity: Quantity) -> str | None:
    if isinstance(quantity.default, float):
        return f"{digits.as_typed(quantity.default)} {quantity.unit}".strip()
    return quantity.default


def _describe(quantity: Quantity, method: Method) -> str:
    parts = [str(quantity.label) or quantity.short]
    if quantity.unit:
        parts.append(f"in {quantity.unit} or a like unit")
    if quantity.kind == "solid":
        parts.append('STL, OBJ or GHS, as { file = "hull.stl", unit = "mm" }')
    if quantity.choices:
        parts.append("one of " + ", ".join(quantity.choices))
    if quantity.optional or quantity.default is not None or quantity.name in method.makers:
        parts.append("optional")
    if quantity.note:
        parts[-1] += f". {quantity.note}"
    return " ".join("; ".join(parts).split())
