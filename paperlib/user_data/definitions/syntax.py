"""From the text of a definition to a tree, by recursive descent.

    comparison = sum {("<" | "<=" | ">" | ">=" | "==" | "!=") sum}
    sum        = product {("+" | "-") product}
    product    = signed {("*" | "/") signed}
    signed     = ("+" | "-") signed | atom [("^" | "**") signed]
    atom       = number | name | function "(" comparison ["," number] ")" | "(" comparison ")"

Python's own parser would not do: it reserves names such as `in` and `lambda`, and reads `a.b` as
an attribute and `^` as a logical operator.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import isfinite
from typing import NamedTuple, NoReturn

from paperlib.core import limits
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import fold, shown


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """A function of one series. `count` is the periods of a lag, or the degree of a trend."""

    function: str
    argument: Node
    count: int
    text: str


@dataclass(frozen=True)
class Chain:
    """Operations from left to right, kept flat so that a long sum is no deeper than a short one."""

    first: Node
    steps: tuple[tuple[str, Node], ...]
    text: str


@dataclass(frozen=True)
class DateTest:
    """Whether a row's date stands in `relation` to `date`."""

    relation: str
    date: str


@dataclass(frozen=True)
class DatePart:
    """The year, quarter or month of a row's date."""

    part: str


Node = Number | Name | Call | Chain | DateTest | DatePart

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_DATE_PARTS = ("year", "quarter", "month")
_FUNCTIONS = ("log", "ln", "exp", "sqrt", "abs", "lag", "diff", "trend", *_DATE_PARTS)
# What the second argument is, its default, and its largest value.
_COUNTS = {
    "lag": ("periods", 1, limits.DEFINITION_LAG),
    "diff": ("periods", 1, limits.DEFINITION_LAG),
    "trend": ("degree", None, limits.TREND_DEGREE),
}
_DATE = r"[0-9]{4}(?:-?Q[1-4]|M[0-9]{1,2}|-[0-9]{2}(?:-[0-9]{2})?)"
# Compared with such a date, or with such a part of a year, these words mean each row's date. Files
# keep their dates under them, and a column that is read as a series no longer dates the rows.
_DATE_WORDS = {
    "date": (rf"{_DATE}|[0-9]+|[12][0-9]{{3}}\.[0-9]+", None),
    "year": ("[0-9]{4}", None),
    "quarter": (rf"{_DATE}|[12][0-9]{{3}}(?:\.[0-9]+)?", "[1-4]"),
    "month": (rf"{_DATE}|[12][0-9]{{3}}", "[1-9]|1[0-2]"),
}
_TOKEN = re.compile(
    rf"""(?P<date>{_DATE}(?![\w.]))
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?(?![\w.]))
    | (?P<quoted>"[^"]+"|'[^']+'|`[^`]+`|“[^”]+”|‘[^’]+’)
    | (?P<sign>\*\*|[<>=!]=|[-+*/^(),<>=−×])""",
    re.VERBOSE | re.IGNORECASE,
)
_SPELLINGS = {"**": "^", "−": "-", "×": "*"}
_QUOTE = 'a name that holds spaces or signs, or starts with a digit, goes in quotes: "real GDP"'
_HINTS = {
    "=": "write == to compare",
    "&": "multiply two comparisons to require both",
    "|": "for either of two comparisons, write (a > 0) + (b > 0) > 0",
    ",": "the decimal mark is a point, and each definition takes a --define of its own",
    **dict.fromkeys("\"'`", "a quoted name is empty or is not closed"),
}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def parse_definition(text: str) -> tuple[str, Node]:
    """The name and the expression of "NAME=EXPR"."""
    limits.require_within(len(text), limits.DEFINITION_LENGTH, "characters in a definition")
    return _Parser(text).definition()


def written(name: str) -> str:
    """A name as a definition must spell it."""
    if _name_length(name) == len(name):
        return name
    quote = next((mark for mark in "\"'" if mark not in name), "`")
    return f"{quote}{name}{quote}"


def nodes(node: Node) -> Iterator[Node]:
    """The node and all that are inside it."""
    yield node
    for part in parts(node):
        yield from nodes(part)


def parts(node: Node) -> list[Node]:
    if isinstance(node, Chain):
        return [node.first, *(operand for _, operand in node.steps)]
    return [node.argument] if isinstance(node, Call) else []


def _name_length(text: str) -> int:
    """Letters of any script with their accents, and after the first also digits and dots."""
    for length, character in enumerate(text):
        category = unicodedata.category(character)[0]
        follows = length and (category in "MN" or character == ".")
        if not (category == "L" or character == "_" or follows):
            return length
    return len(text)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(self._scanned())
        self.position = self.depth = 0

    def definition(self) -> tuple[str, Node]:
        name = self._next()
        if name.kind not in ("name", "quoted") or not self._accept("="):
            raise InputError(
                f"--define {shown(self.text)}: write NAME=EXPRESSION, such as g=spending/prices; "
                + _QUOTE
            )
        if name.kind == "name" and fold(name.text) in _DATE_WORDS:
            self._refuse(name, f"{name.text} stands for each row's date; choose another name")
        expression = self._comparison()
        if self._ahead().kind != "end":
            self._unexpected("an operator")
        return name.text, expression

    def _scanned(self) -> Iterator[_Token]:
        start = 0
        while start < len(self.text):
            end = start + 1
            if found := _TOKEN.match(self.text, start):
                kind, end = str(found.lastgroup), found.end()
                word = _SPELLINGS.get(found[0], found[0])
                yield _Token(kind, word[1:-1].strip() if kind == "quoted" else word, start, end)
            elif length := _name_length(self.text[start:]):
                end = start + length
                yield _Token("name", self.text[start:end], start, end)
            elif not self.text[start].isspace():
                end = start + max(_name_length(f"_{self.text[start:]}") - 1, 1)
                yield _Token("unknown", self.text[start:end], start, end)
            start = end
        yield _Token("end", "", start, start)

    def _comparison(self) -> Node:
        """As in mathematics, a < b < c holds where both a < b and b < c do."""
        start = self._ahead().start
        sides, relations = [self._side()], []
        while relation := self._accept(*_MIRRORED):
            relations.append(relation)
            sides.append(self._side())
        if not relations:
            return self._as_node(sides[0])
        text = self._since(start)
        first, *others = (
            self._test(left, relation, right, text)
            for (left, right), relation in zip(pairwise(sides), relations, strict=True)
        )
        return Chain(first, tuple(("*", test) for test in others), text) if others else first

    def _side(self) -> Node | _Token:
        """A lone token is held back, since the other side tells whether 2008 is a date."""
        self._require_shallow()
        if self._ahead().kind in ("date", "number", "name", "quoted"):
            following = self.tokens[self.position + 1]
            if following.kind == "end" or following.text in (*_MIRRORED, ")", ","):
                return self._next()
        return self._chain(("+", "-"), lambda: self._chain(("*", "/"), self._signed))

    def _test(self, left: Node | _Token, relation: str, right: Node | _Token, text: str) -> Node:
        for word, date, said in ((left, right, relation), (right, left, _MIRRORED[relation])):
            if not (isinstance(word, _Token) and word.kind == "name" and isinstance(date, _Token)):
                continue
            dates, counts = _DATE_WORDS.get(fold(word.text), (None, None))
            if dates and re.fullmatch(dates, date.text, re.IGNORECASE):
                return DateTest(said, date.text)
            if counts and re.fullmatch(counts, date.text):
                return Chain(DatePart(fold(word.text)), ((said, Number(float(date.text))),), text)
        return Chain(self._as_node(left), ((relation, self._as_node(right)),), text)

    def _chain(self, signs: tuple[str, str], operand: Callable[[], Node]) -> Node:
        start = self._ahead().start
        first, steps = operand(), []
        while sign := self._accept(*signs):
            steps.append((sign, operand()))
        return Chain(first, tuple(steps), self._since(start)) if steps else first

    def _signed(self) -> Node:
        token = self._ahead()
        self._require_shallow()
        self.depth += 1
        if sign := self._accept("+", "-"):
            node = self._signed()
            if sign == "-":
                node = Chain(Number(-1.0), (("*", node),), self._since(token.start))
        else:
            node = self._atom()
            if self._accept("^"):
                node = Chain(node, (("^", self._signed()),), self._since(token.start))
        self.depth -= 1
        return node

    def _atom(self) -> Node:
        if self._accept("("):
            inside = self._comparison()
            self._close()
            return inside
        if self._ahead().kind in ("sign", "unknown", "end"):
            self._unexpected("a name or a number")
        token = self._next()
        if token.kind == "name" and self._accept("("):
            return self._call(token)
        return self._as_node(token)

    def _as_node(self, token: Node | _Token) -> Node:
        if not isinstance(token, _Token):
            return token
        if token.kind == "date" or (token.kind == "name" and fold(token.text) == "date"):
            self._refuse(
                token,
                'a date can only be compared, as in date >= 2008Q1; write "date" in quotes for a '
                "series of that name, and spaces around a minus sign to subtract",
            )
        if token.kind != "number":
            return Name(token.text)
        if not isfinite(float(token.text)):
            self._refuse(token, "the number is too large")
        return Number(float(token.text))

    def _call(self, name: _Token) -> Node:
        function = fold(name.text)
        try:
            require_known([function], _FUNCTIONS, "function")
        except InputError as error:
            is_shift = self._ahead().text == "-"
            self._refuse(name, f"write a lag as lag({name.text}, 1)" if is_shift else str(error))
        if function in _DATE_PARTS:
            if fold(self._next().text) != "date":
                self._refuse(name, f"write {function}(date)")
            self._close()
            return DatePart(function)
        argument = self._comparison()
        count = self._count(function) if function in _COUNTS else 0
        if self._ahead().text == "," and function not in _COUNTS:
            self._refuse(self._ahead(), f"{function} takes one argument")
        self._close()
        return Call(
            "log" if function == "ln" else function, argument, count, self._since(name.start)
        )

    def _count(self, function: str) -> int:
        meaning, default, most = _COUNTS[function]
        if not self._accept(","):
            if default is None:
                self._refuse(
                    self._ahead(), f"{function} needs its {meaning}, as in {function}(x, 2)"
                )
            return default
        token = self._next()
        count = float(token.text) if token.kind == "number" else -1.0
        if not (0 <= count <= most and count.is_integer()):
            leads = "; there are no leads" * (token.text == "-" and meaning == "periods")
            self._refuse(
                token,
                f"the {meaning} of {function} must be a whole number from 0 to {most:,}{leads}",
            )
        return int(count)

    def _require_shallow(self) -> None:
        if self.depth > (most := limits.DEFINITION_DEPTH):
            self._refuse(self._ahead(), f"the nesting is beyond the limit of {most}")

    def _ahead(self) -> _Token:
        return self.tokens[self.position]

    def _next(self) -> _Token:
        token = self._ahead()
        self.position += token.kind != "end"
        return token

    def _accept(self, *signs: str) -> str | None:
        token = self._ahead()
        return self._next().text if token.kind == "sign" and token.text in signs else None

    def _close(self) -> None:
        if not self._accept(")"):
            self._unexpected("a closing bracket")

    def _since(self, start: int) -> str:
        return self.text[start : self.tokens[self.position - 1].end]

    def _unexpected(self, expected: str) -> NoReturn:
        token = self._ahead()
        if token.kind == "end":
            self._refuse(token, f"{expected} is missing")
        hint = _HINTS.get(token.text, "" if token.kind == "sign" else _QUOTE)
        self._refuse(
            token, f"expected {expected}, not {shown(token.text)}" + f"; {hint}" * bool(hint)
        )

    def _refuse(self, token: _Token, cause: str) -> NoReturn:
        place = "at the end" if token.kind == "end" else f"at character {token.start + 1}"
        raise InputError(f"--define {shown(self.text)}, {place}: {cause}") from None
