from pathlib import Path

from paperlib.publishing.building import Book
from paperlib.publishing.recorded import recorded_pages

ROOT = Path(__file__).parents[2]


def test_every_recorded_page_is_in_the_table_of_contents():
    # The build lets a page be left out, so nothing else would notice one that was lost.
    book = Book(ROOT)
    assert len(recorded_pages(book)) == len(list(book.record_folder("full").glob("*.json")))
