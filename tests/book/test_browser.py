"""The built book as a reader meets it, in Chromium, with no network.

It reads the quick build that `make test` makes, or the folder in `PAPERLIB_HTML`.
"""

import functools
import json
import os
import re
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

from paperlib.publishing.building import Book
from paperlib.publishing.recorded import recorded_pages

ROOT = Path(__file__).parents[2]
HTML = Path(os.environ.get("PAPERLIB_HTML") or ROOT / "_build/quick/_build/html").resolve()
BOOK = Book(ROOT)
# A reader's own notebooks, which have no record, are not held to these standards.
ADDED = set(BOOK.pages()) - set(recorded_pages(BOOK))
PAGES = [BOOK.name(file) for file in BOOK.contents() if file not in ADDED]
STRAY = re.compile(
    r"Warning:|Traceback|\bit/s\b| at 0x[0-9a-f]{6}|<Figure|<Axes|"
    r"np\.float64|dtype:|array\(|\bnan\b|\bNaN\b"
    # A folder in any path, wherever the book was built.
    r"|/[a-z]+/|site-packages|" + re.escape(str(ROOT))
)
LAYOUT_FAULTS = """() => {
    document.querySelectorAll("article details").forEach(box => box.open = true);
    const faults = [], width = document.documentElement.clientWidth;
    if (document.documentElement.scrollWidth > width + 1) faults.push("the page scrolls sideways");
    for (const image of document.querySelectorAll("article img")) {
        const box = image.getBoundingClientRect();
        if (!image.naturalWidth) faults.push("not loaded: " + image.src);
        if (image.alt.length < 15 || image.alt.includes(".png"))
            faults.push("no alt text: " + image.src);
        if (box.width && (box.right > width + 1 || box.width < Math.min(0.7 * width, 450)))
            faults.push("clipped or too small: " + image.alt);
    }
    for (const table of document.querySelectorAll("article table")) {
        const holder = table.closest(".paperlib-table, .pst-scrollable-table-container, .output");
        const scrolls = holder && holder.scrollWidth > holder.clientWidth;
        if (table.getBoundingClientRect().right > width + 1 && !scrolls)
            faults.push("a wide table does not scroll: " + table.innerText.slice(0, 40));
    }
    for (const math of document.querySelectorAll("article .math"))
        if (!math.querySelector("mjx-container")
            || math.querySelector("mjx-merror, [mathcolor=red]"))
            faults.push("not typeset: " + math.textContent.slice(0, 60));
    return faults;
}"""

pytestmark = pytest.mark.skipif(not HTML.is_dir(), reason="needs the built book: run `make test`")


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@functools.cache
def anchors(path):
    return {element["id"] for element in parsed(path).find_all(id=True)}


@pytest.fixture(scope="module")
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=HTML)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def tab(site):
    chromium = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    if chromium is None:
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_default_timeout(60_000)
        page.faults = []

        def refuse(route):
            page.faults.append(f"needs the network: {route.request.url}")
            route.abort()

        page.route(re.compile(f"^(?!{re.escape(site)})"), refuse)
        page.on("response", lambda r: r.status >= 400 and page.faults.append(f"missing: {r.url}"))
        yield page


@pytest.mark.parametrize("name", PAGES)
def test_a_page_reads_well_on_a_desk_and_a_phone(tab, site, name):
    tab.faults.clear()
    tab.goto(f"{site}{name}.html")
    tab.wait_for_function("!!window.MathJax?.startup?.document")
    tab.evaluate("MathJax.startup.promise.then(() => true)")
    for width, theme in [(1400, "light"), (390, "dark")]:
        tab.set_viewport_size({"width": width, "height": 900})
        tab.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
        assert tab.evaluate(LAYOUT_FAULTS) == [], width
    assert [fault for fault in tab.faults if "favicon" not in fault] == []


def test_search_finds_a_chapter(tab, site):
    tab.goto(f"{site}search.html?q=Minnesota")
    assert tab.wait_for_selector("ul.search a[href*='antolin_diaz_surico']")


@pytest.mark.parametrize("name", PAGES)
def test_no_link_is_dead_and_nothing_stray_shows(name):
    path = HTML / f"{name}.html"
    page = parsed(path)
    for link in page.select("article a[href], a.btn-download-notebook-button"):
        address = urlsplit(link["href"])
        if not address.scheme:
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            assert target.is_file(), link["href"]
            anchor = unquote(address.fragment)
            assert not anchor or anchor in anchors(target), link["href"]
    outputs = BeautifulSoup("".join(map(str, page.select(".cell_output"))), "html.parser")
    for listing in outputs.select(".paperlib-listing pre"):
        listing.decompose()
    assert not STRAY.findall(outputs.get_text(" "))
    assert not page.select(".stderr")
    if (ROOT / f"{name}.py").exists():
        download = page.select_one("a.btn-download-notebook-button")["href"]
        assert json.loads((path.parent / download).read_text(encoding="utf-8"))["cells"]
