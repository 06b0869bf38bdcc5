"""Linear algebra on long tables, which hold a matrix as one row for each entry.

Rows and columns are numbered from 1.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.expressions.digits import as_typed
from keelbook.record.model import Residual
from keelbook.solvers.contract import Slot, Solver, Values

Array = NDArray[np.float64]

_WORST_CONDITION = 1e11
"""Beyond this, double precision no longer secures the four or five digits that a book prints."""
_RESIDUAL = 1e-10
_LARGEST_ORDER = 500
_NUMBERS = Slot(column=True)


def _order(value: float) -> int:
    if value != round(value) or not 1 <= value <= _LARGEST_ORDER:
        raise KeelbookError(
            f"a matrix has from 1 to {_LARGEST_ORDER} rows, and this one has {as_typed(value)}"
        )
    return round(value)


def _placed(rows: Array, columns: Array, entries: Array, order: int) -> Array:
    """The matrix, with NaN where the table has no entry."""
    if not len(rows) == len(columns) == len(entries):
        raise KeelbookError("the entries and their row and column numbers must be in one table")
    matrix = np.full((order, order), np.nan)
    for i, j, entry in zip(rows, columns, entries, strict=True):
        place = f"row {as_typed(i)}, column {as_typed(j)}"
        if not all(k == round(k) and 1 <= k <= order for k in (i, j)):
            raise KeelbookError(
                f"the matrix has an entry in {place}; number its rows and columns from 1 to {order}"
            )
        if not np.isnan(matrix[round(i) - 1, round(j) - 1]):
            raise KeelbookError(f"the matrix has two entries in {place}; remove one")
        matrix[round(i) - 1, round(j) - 1] = entry
    return matrix


def _scaled(matrix: Array) -> tuple[Array, Array, Array]:
    """The matrix with each row, then each column, divided by its largest entry; and the divisors.

    So the units in which an equation happens to be written do not make it look singular.
    """
    rows = np.abs(matrix).max(axis=1)
    if rows.all() and (columns := np.abs(matrix / rows[:, None]).max(axis=0)).all():
        scaled = matrix / rows[:, None] / columns
        spectrum = np.linalg.svd(scaled, compute_uv=False)
        if spectrum[0] < _WORST_CONDITION * spectrum[-1]:
            return scaled, rows, columns
    raise KeelbookError(
        "the matrix is singular, or too nearly so for a trustworthy solution; look for a row or "
        "a column that is empty, or that repeats or combines others"
    )


def _solved(matrix: Array, sides: Array) -> Array:
    scaled, rows, columns = _scaled(matrix)
    return np.asarray(np.linalg.solve(scaled, sides / rows[:, None]) / columns[:, None])


def _imbalance(matrix: Array, unknowns: Array, sides: Array) -> Residual:
    """Each equation is judged against the size of its own terms."""
    terms = np.abs(matrix) @ np.abs(unknowns) + np.abs(sides)
    # An equation whose terms all vanish holds only rounding noise from the others.
    noise = 1e-4 * np.outer(np.abs(matrix).max(axis=1), np.abs(unknowns).max(axis=0))
    scale = np.maximum(np.maximum(terms, noise), np.finfo(float).tiny)
    return Residual(
        label=Text("largest relative residual", "наибольшая относительная невязка"),
        value=float((np.abs(matrix @ unknowns - sides) / scale).max()),
        limit=_RESIDUAL,
    )


def _system(given: Values) -> tuple[Array, Array]:
    matrix = _placed(given["i"], given["j"], given["a"], _order(len(given["b"])))
    return np.nan_to_num(matrix), np.asarray(given["b"], dtype=float)[:, None]


def _system_residuals(given: Values, found: Values) -> list[Residual]:
    matrix, sides = _system(given)
    return [_imbalance(matrix, np.asarray(found["x"], dtype=float)[:, None], sides)]


system = Solver(
    description=Text(
        "A system of linear equations, one for each row of the matrix, solved by Gaussian "
        "elimination with pivoting. The sum runs over the columns.",
        "Система линейных уравнений, по одному на каждую строку матрицы, решённая методом Гаусса "
        "с выбором главного элемента. Суммирование ведётся по столбцам.",
    ),
    equations=("sum(a*x) == b",),
    takes={
        "i": _NUMBERS,
        "j": _NUMBERS,
        "a": Slot(None, column=True),
        "b": Slot(None, column=True),
    },
    gives={"x": Slot("{b}/{a}", column=True)},
    solve=lambda given: {"x": _solved(*_system(given))[:, 0]},
    residuals=_system_residuals,
)
"""Row k of the table of ``b`` is equation k and unknown k. An entry that is not listed is zero."""


def _mirrored(given: Values, order: int) -> Array:
    matrix = _placed(given["i"], given["j"], given["a"], order)
    for i, j in np.argwhere(np.abs(matrix - matrix.T) > 1e-9 * np.abs(matrix)):
        raise KeelbookError(
            f"the matrix must be symmetric, but row {i + 1}, column {j + 1} differs from "
            f"row {j + 1}, column {i + 1}; give only one of the two"
        )
    for k in np.flatnonzero(np.isnan(np.diag(matrix))):
        raise KeelbookError(
            f"the matrix has no entry in row {k + 1}, column {k + 1}; "
            f"give each of its {order} diagonal entries"
        )
    matrix = np.nan_to_num(np.where(np.isnan(matrix), matrix.T, matrix))
    spectrum = np.linalg.eigvalsh(matrix)
    if spectrum[0] < -1e-9 * abs(spectrum[-1]):
        raise KeelbookError(
            "the matrix is not that of an elastic structure, since some load would do negative "
            "work on it; check the signs and the decimal points of its entries"
        )
    return matrix


def _long(matrix: Array) -> Values:
    rows, columns = np.indices(matrix.shape) + 1.0
    return {"row": rows.ravel(), "column": columns.ravel(), "entry": matrix.ravel()}


def _bordered(given: Values) -> Values:
    size, order = _order(given["size"]), _order(given["order"])
    if size < order:
        raise KeelbookError(f"a matrix of {order} rows does not fit into one of {size}")
    return _long(np.pad(_mirrored(given, order), (0, size - order)))


def _misplaced(expected: Values, found: Values, names: tuple[str, ...]) -> Residual:
    wrong = sum(
        np.count_nonzero(~np.isclose(found[name], expected[name], rtol=1e-12, atol=0))
        if len(found[name]) == len(expected[name])
        else len(expected[name])
        for name in names
        if name in found
    )
    label = Text("number of misplaced entries", "число неверно размещённых элементов")
    return Residual(label=label, value=float(wrong), limit=0.0)


symmetric = Solver(
    description=Text(
        "The symmetric matrix is written out in full and bordered with zeros to the size of the "
        "system. An entry given on neither side of the diagonal is zero.",
        "Симметричная матрица записывается полностью и окаймляется нулями до порядка системы. "
        "Элемент, не заданный ни по одну сторону от диагонали, равен нулю.",
    ),
    equations=("entry == a",),
    takes={
        "i": _NUMBERS,
        "j": _NUMBERS,
        "a": Slot(None, column=True),
        "order": Slot(),
        "size": Slot(),
    },
    gives={"row": _NUMBERS, "column": _NUMBERS, "entry": Slot("{a}", column=True)},
    solve=_bordered,
    residuals=lambda given, found: [
        _misplaced(_bordered(given), found, ("row", "column", "entry"))
    ],
)
"""For a flexibility or stiffness matrix, given by a triangle or by its diagonal alone."""


def _square(given: Values) -> Array:
    return _mirrored(given, _order(np.ceil(np.max([*given["i"], *given["j"]], initial=0))))


def _inverted(given: Values) -> Values:
    matrix = _square(given)
    return _long(_solved(matrix, np.eye(len(matrix))))


def _inverse_residuals(given: Values, found: Values) -> list[Residual]:
    matrix = _square(given)
    residuals = [_misplaced(_long(matrix), found, ("row", "column"))]
    if "entry" in found:
        if len(found["entry"]) != matrix.size:
            raise KeelbookError(f"the inverse must have {matrix.size} entries")
        entries = np.reshape(found["entry"], matrix.shape)
        residuals.append(_imbalance(matrix, entries, np.eye(len(matrix))))
    return residuals


inverse = Solver(
    description=Text(
        "The inverse of a symmetric matrix, by Gaussian elimination with pivoting. A row of the "
        "one times a column of the other is 1 if their numbers agree, and otherwise 0.",
        "Обращение симметричной матрицы методом Гаусса с выбором главного элемента. Произведение "
        "строки одной матрицы на столбец другой равно 1 при совпадении номеров, иначе 0.",
    ),
    equations=("sum(a*entry) == 1",),
    takes={"i": _NUMBERS, "j": _NUMBERS, "a": Slot(None, column=True)},
    gives={"row": _NUMBERS, "column": _NUMBERS, "entry": Slot("1/{a}", column=True)},
    solve=_inverted,
    residuals=_inverse_residuals,
)
