"""What a page says about its own outputs. Records travel in the outputs' metadata, so the
scorecard and the list of exhibits come from what was in fact drawn."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KEY = "paperlib"


def record_of(output: Any) -> dict[str, Any]:
    """An output's record; empty if a `Page` did not make it."""
    return output.get("metadata", {}).get(KEY, {})


def records(notebook: Any, kind: str) -> Iterator[dict[str, Any]]:
    """An executed notebook's records of one kind, such as "exhibit", "scores" or "ladder"."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if record_of(output).get("kind") == kind:
                yield record_of(output)


def headline_exhibits(notebook: Any) -> list[str]:
    """The HTML of the exhibits in cells tagged "headline", which the front page repeats."""
    return [
        output.data["text/html"]
        for cell in notebook.cells
        if "headline" in cell.metadata.get("tags", [])
        for output in cell.outputs
        if record_of(output).get("kind") == "exhibit"
    ]


def drawn_numbers(figure: "Figure") -> dict[str, list[float]]:
    """A `digest` of each panel's lines, shapes, bars and colours: a few numbers that move if any
    point changes its size, sign or place."""
    found = {}
    for position, axes in enumerate(figure.axes, start=1):
        for kind, parts in _coordinates(axes).items():
            flat: list[Any] = [
                np.ma.masked_invalid(np.ma.asarray(part, float)).ravel() for part in parts
            ]
            if sum(part.size for part in flat):
                found[f"panel {position}, {kind}"] = digest(np.ma.concatenate(flat).filled(0))
    return found


def digest(values: np.ndarray) -> list[float]:
    """The mean size, the mean, the trend, and two sums with weights that oscillate ever faster.

    The mean tells the sign, and the trend the direction. The last two weights are a cosine and a
    sine, so that no point has a small weight in both.
    """
    count = len(values)
    phase = np.sqrt(2) * np.arange(count) ** 2.0 % (2 * np.pi)
    means = np.array([np.abs(values), values, values * np.linspace(-1, 1, count)]).mean(axis=1)
    waves = np.array([np.cos(phase), np.sin(phase)]) @ values / np.sqrt(count)
    return [*map(float, means), *map(float, waves)]


def _coordinates(axes: Any) -> dict[str, list[Any]]:
    from matplotlib.patches import Polygon, Rectangle

    points = {
        "lines": [line.get_xydata() for line in axes.lines],
        "shapes": [
            part
            for group in axes.collections
            for part in (group.get_offsets(), *(path.vertices for path in group.get_paths()))
        ],
        "bars": [
            patch.get_patch_transform().transform(patch.get_path().vertices)
            for patch in axes.patches
            if isinstance(patch, Rectangle | Polygon)
        ],
    }
    coloured = (artist.get_array() for artist in [*axes.images, *axes.collections])
    return {
        f"{axis} of {kind}": [part[:, column] for part in parts]
        for kind, parts in points.items()
        for column, axis in enumerate("xy")
    } | {"colours": [values for values in coloured if values is not None]}
