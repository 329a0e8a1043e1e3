"""What a method declares, and the checked specification that its functions are given."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any

from paperlib.core import limits
from paperlib.estimation.options import (
    COMMON,
    DEFINE,
    EXOGENOUS,
    HORIZON,
    INSTRUMENT,
    LAGS,
    OMIT,
    TREND,
    Option,
    Series,
    SeriesList,
    Value,
)
from paperlib.user_data.definitions import Definitions, parse_definitions

if TYPE_CHECKING:
    import pandas as pd

    from paperlib.responses import Responses

    # One result, or one for each value of a state.
    Estimates = Responses | dict[float, Responses]


class InstrumentRole(Enum):
    """What a method does with `--instrument`. The value is how `--help` says it."""

    ORDERED_FIRST = "ordered first"
    REGRESSOR = "the regressor"
    EXTERNAL = "external"


@dataclass(frozen=True, kw_only=True)
class Specification:
    """What is to be estimated. `specification[LAGS]` is the checked value of that option."""

    method: Method
    variables: tuple[str, ...]
    values: Mapping[str, Any]

    def __getitem__(self, option: Option[Value]) -> Value:
        return self.values.get(option.name, option.default)

    @property
    def system(self) -> list[str]:
        """The series that are modelled together, the shocked one first."""
        instrument = self[INSTRUMENT]
        if instrument is None or self.method.instrument is InstrumentRole.EXTERNAL:
            return list(self.variables)
        return list(dict.fromkeys([instrument, *self.variables]))

    @property
    def columns(self) -> list[str]:
        """Every series that is read."""
        takes = self.method.takes.values()
        named = [self[one] for one in takes if isinstance(one, Series)]
        listed = [name for one in takes if isinstance(one, SeriesList) for name in self[one]]
        return list(dict.fromkeys(filter(None, [*self.variables, *named, *listed])))

    @cached_property
    def definitions(self) -> Definitions:
        return parse_definitions(self[DEFINE])

    @property
    def regressors(self) -> dict[str, Any]:
        """`lags` and `trend`, as the estimators take them. `parts.regressors` adds the rest."""
        return {"lags": self[LAGS], "trend": "linear" if self[TREND] else "constant"}

    @property
    def coefficients(self) -> int:
        """The most that one equation has: lags, a constant, a trend and the exogenous series."""
        return len(self.system) * self[LAGS] + 2 + len(self[EXOGENOUS])

    @property
    def path_size(self) -> int:
        """The numbers in one draw of the system's responses."""
        return (self[HORIZON] + 1) * len(self.system)

    def require_room(self, rows: int) -> None:
        """Refuse a mix of sizes whose largest array would be beyond the limit."""
        sizes = {"rows × variables × lags": rows * self.coefficients}
        for what, count in {**sizes, **self.method.sizes(self, rows)}.items():
            limits.require_within(count, limits.ARRAY_SIZE, what)


def shared_span(data: pd.DataFrame, specification: Specification) -> tuple[pd.DataFrame, list[str]]:
    """The unbroken stretch of dates that the system's series share, and what was trimmed."""
    from paperlib.user_data.sample import common_span

    # An external instrument identifies the shock where it exists; the VAR uses every date.
    whole = [*specification.system, *specification[EXOGENOUS]]
    ragged = [name for name in data if name not in whole]
    return common_span(data, ragged=ragged, omit=specification[OMIT])


def instrument_or_first(specification: Specification) -> str:
    return specification[INSTRUMENT] or specification.variables[0]


@dataclass(frozen=True, kw_only=True)
class Method:
    """All that the calls, the commands and the shared tests know about one `--method`.

    Attributes:
        name: The choice of `--method`: the file's name, with hyphens for its underscores.
        title: Its name in help, diagnostics and figures.
        position: Methods are listed by this, and then by name.
        instrument: What it does with an instrument. With None, it refuses one.
        options: Those beyond `COMMON`, and any of `COMMON` that it takes differently.
        check: Raises `InputError` for options that do not go together, before data are read.
        sizes: From the specification and the rows, the count of numbers in each large array,
            under a name for the message that refuses it.
        sample: From the rows between `start` and `end`, those to estimate on, and notes on them.
        responses: The estimator. It takes the sample, the specification, and the variable that
            an instrument stands for. It returns one result, or one for each value of a state.
        multiplier: Its own estimator, which takes the sample, the specification and the keywords
            `spending`, `output`, `share` and `rate`. With None, the ratio of cumulated responses.
        shock: The name of the series that is shocked.
        shock_size: The size of the shock, in words.
        bands: How its bands were made, in words, from a result's diagnostics. With None, the draws
            and the seed are reported.
        remarks: Further lines for the reader, as on a prior, from a result's diagnostics.
        test_options: What it needs to run on the shared tests' simulated economy.
        test_tolerance: The relative error allowed there in its multiplier.
    """

    name: str
    title: str
    position: int = 100
    instrument: InstrumentRole | None
    options: Sequence[Option[Any]] = ()
    check: Callable[[Specification], None] | None = None
    sizes: Callable[[Specification, int], Mapping[str, int]]
    sample: Callable[[pd.DataFrame, Specification], tuple[pd.DataFrame, list[str]]] = shared_span
    responses: Callable[[pd.DataFrame, Specification, str], Estimates]
    multiplier: Callable[..., Estimates] | None = None
    shock: Callable[[Specification], str] = instrument_or_first
    shock_size: str = "one standard deviation"
    bands: Callable[[Mapping[str, Any]], str] | None = None
    remarks: Callable[[Mapping[str, Any]], Sequence[str]] | None = None
    test_options: Mapping[str, Any] = field(default_factory=dict)
    test_tolerance: float = 0.05

    def __post_init__(self) -> None:
        if not callable(self.responses):
            raise TypeError(f"the {self.name} method needs an estimator, as `responses`")

    @property
    def takes(self) -> dict[str, Option[Any]]:
        """Every option that it takes, by name."""
        common = [one for one in COMMON if self.instrument or one is not INSTRUMENT]
        return {option.name: option for option in (*common, *self.options)}

    def wording(
        self, specification: Specification, diagnostics: Mapping[str, Any]
    ) -> dict[str, Any]:
        """The words that a result carries, so that reporting it needs no registry."""
        return {
            "title": self.title,
            "shock_size": self.shock_size,
            "bands": self.bands(diagnostics) if self.bands else None,
            "remarks": list(self.remarks(diagnostics)) if self.remarks else [],
        }
