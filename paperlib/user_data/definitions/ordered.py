"""Definitions in their order: what each name means where it stands, and what they need."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from paperlib.core import limits
from paperlib.core.checks import as_names
from paperlib.core.errors import InputError
from paperlib.user_data.cells import fold
from paperlib.user_data.definitions.syntax import (
    Call,
    Name,
    Node,
    nodes,
    parse_definition,
    parts,
    written,
)

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.core.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Definition:
    """`inputs` has each name in the expression: an earlier definition, or None for a column."""

    name: str
    text: str
    expression: Node
    inputs: Mapping[str, Definition | None]


@dataclass(frozen=True)
class Definitions:
    """Any number of definitions, oldest first. With none, every name is a column."""

    each: tuple[Definition, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.each)

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(one.text for one in self.each)

    @property
    def inputs(self) -> list[str]:
        """The columns that the expressions name, in each spelling that they use."""
        named = (name for one in self.each for name, known in one.inputs.items() if known is None)
        return list(dict.fromkeys(named))

    @cached_property
    def reach(self) -> int | None:
        """How many periods before a date they look; None if at all dates, as `trend` does."""
        reaches: dict[Definition | None, float] = {None: 0}

        def back(node: Node, inputs: Mapping[str, Definition | None]) -> float:
            if isinstance(node, Name):
                return reaches[inputs[node.name]]
            inner = max((back(part, inputs) for part in parts(node)), default=0)
            if isinstance(node, Call):
                return float("inf") if node.function == "trend" else inner + node.count
            return inner

        for one in self.each:
            reaches[one] = back(one.expression, one.inputs)
        longest = max(reaches.values())
        return None if longest == float("inf") else int(longest)

    @cached_property
    def _newest_first(self) -> dict[str, list[Definition]]:
        by_name: dict[str, list[Definition]] = {}
        for one in reversed(self.each):
            by_name.setdefault(fold(one.name), []).append(one)
        return by_name

    def meaning(self, name: str, beside: Sequence[str] = ()) -> Definition | None:
        """The last definition of `name`, or None for a column.

        Letter case counts only where it tells `name` from another of the names `beside` it.
        """
        alike = self._newest_first.get(fold(name), [])
        exact = [one for one in alike if one.name == name]
        return next(iter(exact or [one for one in alike if one.name not in beside]), None)

    def sources(self, columns: Sequence[str]) -> list[str]:
        """The file's columns that are needed for `columns`.

        Those of an unused definition are among them, so that a misspelt one is refused. Two may
        differ in letter case alone: only the file can tell whether G and g are one column or two.
        """
        if not self:
            return list(columns)
        plain = [name for name in columns if self.meaning(name, columns) is None]
        return list(dict.fromkeys([*plain, *self.inputs]))

    def needed(self, columns: Sequence[str]) -> list[Definition]:
        """The definitions on which `columns` depend, in order."""
        wanted = {self.meaning(name, columns) for name in columns}
        for one in reversed(self.each):
            if one in wanted:
                wanted.update(one.inputs.values())
        return [one for one in self.each if one in wanted]

    def unused(self, columns: Sequence[str]) -> list[str]:
        """A warning for each definition on which none of `columns` depends."""
        needed = self.needed(columns)
        return [
            f"nothing uses the definition {one.text}; check the spelling of {one.name!r}"
            for one in self.each
            if one not in needed
        ]

    def applied(
        self, frame: pd.DataFrame, columns: Sequence[str], omitted: Array | None = None
    ) -> pd.DataFrame:
        """`columns`, from a frame of their `sources`, indexed by date or by (unit, date).

        `omitted` marks the rows that no trend is fitted on, as `sample.omitted` gives them. The
        result keeps the frame's `attrs`, with more "notes". A value that cannot be computed, such
        as the logarithm of zero, is NaN, and `attrs["undefined"]` says why, so that a sample that
        needs it is refused: keep both.
        """
        from paperlib.user_data.definitions.values import computed

        return computed(self, frame, columns, omitted)


def parse_definitions(define: str | Sequence[str] | Mapping[str, str] | None) -> Definitions:
    """From "NAME=EXPR", several of them, or a mapping of names to expressions."""
    if isinstance(define, Mapping):
        define = [f"{written(str(name))}={expression}" for name, expression in define.items()]
    texts = (
        as_names(() if define is None else define)
        if isinstance(define, str | Sequence | None)
        else (define,)
    )
    limits.require_within(len(texts), limits.DEFINITIONS, "definitions")
    found = Definitions()
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f'a definition is text, such as "g=spending/prices", not {text!r}')
        name, expression = parse_definition(text.strip())
        named = dict.fromkeys(node.name for node in nodes(expression) if isinstance(node, Name))
        # After y=log(Y), the spelling Y still means the column.
        beside = [one.name for one in found.each]
        columns = set(found.inputs)
        inputs = {one: found.meaning(one, beside if one in columns else ()) for one in named}
        new = Definition(name=name, text=text.strip(), expression=expression, inputs=inputs)
        found = Definitions((*found.each, new))
    return found
