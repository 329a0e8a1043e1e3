"""Simulated stand-ins, on which the book runs where an outside source cannot be had."""

import numpy as np
import pandas as pd

from paperlib.core.files import bundled, replacing


def write_stand_in(table: pd.DataFrame, paper: str, name: str) -> None:
    """Save simulated series as `data/stand_in/<paper>/<name>.csv`, marked as simulated."""
    target = bundled("stand_in", paper, f"{name}.csv")
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.write("# Simulated stand-in. These are not observations.\n")
        table.to_csv(file, float_format="%.6g", lineterminator="\n")


def read_stand_in(paper: str, name: str, *, frequency: str | None = None) -> pd.DataFrame:
    """What `write_stand_in` saved. With `frequency`, such as "Q", the first column is dates."""
    table = pd.read_csv(bundled("stand_in", paper, f"{name}.csv"), skiprows=1, index_col=0)
    if frequency is not None:
        table.index = pd.PeriodIndex(np.asarray(table.index, dtype=str), freq=frequency)
    return table
