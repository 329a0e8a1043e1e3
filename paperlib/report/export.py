"""Results as CSV and LaTeX. A name from a user's file stays text in both."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.responses import Responses

Results = Responses | Mapping[Any, Responses]

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "\n": " ", "\r": " "}
    # After a line's end, these two would be taken for arguments of it.
    | {"[": "{[}", "*": "{*}"}
)


def by_state(results: Results) -> Mapping[Any, Responses]:
    """A panel's results by their value of `at`; any other result under None."""
    if isinstance(results, Responses):
        return {None: results}
    if not results or not all(at is None or isinstance(at, Real) for at in results):
        raise InputError(
            f"give one result, or a panel's by the value of its state; the keys are {list(results)}"
        )
    return results


def is_multiplier(result: Responses) -> bool:
    """A user's only variable may be called "multiplier" too."""
    record = result.diagnostics
    return result.variables == ("multiplier",) and ("spending" in record or "method" not in record)


def results_table(results: Results, level: float = 0.68) -> pd.DataFrame:
    """`variable, horizon, estimate, lower, upper`: less `variable` for a multiplier, and with
    `at` for a panel."""
    tables = []
    for at, result in by_state(results).items():
        table = result.to_frame(level)
        if is_multiplier(result):
            table = table.drop(columns="variable")
        # A method that can vary with a state records `at` even without one, and keeps the column.
        if at is not None or {"method", "at"} <= result.diagnostics.keys():
            table["at"] = np.nan if at is None else float(at)
        tables.append(table)
    return pd.concat(tables, ignore_index=True)


def to_csv(results: Results | pd.DataFrame, *, level: float = 0.68) -> str:
    """Results as the CSV text that the commands print, to ten digits.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.

    Args:
        results: One result, a dict of them by the value of a state, or any table, which is
            written without its index.
        level: The pointwise coverage of the bands, between 0 and 1.

    Returns:
        Text with the columns `variable,horizon,estimate,lower,upper`. A multiplier has no
        `variable`, and a panel adds `at`. Without bands, `lower` and `upper` are empty.

    Examples:
        >>> import paperlib as pl
        >>> print(pl.to_csv(pl.Responses(variables=("y",), estimate=[[1.0], [0.5]])))
        variable,horizon,estimate,lower,upper
        y,0,1,,
        y,1,0.5,,
    """
    table = results if isinstance(results, pd.DataFrame) else results_table(results, level)
    safe = table.apply(
        lambda column: column + 0.0 if column.dtype.kind == "f" else column.map(_inert)
    )
    return safe.rename(columns=_inert).to_csv(
        index=False, float_format="%.10g", lineterminator="\n"
    )


def to_latex(results: Results, *, level: float = 0.68, digits: int = 2) -> str:
    r"""Results as a LaTeX table: a row for each horizon, and each estimate beside its band.

    Args:
        results: One result, or a dict of them by the value of a state.
        level: The pointwise coverage of the bands, between 0 and 1.
        digits: Decimal places.

    Returns:
        A `tabular` environment, which needs the `booktabs` package. Names are set as plain text,
        each above its unit if it has one.

    Examples:
        A 95% normal band reaches 1.96 standard errors to each side.

        >>> import paperlib as pl
        >>> result = pl.Responses(variables=("y",), estimate=[[3.0]], standard_error=[[1.0]])
        >>> print(pl.to_latex(result, level=0.95).splitlines()[5])
        0 & $3.00$ $[1.04, 4.96]$ \\
    """
    table = results_table(results, level)
    names = table.get("variable", pd.Series("Multiplier", table.index))
    known = next(iter(by_state(results).values())).units
    units = [known.get(name, "") for name in table.get("variable", ["multiplier"] * len(table))]
    if "at" in table and table["at"].notna().any():
        names = names + table["at"].map(" at {:g}".format)

    def cell(estimate: float, lower: float, upper: float) -> str:
        if not np.isfinite(estimate):
            return "--"
        band = f" $[{lower:z.{digits}f}, {upper:z.{digits}f}]$"
        return f"${estimate:z.{digits}f}$" + band * bool(np.isfinite([lower, upper]).all())

    cells = pd.Series(map(cell, table.estimate, table.lower, table.upper), [table.horizon, names])
    wide = cells.unstack(fill_value="--")[list(names.unique())]
    rows = [" & ".join(map(str, row)) + r" \\" for row in wide.itertuples()]
    header = " & ".join(["Horizon", *(name.translate(_LATEX) for name in wide.columns)])
    headers = [header + r" \\"]
    if any(units):
        under = dict(zip(names, units, strict=True)).values()
        small = (unit and rf"{{\footnotesize {unit.translate(_LATEX)}}}" for unit in under)
        headers.append(" & ".join(["", *small]) + r" \\")
    note = rf"\multicolumn{{{wide.shape[1] + 1}}}{{l}}{{\footnotesize In brackets: "
    note += rf"{100 * level:g}\% pointwise bands.}} \\"
    lines = [
        r"% Needs \usepackage{booktabs}",
        rf"\begin{{tabular}}{{r{'c' * wide.shape[1]}}}",
        *(r"\toprule", *headers, r"\midrule", *rows, r"\bottomrule"),
        *[note] * bool(table.lower.notna().any()),
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def _inert(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value
