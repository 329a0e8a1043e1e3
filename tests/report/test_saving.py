"""Every kind of file shows the same figure."""

import io
import re

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image
from scipy.ndimage import morphological_gradient

from paperlib import Responses, plot_estimates, to_latex
from paperlib.report.plots import panels
from paperlib.report.saving import _without_transparency
from paperlib.report.style import BLUE, COLOURS

UNITS = {"g": "Percent", "y": "Log points"}
RESULT = Responses(variables=("g", "y", "r"), estimate=np.ones((2, 3)), units=UNITS)


@pytest.fixture
def bands():
    """Three bands that cross, one with a gap and one that starts late, and a line over them."""
    figure, (axes,) = panels(height=1.5)
    axes.set_axis_off()
    x = np.arange(9.0)
    for shift, colour in enumerate(COLOURS[:3]):
        path = np.where(x == [-1, 4, 0][shift], np.nan, np.sin(x + 2 * shift))
        axes.fill_between(x, path - 0.8, path + 0.8, color=colour, alpha=0.16, linewidth=0)
    axes.plot(x, np.sin(x), color=BLUE)
    return figure


def pixels(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.array(canvas.buffer_rgba(), dtype=int)[..., :3]


def test_opaque_pieces_look_like_translucent_bands_and_leave_no_trace(bands):
    translucent = pixels(bands)
    # Edges are smoothed differently, so compare the pixels that are like their neighbours.
    inside = (morphological_gradient(translucent, size=(5, 5, 1)) == 0).all(axis=-1)
    assert len(np.unique(translucent[inside], axis=0)) >= 7
    with rc_context({"patch.antialiased": False}), _without_transparency(bands):
        np.testing.assert_allclose(pixels(bands)[inside], translucent[inside], atol=3)
    np.testing.assert_array_equal(pixels(bands), translucent)


def test_eps_has_pale_bands_and_no_type_3_font(bands, tmp_path, caplog):
    bands.text(0, 0, "Percent")
    bands.axes[0].scatter([1], [1], color="black", alpha=0.25, linewidths=0)
    bands.savefig(path := tmp_path / "figure.EPS")
    text = path.read_text("latin-1")
    colours = re.findall(r"(\S+) (\S+) (\S+) setrgbcolor", text)
    pale_blue = 1 - 0.16 * (1 - np.array([0x00, 0x72, 0xB2]) / 255)
    assert np.abs(np.array(colours, float) - pale_blue).max(axis=1).min() < 0.002
    assert "0.75 setgray" in text
    assert set(re.findall(r"/FontType (\d+)", text)) == {"42"}
    assert "transparency" not in caplog.text


def test_pdf_has_no_type_3_font(bands):
    bands.text(0, 0, "Percent")
    bands.savefig(stream := io.BytesIO(), format="pdf")
    assert b"/FontFile2" in stream.getvalue() and b"/Type3" not in stream.getvalue()


@pytest.mark.parametrize("kind", ["png", "jpg", "tif"])
def test_pictures_show_what_was_drawn(bands, tmp_path, kind):
    bands.savefig(path := tmp_path / f"figure.{kind}", dpi=bands.dpi)
    with Image.open(path) as picture:
        saved = np.array(picture.convert("RGB"), dtype=int)
    assert (np.abs(saved - pixels(bands)).max(axis=-1) > 12).mean() < 0.005
    assert path.stat().st_size < saved.size / 2


def test_figures_and_tables_state_the_units():
    labels = [axes.get_ylabel() for axes in plot_estimates(RESULT).axes]
    assert labels == ["Percent", "Log points", "The series' own units"]
    units = to_latex({40: RESULT, 90: RESULT}).splitlines()[4]
    assert units == 2 * r" & {\footnotesize Percent} & {\footnotesize Log points} & " + r" \\"


def test_the_band_of_a_single_horizon_has_a_width():
    impact = Responses(variables=("y",), estimate=[[3.0]], standard_error=[[1.0]])
    (bar,) = plot_estimates(impact, level=0.95).axes[0].collections
    np.testing.assert_allclose(bar.get_segments()[0][:, 1], [1.04, 4.96], atol=0.01)
    assert bar.get_linewidth()[0] > 0
