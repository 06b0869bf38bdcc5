"""The names of one method, and expressions compiled against them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import LANGUAGES, Language, Text
from keelbook.expressions import nodes
from keelbook.expressions.dimensions import Analysis, Term, on_one_scale
from keelbook.expressions.nodes import Comparison, Condition, Expr, Given, Junction, shape
from keelbook.expressions.parse import is_name, parse_condition, parse_expression
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import ONE, Unit, convert, require_convertible
from keelbook.expressions.write import condition_text, to_text
from keelbook.record.model import Conversion
from keelbook.rules.model import Compare, Expression, Joined, Logic, Quantity, Table, Test
from keelbook.rules.subscripts import with_russian
from keelbook.rules.values import read_date


@dataclass
class Scope:
    constants: Mapping[str, float] = field(default_factory=dict)
    source_units: bool = False
    strict: bool = True
    """Whether a suspect ambiguity is refused. It is not in a book that has been issued."""
    readings: list[Text] = field(default_factory=list)
    """Of the ambiguities in the entry that is being compiled."""
    quantities: dict[str, Quantity] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    hoisted: list[tuple[Quantity, Expression]] = field(default_factory=list)
    """Columns made for the terms of sums such as ``sum(m*z)``, so that the book shows them."""
    _tests: dict[tuple[str, str, int, int], Test] = field(default_factory=dict, init=False)

    def declare(self, item: Quantity | Table) -> None:
        if not all(map(is_name, item.name.split("."))):
            raise KeelbookError(f'"{item.name}" cannot be a name; use letters, digits and _')
        if item.name in self.quantities or item.name in self.tables:
            raise KeelbookError(f'"{item.name}" is defined twice; rename one')
        if isinstance(item, Table):
            self.tables[item.name] = item
        else:
            item = replace(item, symbol=with_russian(item.symbol)) if item.label.ru else item
            printed_by_rule = item.table and self.table(item.table).constants is not None
            self.quantities[item.name] = item if printed_by_rule else self.in_own_units(item)

    def in_own_units(self, quantity: Quantity) -> Quantity:
        unit, default = quantity.source_unit, quantity.default
        if unit is None or not self.source_units:
            return quantity
        return replace(
            quantity,
            unit=unit,
            source_unit=None,
            replaced_unit=quantity.unit,
            decimals=None,
            default=convert(default, quantity.unit, unit) if isinstance(default, float) else None,
        )

    def table(self, name: str) -> Table:
        if name not in self.tables:
            raise KeelbookError(f'there is no table "{name}"' + hint(name, self.tables))
        return self.tables[name]

    def find(self, name: str, table: str = "") -> Quantity:
        """A bare name is a column of ``table``, else a value, else the one column so named."""
        for candidate in (f"{table}.{name}", name):
            if candidate in self.quantities:
                return self.quantities[candidate]
        columns = [
            self.quantities[key]
            for table in self.tables
            if (key := f"{table}.{name}") in self.quantities
        ]
        columns = [q for q in columns if not self.tables[q.table].constants] or columns
        if len(columns) > 1:
            raise KeelbookError(
                f'"{name}" may be {" or ".join(q.name for q in columns)}; say which'
            )
        if not columns:
            known = [q.name if "." in name else q.short for q in self.quantities.values()]
            raise KeelbookError(f'unknown name "{name}"' + hint(name, known))
        return columns[0]

    def table_of(self, texts: Iterable[str]) -> str:
        """The table whose rows these expressions run over, if they name a column."""
        names = [n.name for t in texts for n in nodes.operands(parse_expression(t)) if n.is_Symbol]
        return self._table_of(names, "")

    def _table_of(self, names: list[str], table: str) -> str:
        named = next((name.partition(".")[0] for name in names if "." in name), table)
        tables = {self.find(name, named).table for name in names} - {""}
        if len(tables) > 1:
            raise KeelbookError(f"the tables {' and '.join(sorted(tables))} cannot be mixed")
        return tables.pop() if tables else ""

    def resolve(self, node: Expr, table: str) -> Expr:
        match shape(node):
            case ("name", name):
                quantity = self.find(name, table)
                if quantity.table not in ("", table):
                    raise KeelbookError(
                        f'"{name}" is a column of {quantity.table}; use sum, min or max of it, '
                        f'or make this a row step with table = "{quantity.table}"'
                    )
                return nodes.symbol(quantity.name)
            case ("column", function, arguments):
                names = [n.name for a in arguments for n in nodes.operands(a) if n.is_Symbol]
                nested = sorted(symbol.name for symbol in node.free_symbols)
                own = self._table_of(names, table) or self._table_of(nested, table)
                if not own or (function in nodes.RUNNING and own != table):
                    where = "this step's table" if function in nodes.RUNNING else "a table"
                    raise KeelbookError(f"in {to_text(node)}, {function} needs a column of {where}")
                return nodes.call(function, *(self._column(a, own) for a in arguments))
        return nodes.rebuild(node, [self.resolve(child, table) for child in node.args])

    def _column(self, node: Expr, table: str) -> Expr:
        node = self.resolve(node, table)
        if node.is_Symbol and self.quantities[node.name].table:
            return node
        known = next((q for q, e in self.hoisted if e.written == node and q.table == table), None)
        if known is None:
            expression = self._number(node, None)
            name = f"{table}." + "_".join(["of", *re.findall(r"[^\W_]+", _short(to_text(node)))])
            while name in self.quantities:
                name += "_"
            symbol = Text(*(self._symbol(node, language) for language in LANGUAGES))
            known = Quantity(name=name, symbol=symbol, unit=expression.unit)
            self.declare(known)
            self.hoisted.append((known, expression))
        return nodes.symbol(known.name)

    def _symbol(self, node: Expr, language: Language) -> str:
        def display(name: re.Match[str]) -> str:
            quantity = self.quantities.get(name[0])
            return quantity.symbol(language) if quantity else name[0]

        text = re.sub(r"[^\W\d][\w.′″]*", display, to_text(node))
        return text.replace("**", "^").replace("*", "·").replace(" - ", " − ")

    def operand(self, node: Expr) -> Quantity:
        """What a name or a column function stands for."""
        if node.is_Symbol:
            return self.quantities[node.name]
        _, function, arguments = shape(node)
        if function in ("count", "row_number"):
            return Quantity(name=to_text(node))
        column = self.quantities[arguments[0].name]
        measured = self.quantities[arguments[-1].name]
        if function not in ("first", "last", "previous", "next") and measured.kind != "number":
            raise KeelbookError(f"in {to_text(node)}, {measured.short} is not a number")
        if function in ("sum", "running_sum") and column.unit.offset:
            raise KeelbookError(f"in {to_text(node)}, temperatures cannot be added")
        return column

    def expression(
        self,
        text: str,
        table: str = "",
        target: Quantity | None = None,
        *,
        empirical: bool = False,
        units: Mapping[str, str] | None = None,
    ) -> Expression:
        """The expression as a value of ``target``, or in the unit that it comes out in."""
        node = self.resolve(parse_expression(text), table)
        if (worded := self._worded(node)) or (target and target.kind != "number"):
            if worded is None or (target and target.kind == "number"):
                raise KeelbookError(f"{text} is not a {target.kind if target else 'number'}")
            return self._as_word_of(worded, target) if target else worded
        if units and not empirical:
            raise KeelbookError("units are for an empirical formula; add empirical = true")
        entering = {self.find(name, table).name: parse_unit(u) for name, u in (units or {}).items()}
        leaves = entering.get(target.name, target.declared_unit) if target else None
        return self._number(node, target.unit if target else None, empirical, entering, leaves)

    def argument(self, text: str, table: str = "") -> Expression:
        """A name or a constant, in its own unit: what one step may hand to another."""
        node = self.resolve(parse_expression(text), table)
        leaf = node.args[1] if shape(node)[0] == "neg" else node
        if not (node.is_Symbol or isinstance(leaf, nodes.Literal)):
            raise KeelbookError(f"pass a name or a constant, and make {text} a formula of its own")
        return self._worded(node) or self._compiled(self._analysis(node).term(node), None)

    def _worded(self, node: Expr) -> Expression | None:
        kind = shape(node)[0]
        if kind == "word":
            return Expression(written=node, plain=node, kind="text")
        if kind in ("name", "column") and self.operand(node).kind != "number":
            return replace(
                self._compiled(Term(node, node, ONE), None), kind=self.operand(node).kind
            )
        return None

    def _as_word_of(self, expression: Expression, quantity: Quantity) -> Expression:
        if quantity.kind == "solid" and expression.kind != "solid":
            raise KeelbookError(f"{quantity.short} is a solid, and gets a {expression.kind}")
        if isinstance(word := expression.written, nodes.Word):
            if quantity.kind == "date":
                word = nodes.Word(read_date(word.text))
                return Expression(written=word, plain=word, kind="date")
            if quantity.kind == "choice" and word.text not in quantity.choices:
                raise KeelbookError(
                    f"'{word.text}' is not a choice of {quantity.short}"
                    + hint(word.text, quantity.choices)
                )
        return expression

    def _analysis(
        self, *expressions: Expr, empirical: bool = False, result: Unit | None = None
    ) -> Analysis:
        units = {}
        for node in (operand for each in expressions for operand in nodes.operands(each)):
            quantity = self.operand(node)
            if quantity.kind != "number":
                raise KeelbookError(f"{quantity.short} is a {quantity.kind}, not a number")
            units[to_text(node)] = quantity.declared_unit if empirical else quantity.unit
        units = units if empirical else on_one_scale(units, expressions, result)
        return Analysis(units, empirical, self.constants, self.strict, self.readings)

    def _number(
        self,
        node: Expr,
        unit: Unit | None,
        empirical: bool = False,
        entering: Mapping[str, Unit] | None = None,
        leaves: Unit | None = None,
    ) -> Expression:
        analysis = self._analysis(node, empirical=empirical, result=unit)
        for name, other in (entering or {}).items():
            if name in analysis.units:
                require_convertible(analysis.units[name], other)
                analysis.units = {**analysis.units, name: other}
        if not empirical or unit is None or leaves in (None, unit):
            return self._compiled(analysis.result(node, unit), analysis)
        assert leaves is not None
        require_convertible(leaves, unit)
        term = analysis.convert(analysis.result(node, leaves), unit)
        return replace(self._compiled(term, analysis), leaves=leaves)

    def _compiled(self, term: Term, analysis: Analysis | None) -> Expression:
        operands = {to_text(node): node for node in nodes.operands(term.written)}
        names = [symbol.name for node in operands.values() for symbol in node.args or (node,)]
        conversions = dict.fromkeys(analysis.conversions if analysis else ())
        return Expression(
            written=term.written,
            plain=term.plain,
            unit=term.unit,
            operands=operands,
            units={
                key: analysis.units[key] if analysis else self.operand(node).unit
                for key, node in operands.items()
            },
            empirical=bool(analysis and analysis.empirical),
            conversions=tuple(
                Conversion(source=str(a), target=str(b), factor=a.factor(b)) for a, b in conversions
            ),
            names=tuple(dict.fromkeys(names)),
        )

    def test(self, text: str, table: str = "") -> Test:
        # A name that is declared later may change what the text means.
        key = text, table, len(self.quantities), len(self.tables)
        if key not in self._tests:
            logic, condition = self._logic(parse_condition(text), table)
            names = tuple(dict.fromkeys(_names(logic)))
            test = Test(logic, condition_text(condition), names)
            if self.readings:
                # Each entry that has it must be told of its ambiguity.
                return test
            self._tests[key] = test
        return self._tests[key]

    def optional_test(self, text: str, table: str = "") -> Test | None:
        return self.test(text, table) if text else None

    def _logic(self, condition: Condition, table: str) -> tuple[Logic, Condition]:
        match condition:
            case Junction(word, parts):
                logics, conditions = zip(*(self._logic(part, table) for part in parts), strict=True)
                return Joined(word, logics), Junction(word, conditions)
            case Given(name, wanted):
                given = Given(name if name in self.tables else self.find(name, table).name, wanted)
                return given, given
            case Comparison(left, sign, right):
                sides = [self.resolve(side, table) for side in (left, right)]
                a, b = self._sides(sides, sign)
                return Compare(a, sign, b), Comparison(a.written, sign, b.written)

    def _sides(self, sides: list[Expr], sign: str) -> list[Expression]:
        worded = [expression for side in sides if (expression := self._worded(side))]
        if worded:
            named = [self.operand(e.written) for e in worded if e.operands]
            ordered = sign not in ("==", "!=")
            if len(worded) < 2 or not named or (ordered and named[0].kind != "date"):
                raise KeelbookError(
                    f"cannot compare {' with '.join(map(to_text, sides))} by {sign}"
                )
            return [self._as_word_of(expression, named[0]) for expression in worded]
        joint = self._analysis(*sides)
        # A side that is one name keeps its unit, so the book shows the number it showed before.
        anchored = sorted(sides, key=lambda side: shape(side)[0] not in ("name", "column"))
        anchor = joint.alike([joint.term(side) for side in anchored])[0]
        unit = anchor.unit
        if shape(anchor.written)[0] not in ("name", "column", "number") and unit.dimension:
            unit = joint.result(anchor.written, None).unit
        analyses = [replace(joint, conversions=[], shafts=[], gives_energy=False) for _ in sides]
        return [
            self._compiled(analysis.convert(analysis.term(side), unit), analysis)
            for analysis, side in zip(analyses, sides, strict=True)
        ]


def _names(logic: Logic) -> list[str]:
    match logic:
        case Compare(left, _, right):
            return [*left.names, *right.names]
        case Joined(_, parts):
            return [name for part in parts for name in _names(part)]
        case Given(name):
            return [name]


def _short(text: str) -> str:
    return re.sub(r"[^\W\d]\w*\.", "", text)
