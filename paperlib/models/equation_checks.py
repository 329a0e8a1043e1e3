"""Reading a user's equations, and refusing those that cannot determine the variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import casadi as ca
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from paperlib.core.errors import InputError
from paperlib.models.symbols import Layout


def read_equations(written: Any, layout: Layout) -> tuple[list[str], list[ca.SX], list[ca.SX]]:
    """Names and sides of the scalar equations."""
    if written is None:
        raise InputError("the equations function must yield (name, left == right) pairs")
    names, left, right = [], [], []
    for item in written.items() if isinstance(written, Mapping) else written:
        if not (isinstance(item, tuple) and len(item) == 2):
            raise InputError(f"an equation is a pair (name, left == right), not {item!r}")
        name, equation = item
        rows = equation.elements() if isinstance(equation, ca.SX) else None
        if rows is None or not all(row.is_op(ca.OP_EQ) for row in rows):
            raise InputError(
                f"equation {name!r} must have the form left == right, with sides that differ"
            )
        if min(equation.shape) > 1:
            raise InputError(f"equation {name!r} is a {equation.shape} matrix; write its columns")
        names += _row_names(name, len(rows), layout)
        left += [row.dep(0) for row in rows]
        right += [row.dep(1) for row in rows]
    if repeated := [name for name, times in Counter(names).items() if times > 1]:
        raise InputError(f"two equations are named {repeated[0]!r}")
    return names, left, right


def _row_names(name: str | Sequence[str], rows: int, layout: Layout) -> list[str]:
    if not isinstance(name, str):
        if len(name) != rows:
            raise InputError(f"{len(name)} names for {rows} equations: {list(name)}")
        return list(name)
    if rows == 1:
        return [name]
    fitting = {tuple(labels) for labels in layout.labels.values() if len(labels) == rows}
    return [f"{name}[{label}]" for label in (fitting.pop() if len(fitting) == 1 else range(rows))]


def require_square(equations: Sequence[str], variables: Sequence[str], used: set[int]) -> None:
    unused = [name for position, name in enumerate(variables) if position not in used]
    hint = f"no equation contains {_listed(unused)}" if unused else ""
    if len(equations) != len(variables):
        raise InputError(
            f"the model has {len(equations)} equations ({_listed(equations)}) for "
            f"{len(variables)} variables ({_listed(variables)})" + (f"; {hint}" if hint else "")
        )
    if unused or not variables:
        raise InputError(hint or "the model has no variables")


def require_structural_rank(
    residuals: ca.SX, dated: Sequence[ca.SX], equations: Sequence[str], variables: Sequence[str]
) -> None:
    """Refuse a model in which some equations have too few variables between them."""
    lag, now, lead = (ca.jacobian_sparsity(residuals, y) for y in dated)
    pattern = sparse.csr_array(ca.DM(lag + now + lead, 1).sparse())
    if overdetermined := [equations[row] for row in _overdetermined_rows(pattern)]:
        underdetermined = [variables[column] for column in _overdetermined_rows(pattern.T.tocsr())]
        raise InputError(
            f"the equations {_listed(overdetermined)} have too few variables between them, "
            f"and too few equations are left for {_listed(underdetermined)}"
        )


def _overdetermined_rows(pattern: sparse.csr_array) -> list[int]:
    """The rows that some maximum matching with the columns leaves out (Dulmage-Mendelsohn)."""
    partner = maximum_bipartite_matching(pattern, perm_type="row")
    found = set(range(pattern.shape[0])) - set(partner.tolist())
    frontier = found
    while frontier:
        frontier = set(partner[pattern[sorted(frontier)].indices].tolist()) - found
        found = found | frontier
    return sorted(found)


def _listed(names: Sequence[str], limit: int = 12) -> str:
    return ", ".join(map(repr, names[:limit])) + (", ..." if len(names) > limit else "")
