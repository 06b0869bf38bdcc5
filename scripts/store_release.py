"""Stores what a release promises, for tests/release to hold every later one to it.

git worktree add ../released COMMIT
python scripts/store_release.py ../released
"""

import contextlib
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1] / "tests"

LIGHTER = {("0.1.0", "passenger-subdivision"): {"n_max": 1}}
"""Changes that make a heavy case cheap enough to test, once it differs from the ready-made one."""


def store_names(folder):
    ids = Library().ids()
    names = {
        "methods": {id: promises.method_terms(id) for id in ids},
        "formulas": {id: promises.formulas(id) for id in ids},
        "solvers": {name: promises.solver_terms(name) for name in promises.solver_names()},
        "commands": promises.command_terms(),
        "routes": promises.route_terms(),
        "python": promises.python_terms(),
    }
    promises.save(folder / "names.json.xz", names)


def store_cases(folder, checkout):
    cases = {}
    for case in sorted(checkout.glob("reports/*/case.toml")):
        changes = LIGHTER.get((keelbook.__version__, case.parent.name), {})
        result = keelbook.check(case, changes=changes)
        cases[case.parent.name] = {
            "files": {
                file.name: (case.parent / file.name).read_bytes().decode("latin-1")
                for file in result.record.files
                if not file.name.startswith("outside/")
            },
            "changes": changes,
            "outcome": promises.outcome(result.record),
        }
    promises.save(folder / "cases.json.xz", cases)


def store_calls(folder):
    """The first worked example of each method whose inputs suffice for all of it."""
    calls = {}
    for method in keelbook.methods():
        for example in method.examples:
            try:
                record = keelbook.calc(method.id, example.given).record
            except keelbook.KeelbookError:
                continue
            calls[method.id] = {"given": example.given, "outcome": promises.outcome(record)}
            break
    promises.save(folder / "calls.json.xz", calls)


def store_templates(folder, checkout):
    """Users copy these, and change them."""
    paths = sorted(p for p in (checkout / "templates").iterdir() if p.suffix in (".html", ".css"))
    promises.save(folder / "templates.json.xz", {p.name: p.read_text("utf-8") for p in paths})


def store_books(folder, checkout):
    """One from a case, in English; one from a call of a hull solver, in Russian."""
    keelbook.build(checkout / "reports" / "tanker-girder", folder / "girder.pdf")
    with contextlib.chdir(min(checkout.glob("reports/cargo-*/offsets.csv")).parent):
        levers = keelbook.calc("stability.cross_curves", offsets="offsets.csv", Delta="9000 t")
    levers.save(folder / "levers.pdf", "ru", "gost")


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    sys.path[:0] = [str(checkout / "src"), str(TESTS)]

    from release import promises

    import keelbook
    from keelbook.rules.library import Library

    folder = TESTS / "release" / keelbook.__version__
    folder.mkdir(exist_ok=True)
    store_names(folder)
    store_cases(folder, checkout)
    store_calls(folder)
    store_templates(folder, checkout)
    store_books(folder, checkout)
