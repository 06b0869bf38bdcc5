"""Each message that the source and the library can give, found by reading them.

A message is what is handed to one of the calls below. It is followed through f-strings, sums,
choices, local names and the module's own functions; any other part of it becomes a hole.
"""

import ast
import itertools
import re
import tomllib
from functools import cache
from pathlib import Path

import keelbook
from keelbook.base.resources import FORMULAS

HOLE = "§"
SOURCE = Path(keelbook.__file__).parent
_SPOKEN = {
    "KeelbookError": 0,
    "RowError": 0,
    "OutOfRange": 0,
    "TooShallowError": 0,
    "NotClosed": 0,
    "Undefined": 0,
    "Mismatch": 0,
    "Problem": 0,
    "Fault": 0,
    "_Plain": 0,
    "problems.add": 0,
    "_fault": 0,
    "_refuse": 1,
    "_no_entry": 0,
    "Ambiguous": 0,
    "notice": 0,
    "remark": 0,
    "require": 1,
    "report.add": 2,
    "Disagreement": 2,
    "HTTPException": 1,
}
"""Which argument of each is the message."""
_NOT_IN_THE_PAGE = ("cli", "api", "rules/derivations/worker.py", "workbench/server.py")
_MOST = 24


def _product(parts):
    return ["".join(each) for each in itertools.islice(itertools.product(*parts), _MOST)]


@cache
def _assigned(name, scope):
    """The values that a name is given, and what may be added to them."""
    values, added = [], []
    for node in scope.body if isinstance(scope, ast.Module) else ast.walk(scope):
        if isinstance(node, ast.AugAssign) and getattr(node.target, "id", "") == name:
            added.append(node.value)
        for target in node.targets if isinstance(node, ast.Assign) else ():
            pairs = [(target, node.value)]
            if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                pairs = zip(target.elts, node.value.elts, strict=False)
            values += [value for each, value in pairs if getattr(each, "id", "") == name]
    return values, added


def _texts(node, scopes, seen=()):
    def of(*nodes, scopes=scopes):
        found = (text for each in nodes for text in _texts(each, scopes, (*seen, node)))
        return list(dict.fromkeys(found))

    match node if node not in seen else None:
        case ast.Constant(str(text)):
            return [text]
        case ast.JoinedStr(values):
            return _product(map(of, values))
        case ast.FormattedValue(value):
            return of(value)
        case ast.BinOp(left, ast.Add(), right):
            return _product([of(left), of(right)])
        case ast.BinOp(ast.Constant(str()) | ast.JoinedStr() as left, ast.Mult()):
            return [*of(left), ""]
        case ast.IfExp(_, one, other):
            return of(one, other)
        case ast.BoolOp(ast.Or(), values):
            return of(*values)
        case ast.Name(name):
            for scope in scopes:
                values, added = _assigned(name, scope)
                if values := [each for each in values if each not in seen]:
                    return _product([of(*values), *(["", *of(each)] for each in added)])
        case ast.Call(ast.Name("in_row")):
            return ["", f"in row {HOLE}, "]
        case ast.Call(ast.Attribute(text, "format")):
            return [re.sub(r"\{.*?\}", HOLE, each) for each in of(text)]
        case ast.Call(ast.Name("hint")):
            return ["", f'; did you mean "{HOLE}"?', f"; choose from {HOLE}"]
        case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("self"), name)):
            for function in _functions(scopes[-1]):
                if function.name == name and ast.unparse(function.returns) == "str":
                    results = (n.value for n in ast.walk(function) if isinstance(n, ast.Return))
                    return of(*results, scopes=(function, scopes[-1]))
    return [HOLE]


@cache
def _functions(module):
    return [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]


def _calls(node, scopes):
    scopes = (node, *scopes) if isinstance(node, ast.FunctionDef | ast.Module) else scopes
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name | ast.Attribute):
        last = getattr(node.func, "attr", None) or node.func.id
        if last == "add":
            last = "report.add" if len(node.args) > 2 else "problems.add"
        if _SPOKEN.get(last, 99) < len(node.args):
            yield node.args[_SPOKEN[last]], scopes
    for child in ast.iter_child_nodes(node):
        yield from _calls(child, scopes)


@cache
def modules():
    paths = sorted(SOURCE.rglob("*.py"))
    return {p.relative_to(SOURCE).as_posix(): ast.parse(p.read_text("utf-8")) for p in paths}


@cache
def messages():
    """Each message, with its file."""
    found = {}
    for name, module in modules().items():
        for node, scopes in () if name.startswith(_NOT_IN_THE_PAGE) else _calls(module, ()):
            for text in _texts(node, scopes):
                if re.search("[a-z]{2,} |[a-z]{4}", text) and " " in text:
                    found.setdefault(text, name)
    for path in sorted(FORMULAS.rglob("*.toml")):
        for line in re.findall(
            r"""\brefuse = (?:"(?:\\.|[^"])*"|'[^']*')""", path.read_text("utf-8")
        ):
            found.setdefault(tomllib.loads(line)["refuse"], path.name)
    return found
