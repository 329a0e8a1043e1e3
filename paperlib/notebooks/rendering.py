"""Figures, captions and notices as HTML that JupyterLab and the book both show."""

import base64
import io
import re
import sys
from html import escape
from inspect import cleandoc

from markdown_it import MarkdownIt
from matplotlib.figure import Figure
from mdit_py_plugins.dollarmath import dollarmath_plugin

from paperlib.report.style import VERMILION

INLINE_IMAGE = re.compile(r'<img src="data:image/png;base64,([^"]+)"([^>]*)>')
_REMARKS = re.compile(r'(?: <em class="remark">[^<]*</em>)*</figcaption>')
_PIXELS_AN_INCH = 100
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).use(
    dollarmath_plugin, allow_space=False, renderer=lambda math, _: rf"\({escape(math)}\)"
)


def figure_html(figure: Figure, *, alt: str, stamp: str) -> str:
    """An `<img>` that holds the figure. `stamp` is drawn on it, so that a copy carries it too."""
    if stamp:
        figure.text(1, 1, f"{stamp} ", ha="right", va="bottom", color=VERMILION, weight="bold")
    image = io.BytesIO()
    figure.savefig(
        image,
        format="png",
        bbox_inches="tight" if stamp else None,
        pil_kwargs={"compress_level": 4},
    )
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Or Jupyter would show it a second time.
    width = round(figure.get_figwidth() * _PIXELS_AN_INCH)
    encoded = base64.b64encode(image.getvalue()).decode()
    return f'<img src="data:image/png;base64,{encoded}" alt="{escape(alt)}" width="{width}">'


def png_in(html: str) -> bytes:
    """The image that `figure_html` put in `html`; empty if there is none."""
    found = INLINE_IMAGE.search(html)
    return base64.b64decode(found[1]) if found else b""


def with_image(html: str, image: bytes, *, remark: str) -> str:
    """An exhibit with another PNG, and with `remark` in place of those on the former one."""
    encoded = base64.b64encode(image).decode()
    html = INLINE_IMAGE.sub(lambda found: found[0].replace(found[1], encoded), html)
    return _REMARKS.sub(lambda _: f' <em class="remark">{escape(remark)}</em></figcaption>', html)


def exhibit_html(
    body: str, *, name: str | None, caption: str, remarks: list[str], above: bool
) -> str:
    """A figure or table with its caption, which is Markdown and may hold $mathematics$."""
    lead = f"<strong>{escape(name)}.</strong> " if name else ""
    tail = "".join(f' <em class="remark">{escape(remark)}</em>' for remark in remarks)
    text = (
        f"<figcaption>{lead}{_MARKDOWN.renderInline(' '.join(caption.split()))}{tail}</figcaption>"
    )
    return f'<figure class="paperlib-exhibit">{text + body if above else body + text}</figure>'


def prose(text: str) -> str:
    """Indented Markdown, in which a line that opens with a computed "31." starts no list."""
    lines: list[str] = []
    in_list = False
    for line in cleandoc(text).split("\n"):
        in_list = in_list or bool(re.match(r" *1[.)] +\S", line))
        if lines and lines[-1].strip() and not in_list and re.match(r" *\d+[.)](?: |$)", line):
            lines[-1] += f" {line.lstrip()}"
        else:
            lines.append(line)
    return "\n".join(lines)


def notice_html(title: str, text: str) -> str:
    """A box that a reader cannot miss."""
    return (
        # JupyterLab has no style for these classes, so the box brings its own edge.
        f'<div class="admonition warning" style="border-left: 4px solid {VERMILION}">'
        f'<p class="admonition-title"><strong>{escape(title)}</strong></p>'
        f"<p>{escape(text)}</p></div>"
    )
