"""One simulated data set, and ways to save cells and read them back."""

import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from paperlib.user_data.reader import read_series


@pytest.fixture
def clean():
    quarters = pd.period_range("1990Q1", periods=16, freq="Q", name="date")
    steps = np.random.default_rng(0).normal(size=(16, 2)).cumsum(axis=0)
    return pd.DataFrame((steps * 5 + [200, 900]).round(2), quarters, ["g", "y"])


@pytest.fixture
def save(tmp_path):
    """Saves text, a DataFrame or rows as CSV, and a dictionary of rows as a workbook."""

    def save(content, name="data"):
        if isinstance(content, dict):
            book = openpyxl.Workbook(write_only=True)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append([None if cell == "" else cell for cell in row])
            book.save(path := tmp_path / f"{name}.xlsx")
            return path
        if isinstance(content, pd.DataFrame):
            content = content.to_csv(index=False)
        elif not isinstance(content, str):
            csv.writer(stream := io.StringIO(), lineterminator="\n").writerows(content)
            content = stream.getvalue()
        (path := tmp_path / f"{name}.csv").write_text(content, encoding="utf-8")
        return path

    return save


@pytest.fixture
def read(save):
    return lambda content, columns=("g", "y"), **options: read_series(
        save(content), columns, **options
    )


@pytest.fixture
def same(clean):
    def same(frame, expected=clean):
        frame = frame.dropna(how="all")
        assert list(map(str, frame.index)) == list(map(str, expected.index))
        np.testing.assert_allclose(frame.to_numpy(), expected.to_numpy(), rtol=1e-6)

    return same
