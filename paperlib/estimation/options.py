"""The kinds of option, and the options that methods share. Each is a keyword and a flag."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import isfinite
from numbers import Real
from typing import Any, ClassVar, Generic, Self, TypeVar

from paperlib.core import limits
from paperlib.core.checks import as_names, as_several, require_count, require_known
from paperlib.core.errors import InputError
from paperlib.user_data.definitions import parse_definitions

Value = TypeVar("Value")


@dataclass(frozen=True, kw_only=True)
class Option(Generic[Value]):
    """One setting. Its subclass says what kind of value it takes.

    Attributes:
        name: The keyword. The flag has hyphens for its underscores.
        help: What it means, for `--help`, which adds the default.
        metavar: What stands for the value in `--help`.
        default: Its value when it is not given.
        required: Whether the method refuses to run without it.
    """

    # The type that a caller may pass, besides None.
    accepts: ClassVar[Any]

    name: str
    help: str
    metavar: str | None = None
    default: Any = None
    required: bool = False

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def but(self, **changes: Any) -> Self:
        """The option as one method takes it, such as with another default."""
        return replace(self, **changes)

    def checked(self, value: Any) -> Value:
        """`value` in its standard form. A bad one raises `InputError`."""
        return value


@dataclass(frozen=True, kw_only=True)
class Text(Option[str | None]):
    """Any text, or one of `choices`."""

    accepts = str
    choices: tuple[str, ...] = ()

    def checked(self, value: Any) -> str:
        if self.choices:
            require_known([value], self.choices, f"value of {self.flag}")
        return value


class Series(Text):
    """The name of a column of numbers, which is read with the variables."""


@dataclass(frozen=True, kw_only=True)
class Names(Option[tuple[str, ...]]):
    """Several words, or one that stands alone. Repeated flags add up."""

    accepts = str | Sequence[str]
    default: Any = ()

    def checked(self, value: Any) -> tuple[str, ...]:
        return tuple(map(str, as_names(value)))


class SeriesList(Names):
    """The names of columns of numbers, which are read with the variables."""

    def checked(self, value: Any) -> tuple[str, ...]:
        # A DataFrame would pass for its column names, and its values would be lost.
        if hasattr(value, "iloc"):
            raise InputError(
                f"{self.name} takes names: join these series to the data, and name them"
            )
        return super().checked(value)


class Dates(Names):
    """Dates such as 2020Q2, or ranges such as 2020..2021Q2."""

    def checked(self, value: Any) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(str, as_several(value))))


class Codes(Names):
    """Numbers or words, one to a flag, since a code may hold a comma."""

    accepts = float | str | Sequence[float | str]

    def checked(self, value: Any) -> tuple[Any, ...]:
        codes = as_several(value)
        if not all(isinstance(code, Real | str) for code in codes):
            raise InputError(f"{self.flag} must be numbers or text, such as -999, not {value!r}")
        return codes


class Formulas(Names):
    """Definitions written NAME=EXPR, one to a flag, in order."""

    accepts = str | Sequence[str] | Mapping[str, str]

    def checked(self, value: Any) -> tuple[str, ...]:
        return parse_definitions(value).texts


@dataclass(frozen=True, kw_only=True)
class Switch(Option[bool]):
    """Off unless it is given."""

    accepts = bool
    default: Any = False

    def checked(self, value: Any) -> bool:
        if not isinstance(value, bool):
            raise InputError(f"{self.name} must be True or False, not {value!r}")
        return value


@dataclass(frozen=True, kw_only=True)
class Count(Option[int]):
    """A whole number from `least` to `most`."""

    accepts = int
    least: int = 1
    most: int | None = None

    def checked(self, value: Any) -> int:
        require_count(value, self.name, minimum=self.least)
        if self.most is not None:
            limits.require_within(value, self.most, self.name)
        return value


@dataclass(frozen=True, kw_only=True)
class CountOrWord(Option[int | str | None]):
    """A whole number from `least` to `most`, or one of `choices`, which name rules for it."""

    accepts = int | str
    choices: tuple[str, ...]
    least: int = 0
    most: int | None = None

    def checked(self, value: Any) -> int | str:
        if not isinstance(value, str):
            count = Count(name=self.name, help=self.help, least=self.least, most=self.most)
            return count.checked(value)
        if value not in self.choices:
            words = " or ".join(self.choices)
            raise InputError(f"{self.flag} must be a whole number or {words}, not {value!r}")
        return value


class Number(Option[float]):
    """A finite number."""

    accepts = float

    def checked(self, value: Any) -> float:
        if not _is_finite(value):
            raise InputError(f"{self.flag} must be a number, not {value!r}")
        return value


@dataclass(frozen=True, kw_only=True)
class Numbers(Option[tuple[float, ...]]):
    """At most `most` finite numbers, with repeats dropped. `metavar` is an example."""

    accepts = float | Sequence[float]
    default: Any = ()
    most: int

    def checked(self, value: Any) -> tuple[float, ...]:
        values: Any = tuple(dict.fromkeys([value] if isinstance(value, Real | str) else value))
        if not all(map(_is_finite, values)):
            raise InputError(f"{self.flag} must be numbers, such as {self.metavar}, not {values}")
        limits.require_within(len(values), self.most, f"values of {self.flag}")
        return values


def _is_finite(value: object) -> bool:
    return isinstance(value, Real) and isfinite(value)


VARIABLES = Names(name="variables", metavar="A,B,C", help="the first is shocked")
INSTRUMENT = Series(name="instrument", metavar="Z", help="a column that measures the shock")
TIME = Text(name="time", metavar="COLUMN", help="or year,quarter, or none; found by default")
LAGS = Count(name="lags", metavar="P", help="lags of every series", default=4, most=limits.LAGS)
HORIZON = Count(
    name="horizon",
    metavar="H",
    help="the last horizon; 0 is impact",
    default=20,
    least=0,
    most=limits.HORIZON,
)
DRAWS = Count(
    name="draws",
    metavar="N",
    help="bootstrap replications or posterior draws",
    default=1000,
    most=limits.DRAWS,
)
SEED = Count(name="seed", metavar="S", help="of the random draws", default=0, least=0)
TREND = Switch(name="trend", help="add a linear trend to the constant")
LOG = Names(name="log", metavar="A,B", help="replace these by 100 times their logarithm")
START = Text(name="start", metavar="DATE", help="the first date to use, such as 1990Q1")
END = Text(name="end", metavar="DATE", help="the last date to use")
EXOGENOUS = SeriesList(
    name="exogenous", metavar="A,B", help="regressors in every equation, unlagged"
)
OMIT = Dates(
    name="omit",
    metavar="DATE",
    help="or FROM..TO: leave out every row that touches these dates; may be repeated",
)
DEFINE = Formulas(
    name="define",
    metavar="NAME=EXPR",
    help="a new series, such as 'g=100*log(spending/prices)'; may be repeated, in order",
)
FREQUENCY = Text(
    name="frequency",
    metavar="F",
    help="pick it from a mixed file, and aggregate finer series to it",
    choices=("annual", "quarterly", "monthly"),
)
AGGREGATE = Text(
    name="aggregate",
    metavar="HOW",
    help="how --frequency aggregates",
    choices=("mean", "sum", "last"),
    default="mean",
)
MISSING = Codes(
    name="missing",
    metavar="CODE",
    help="one more code for a missing value, or none if every number is real; may be repeated",
)
# The reader takes these, as keywords of the same names.
PREPARATION = (DEFINE, FREQUENCY, AGGREGATE, MISSING, START, END, OMIT)
# Every method takes these; one that has no role for an instrument takes all but the first.
COMMON = (INSTRUMENT, TIME, LAGS, HORIZON, DRAWS, SEED, TREND, EXOGENOUS, LOG, *PREPARATION)

# A method takes these only if it lists them.
UNIT = Text(name="unit", metavar="COLUMN", help="the column of countries or regions")
INTERACT = Series(
    name="interact", metavar="COLUMN", help="the state that responses vary with, such as debt"
)
AT = Numbers(name="at", metavar="40,90", help="values of the state", most=limits.STATES)
HAC = CountOrWord(
    name="hac",
    metavar="N",
    help="Newey-West bands with N lags, or with h + 1 at horizon h",
    choices=("horizon",),
    most=limits.ROWS,
)
