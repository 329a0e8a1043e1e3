"""What a page of the book calls, and what runs the pages."""

from typing import TYPE_CHECKING, Any

from paperlib.notebooks.keeping import keep

if TYPE_CHECKING:
    from paperlib.notebooks.page import Page

__all__ = ["Page", "keep"]


def __getattr__(name: str) -> Any:
    # Loaded on first use: it needs the `notebooks` extra, which stored results do not.
    if name == "Page":
        from paperlib.notebooks.page import Page

        return Page
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
