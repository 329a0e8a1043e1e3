"""The numbers that an executed page shows, by the name of each output."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator
from html import unescape
from typing import Any

from paperlib.notebooks.records import KEY, record_of

# A float is a value before rounding, a string a number known only as printed, and None is missing.
Number = float | str | None
# An output's parts: "cells" for a table, "text" for its words, and those of `drawn_numbers`.
Output = dict[str, list[Number]]

_NUMBER = re.compile(r"(?:(?<![\w.])[-−])?\d+(?:,\d{3}(?!\d))*(?:\.\d+)?(?:e[-+]?\d+)?")
_NAME_LENGTH = 60


def shown_text(output: Any) -> str:
    """An output as a reader sees it, without markup or images."""
    data = output.get("data", {})
    if "text/html" in data:
        html = re.sub(r"<style.*?</style>", "", data["text/html"], flags=re.DOTALL)
        cells = re.sub(r"</t[dh]>", " | ", re.sub(r"</thead>|</figcaption>", "\n", html))
        return unescape(re.sub(r"<[^>]*>", "", cells))
    if "image/png" in data:
        return ""
    return output.get("text") or data.get("text/markdown") or data.get("text/plain", "")


def without_numbers(text: str) -> str:
    """`text` on one line, with # for each number."""
    return " ".join(_NUMBER.sub("#", text).split())


def shown_outputs(notebook: Any) -> Iterator[tuple[str, Output, Any]]:
    """Each output that holds numbers: its name, its numbers, and its cell.

    The name is the paper's for an exhibit, or else the first words. Cells that show timings opt
    out by the tag that nbval reads.
    """
    uses: dict[str, int] = defaultdict(int)
    for cell in notebook.cells:
        if "nbval-ignore-output" in cell.metadata.get("tags", []):
            continue
        for name, parts in _cell_outputs(cell):
            if parts := {part: numbers for part, numbers in parts.items() if numbers}:
                uses[name] += 1
                yield name + f" ({uses[name]})" * (uses[name] > 1), parts, cell


def _cell_outputs(cell: Any) -> Iterator[tuple[str, Output]]:
    behind: dict[str, deque[float]] = defaultdict(deque)
    for text, value in cell.metadata.get(KEY, {}).get("unrounded", []):
        behind[next(_written(text), "")].append(value)
    outputs = cell.get("outputs", [])
    # A stream arrives in pieces whose breaks vary from run to run.
    printed = "".join(out.text for out in outputs if out.get("name") == "stdout")
    for output in [{"text": printed}, *(out for out in outputs if "data" in out)]:
        record = record_of(output)
        if record.get("kind") == "listing":
            continue
        text = shown_text(output)
        if "caption" in record:
            text = f"{record['caption']} {record.get('words', '')}"
        numbers = [behind[one].popleft() if behind[one] else one for one in _written(text)]
        parts = {"cells": record.get("cells", []), **record.get("drawn", {}), "text": numbers}
        name = record.get("exhibit") or without_numbers(text)[:_NAME_LENGTH].strip()
        yield name, {part: list(map(_shortened, values)) for part, values in parts.items()}


def _written(text: str) -> Iterator[str]:
    return (one.replace("−", "-").replace(",", "") for one in _NUMBER.findall(text))


def _shortened(number: Number) -> Number:
    return float(f"{number:.6g}") if isinstance(number, float) else number
