"""The one look of every figure."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

# Okabe and Ito's palette, which the colour-blind can tell apart. Lines differ in dashes too.
BLUE, VERMILION, GREEN = "#0072B2", "#D55E00", "#009E73"
PURPLE, ORANGE, SKY = "#CC79A7", "#E69F00", "#56B4E9"
INK, GREY, PALE = "#222222", "#767676", "#E6E6E6"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK, GREY)
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (7, 2)), (0, (1, 3)), (0, (3, 3)))
# Inches. At this width 9-point type is still legible in the book's text column.
WIDTH = 8.0

STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.labelsize": 9,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "figure.constrained_layout.use": True,
    "figure.facecolor": "white",
    "figure.figsize": (WIDTH, 3.6),
    "font.size": 9,
    "grid.color": PALE,
    "grid.linewidth": 0.5,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.7,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "savefig.dpi": 150,
    "text.color": INK,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
}


def use_style() -> None:
    """Apply the style to every later figure. `mpl.rc_context(STYLE)` does so for one block."""
    mpl.rcParams.update(STYLE)


def literal(text: object) -> str:
    """`text` as Matplotlib must be given it, so that dollar signs do not start mathematics."""
    return str(text).replace("$", r"\$")
