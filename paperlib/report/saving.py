"""A figure that looks the same in every kind of file."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, FillBetweenPolyCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import AbstractPathEffect

from paperlib.core.arrays import Array
from paperlib.report.style import STYLE

# Pillow's own settings blur thin coloured lines in a JPEG, and leave a TIFF uncompressed.
_JPEG: dict[str, Any] = {"quality": 95, "subsampling": 0}
_TIFF: dict[str, Any] = {"compression": "tiff_lzw"}
_PILLOW = {"jpg": _JPEG, "jpeg": _JPEG, "tif": _TIFF, "tiff": _TIFF}
_UNDER_THE_GRID = 0.4


class PrintableFigure(Figure):
    """Its `savefig` embeds TrueType fonts, which journals ask for, and keeps bands pale in EPS."""

    def savefig(self, fname: Any, **options: Any) -> None:
        suffix = Path(fname).suffix[1:] if isinstance(fname, str | Path) else ""
        kind = (options.get("format") or suffix or mpl.rcParams["savefig.format"]).lower()
        if kind in _PILLOW:
            options["pil_kwargs"] = _PILLOW[kind] | (options.get("pil_kwargs") or {})
        with ExitStack() as stack:
            # Ticks are made, and fonts embedded, only when the figure is drawn.
            stack.enter_context(
                mpl.rc_context(STYLE | {"savefig.dpi": mpl.rcParams["savefig.dpi"]})
            )
            if kind in ("eps", "ps"):
                stack.enter_context(_without_transparency(self))
            super().savefig(fname, **options)


@contextmanager
def _without_transparency(figure: Figure) -> Iterator[None]:
    """PostScript has none, so paint for a while with the colours that it would give."""
    with ExitStack() as undo:
        for artist in figure.findobj(lambda one: isinstance(one, Collection | Line2D | Patch)):
            if not artist.get_path_effects():
                artist.set_path_effects([_OnWhite()])
                undo.callback(artist.set_path_effects, [])
        for axes in figure.axes:
            if bands := _bands_of(axes):
                mixed = _mixed(bands)
                axes.add_collection(mixed, autolim=False)
                undo.callback(mixed.remove)
                for band in bands:
                    band.set_visible(False)
                    undo.callback(band.set_visible, True)
        yield


class _OnWhite(AbstractPathEffect):
    """Draws a translucent shape in the colour that it has on white paper."""

    def draw_path(
        self, renderer: Any, gc: Any, tpath: Any, affine: Any, rgbFace: Any = None
    ) -> None:
        def on_white(colour: Any) -> tuple[float, ...]:
            *parts, alpha = mpl.colors.to_rgba(colour, gc.get_alpha() if forced else None)
            return (*(1 - alpha * (1 - part) for part in parts), float(alpha > 0))

        forced = gc.get_forced_alpha()
        opaque = renderer.new_gc()
        opaque.copy_properties(gc)
        opaque.set_alpha(None)
        opaque.set_foreground(on_white(gc.get_rgb()))
        renderer.draw_path(opaque, tpath, affine, None if rgbFace is None else on_white(rgbFace))


def _bands_of(axes: Axes) -> list[Any]:
    """The plain translucent bands, whose edges are straight between their points."""
    bands: list[Any] = [
        one for one in axes.collections if isinstance(one, FillBetweenPolyCollection)
    ]
    return [
        band
        for band in bands
        if (band.t_direction, axes.get_xscale(), axes.get_yscale()) == ("x", "linear", "linear")
        and band.get_transform() == axes.transData
        and band.get_visible()
        and 0 < (band.get_alpha() or 1) < 1
        and not (band.get_hatch() or np.any(band.get_linewidth()))
        and any(np.ptp(np.asarray(path.vertices)[:, 0]) for path in band.get_paths())
    ]


def _mixed(bands: list[Any]) -> PolyCollection:
    """The bands cut along each other's edges, each piece in the colour of all that cover it."""
    stretches = [(band, path.vertices) for band in bands for path in band.get_paths()]
    x, edges = _edges([outline for _, outline in stretches])
    ordered = np.sort(edges.reshape(-1, len(x)), axis=0)
    centres = _halfway(_halfway(ordered).T).T
    colours = np.ones((*centres.shape, 3))
    for (band, _), own in zip(stretches, _halfway(np.sort(edges, axis=1)), strict=True):
        *colour, alpha = band.get_facecolor()[0]
        covered = (own[0] < centres) & (centres < own[1])
        colours[covered] += alpha * (np.array(colour) - colours[covered])

    pieces, fills = [], []
    for (lower, upper), strip in zip(pairwise(ordered), colours, strict=True):
        changes = np.flatnonzero(np.diff(strip, axis=0).any(axis=1)) + 1
        for start, end in pairwise([0, *changes, len(strip)]):
            if (strip[start] < 1).any():
                run = slice(start, end + 1)
                pieces.append([*_corners(x[run], lower[run]), *_corners(x[run], upper[run])[::-1]])
                fills.append(strip[start])
    # A hairline of its own colour closes the seams that viewers draw between pieces.
    return PolyCollection(
        pieces, facecolors=fills, edgecolors=fills, linewidths=0.25, zorder=_UNDER_THE_GRID
    )


def _edges(outlines: list[Array]) -> tuple[Array, Array]:
    """Every x at which an edge bends or meets another, and the edges there: (band, side, x)."""
    step = 1e-6 * np.ptp(np.concatenate(outlines)[:, 0])
    sides = []
    for outline in outlines:
        # An outline has a corner, one side, a corner, the other side backwards, and its start.
        count = (len(outline) - 3) // 2
        one, other = outline[1 : count + 1], outline[-2 : count + 1 : -1]
        order = one[:, 0].argsort()
        # Beyond its ends, a band goes on with no width.
        first, last = one[order[0]] - [step, 0], one[order[-1]] + [step, 0]
        sides += [np.vstack([first, side[order], last]) for side in (one, other)]

    def heights(x: Array) -> Array:
        return np.array([np.interp(x, *side.T) for side in sides])

    bends = np.unique(np.concatenate(sides)[:, 0])
    places = [bends]
    at_bends = heights(bends)
    for count, side in enumerate(at_bends):
        gaps = side - at_bends[:count]
        before, after = gaps[:, :-1], gaps[:, 1:]
        crossing = before * after < 0
        share, left = before[crossing] / (before - after)[crossing], crossing.nonzero()[1]
        places.append(bends[left] + share * np.diff(bends)[left])
    x = np.unique(np.concatenate(places))
    return x, heights(x).reshape(len(outlines), 2, -1)


def _halfway(values: Array) -> Array:
    return (values[..., :-1] + values[..., 1:]) / 2


def _corners(x: Array, y: Array) -> Array:
    """A line's ends, and the points at which it bends."""
    slopes = np.diff(y) / np.diff(x)
    bends = ~np.isclose(slopes[:-1], slopes[1:], rtol=1e-6, atol=0)
    return np.column_stack([x, y])[np.r_[True, bends, True]]
