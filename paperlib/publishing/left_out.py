"""References to what a shortened `_toc.yml` leaves out become plain text.

A reference to something that exists nowhere still warns, and so fails a strict build.
"""

import posixpath
import re
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.transforms.post_transforms import SphinxPostTransform

from paperlib.publishing.building import Book
from paperlib.publishing.contents import sources_named
from paperlib.publishing.directives import book_of
from paperlib.publishing.plain_markdown import citation_text, citations

# Of a section, an equation, or a directive.
_LABEL = re.compile(r"\(([\w:-]+)\)=|\$\$ *\(([\w:-]+)\)|:(?:label|name): *([\w:-]+)")
_ROLES = ("myst", "doc", "ref", "numref", "eq")


class UnlinkLeftOut(SphinxPostTransform):
    # Before MyST resolves references, at 9.
    default_priority = 8

    def run(self, **_: Any) -> None:
        for node in list(self.document.findall(pending_xref)):
            if node.get("refdomain") == "cite":
                self._cite_without_bibliography(node)
            elif node["reftype"] in _ROLES and self._is_left_out(node):
                text = node[0].children if node.astext() else [nodes.Text(node["reftarget"])]
                node.replace_self(nodes.inline("", "", *text))

    def _is_left_out(self, node: pending_xref) -> bool:
        target = node["reftarget"].partition("#")[0] or node["reftarget"].lstrip("#")
        domains = self.env.domaindata
        if target.lower() in domains["std"]["anonlabels"] or target in domains["math"]["objects"]:
            return False
        # MyST has already made the name of a file that it found relative to the root.
        folder = "" if node.get("refdomain") == "doc" else posixpath.dirname(node["refdoc"])
        name = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        if name in self.env.found_docs:
            return False
        book = book_of(self.env)
        return bool(sources_named(book.root, name)) or target.lower() in _left_out_labels(book)

    def _cite_without_bibliography(self, node: pending_xref) -> None:
        if self.env.domaindata["cite"]["bibliographies"]:
            return
        works = _works(tuple(Path(self.env.srcdir, file) for file in self.config.bibtex_bibfiles))
        if all(key.strip() in works for key in node["reftarget"].split(",")):
            text = citation_text(f"cite:{node['reftype']}", node["reftarget"], works)
            node.replace_self(nodes.inline("", text))


_works = cache(citations)


@cache
def _left_out_labels(book: Book) -> set[str]:
    texts = (file.read_text(encoding="utf-8", errors="replace") for file in book.left_out())
    return {"".join(found).lower() for text in texts for found in _LABEL.findall(text)}
