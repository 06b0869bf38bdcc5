"""What the importable Keelbook offers, and what it finds, as plain data.

scripts/store_release.py runs this on a release, and the tests run it on today's code. So it uses
only names that every release has.
"""

import importlib
import inspect
import json
import lzma
import pkgutil
import re
from collections import Counter

import keelbook
import keelbook.solvers
from keelbook.rules.library import Library
from keelbook.solvers.contract import Solver, find_solver

MOST_ROWS = 40
"""A longer table is sampled."""


def save(path, data):
    text = json.dumps(data, ensure_ascii=False, indent=0, default=float)
    path.write_bytes(lzma.compress(text.encode()))


def load(path):
    return json.loads(lzma.decompress(path.read_bytes()))


def _terms(offers, needs=()):
    """A later release may offer more, and may need less."""
    return {"offers": sorted(set(offers)), "needs": sorted(set(needs))}


def method_terms(id):
    method = Library().method(id)
    offers = [f"name {name}" for name in method.wantable()]
    offers += [f"result {name}" for name in method.results]
    for name, quantity in method.quantities.items():
        offers.append(f"{name} in [{quantity.unit}]" if quantity.kind == "number" else name)
        offers += [f"{name} = {choice}" for choice in quantity.choices]
        offers += [f"{name} headed {header}" for header in quantity.headers]
        if quantity.optional or quantity.default is not None:
            offers += [f"{name} may be left out"] * quantity.is_input
    offers += [f"{name} may be given" for name in method.names()]
    offers += [f"{name} may be given" for name, q in method.quantities.items() if q.is_input]
    offers += [f"{name} may be left out" for name, t in method.tables.items() if t.optional]
    # What is computed where it is not given may be left out too.
    offers += [f"{name} may be left out" for name in method.makers]
    for table in (name for name, each in method.tables.items() if each.drawn_from):
        offers += [
            f"{n} may be left out" for n in (table, *(c.name for c in method.columns(table)))
        ]
    return _terms(offers)


def formulas(id):
    """The arithmetic of the entries that stand in the method's own file."""
    keys = ("expr", "when", "require", "applies", "equation", "holds", "values", "at", "rows")
    found = {}
    for draft in Library().document(id).drafts():
        parts = [draft.entry, *getattr(draft.entry, "case", ())]
        texts = [repr(value) for part in parts for key in keys if (value := getattr(part, key, ""))]
        if texts and draft.kind not in ("figure", "note"):
            found[f"{draft.kind} {draft.key}"] = re.sub(r"\s|\\n", "", ";".join(texts))
    return found


def solver_names():
    for module in pkgutil.walk_packages(keelbook.solvers.__path__, "keelbook.solvers."):
        for name, member in vars(importlib.import_module(module.name)).items():
            if isinstance(member, Solver):
                yield f"{module.name.rpartition('.')[2]}.{name}"


def solver_terms(name):
    solver = find_solver(name)
    offers = [
        f"{verb} {key} in [{slot.unit}]" + " as a column" * slot.column + " as text" * slot.text
        for verb, slots in (("takes", solver.takes), ("gives", solver.gives))
        for key, slot in slots.items()
    ]
    return _terms(offers, (key for key, slot in solver.takes.items() if not slot.optional))


def command_terms():
    from typer.main import get_command

    from keelbook.cli.main import app

    root = get_command(app)
    found = {}
    for name, command in {"keelbook": root, **root.commands}.items():
        options = [each for each in command.params if each.param_type_name == "option"]
        arguments = [each for each in command.params if each not in options]
        offers = [
            flag + " VALUE" * (not each.is_flag)
            for each in options
            for flag in (*each.opts, *each.secondary_opts)
        ]
        offers += [f"argument {place}" for place in range(len(arguments))]
        needs = [each.opts[0] for each in options if each.required]
        needs += [f"argument {place}" for place, each in enumerate(arguments) if each.required]
        found[name] = _terms(offers, needs)
    return found


def route_terms():
    from keelbook.workbench.app import create_app

    found = {}
    for path, operations in create_app().openapi()["paths"].items():
        for verb, operation in operations.items():
            taken = operation.get("parameters", ())
            needs = [each["name"] for each in taken if each["required"]]
            found[f"{verb.upper()} {path}"] = _terms((each["name"] for each in taken), needs)
    return found


def _call_terms(function):
    offers, needs = [], []
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            offers.append(each.kind.description)
            continue
        offers += [f"{each.name}="] * (each.kind != each.POSITIONAL_ONLY)
        offers += [f"{each.name} at {place}"] * (each.kind != each.KEYWORD_ONLY)
        needs += [each.name] * (each.default is each.empty)
    return _terms(offers, needs)


def _members(kind):
    names = [*getattr(kind, "__dataclass_fields__", ()), *vars(kind)]
    return [name for name in names if not name.startswith("_")]


def python_terms():
    found = {"keelbook": _terms(keelbook.__all__)}
    for name in keelbook.__all__:
        if callable(member := getattr(keelbook, name)):
            found[f"{name}()"] = _call_terms(member)
        if inspect.isclass(member):
            found[name] = _terms(_members(member))
            for key, function in vars(member).items():
                if inspect.isfunction(function) and not key.startswith("_"):
                    found[f"{name}.{key}()"] = _call_terms(function)
    return found


def outcome(record):
    """Each section's results and verdicts, by ``NUMBER METHOD NAME``."""
    found = {}
    for number, section in enumerate(record.sections, 1):
        own = {"verdict": section.verdict}
        for name, value in section.values.items():
            if name in section.results or (value.origin == "computed" and not section.results):
                own[name] = _rounded(value.value)
        for name in (name for name in section.results if name in section.tables):
            table = section.tables[name]
            own[name] = len(table.rows)
            for short, cells in table.rows.columns.items():
                own[f"{name}.{short}"] = [*map(_rounded, cells[:: len(cells) // MOST_ROWS + 1])]
        failures = Counter()
        for check in (check for part in section.walk() for check in part.checks):
            failures[check.name] += check.verdict == "fail"
        own |= {f"check {name}": f"fails {count}" for name, count in failures.items()}
        found |= {f"{number} {section.method} {name}": value for name, value in own.items()}
    return found


def _rounded(value):
    return float(f"{value:.9g}") if isinstance(value, float) else value
