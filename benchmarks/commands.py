"""How the commands grow with a user's rows and draws, from reading the file to the table."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Growth, measure_growth
from paperlib import estimate_multiplier, read_series, to_csv


def write(folder: str, rows: int) -> Path:
    """A simulated file; 100 rows a unit, for the panel."""
    shock, other, noise = np.random.default_rng(0).standard_normal((3, rows))
    table = pd.DataFrame({"g": shock, "y": shock / 2 + other}).ewm(alpha=0.3).mean()
    table = table.assign(z=shock + noise, unit=np.arange(rows) // 100)
    table.index = pd.period_range("1900Q1", periods=rows, freq="Q", name="date")
    table.to_csv(path := Path(folder, f"{rows}.csv"))
    return path


def command(path: Path, method: str, draws: int) -> str:
    unit, instrument = ("unit", None) if method == "panel" else (None, "z")
    result = estimate_multiplier(
        read_series(path, ["g", "y", "z"], unit=unit),
        method=method,
        variables=["g", "y"],
        spending="g",
        output="y",
        instrument=instrument,
        unit=unit,
        draws=draws,
    )
    return to_csv(result)


def growth() -> list[Growth]:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        short, long = write(folder, 500), write(folder, 5_000)
        for method in ("cholesky", "proxy", "bvar", "lp", "panel"):
            work, base = f"paperlib multiplier, {method}", partial(command, short, method, 1_000)
            larger = {
                "500 to 5,000 rows": partial(command, long, method, 1_000),
                "1,000 to 10,000 draws": partial(command, short, method, 10_000),
            }
            rows += [measure_growth(work, change, base, run) for change, run in larger.items()]
    return rows


if __name__ == "__main__":
    print(*growth(), sep="\n")
