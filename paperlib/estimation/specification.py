"""What is to be estimated, checked before any data are read."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any

from paperlib.core import limits
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import fold

METHODS = ("cholesky", "proxy", "bvar", "lp", "panel")


@dataclass(frozen=True, kw_only=True)
class Specification:
    """The options of `estimate_responses`, which describes them."""

    method: str
    variables: tuple[str, ...]
    instrument: str | None = None
    time: str | None = None
    lags: int
    horizon: int = 20
    draws: int = 1000
    seed: int = 0
    trend: bool = False
    log: tuple[str, ...] = ()
    start: str | None = None
    end: str | None = None
    unit: str | None = None
    interact: str | None = None
    at: tuple[float, ...] = ()
    chains: int = 1

    def __post_init__(self) -> None:
        require_known([self.method], METHODS, "method")
        if not self.variables:
            raise InputError("name at least one variable")
        if len(set(self.variables)) < len(self.variables):
            raise InputError(f"a variable is named twice in: {', '.join(self.variables)}")
        limits.require_within(len(self.variables), limits.VARIABLES, "variables")
        for name, least, most in (
            ("lags", 0 if self.method == "lp" else 1, limits.LAGS),
            ("horizon", 0, limits.HORIZON),
            ("draws", 0 if self.method in ("cholesky", "proxy", "lp") else 1, limits.DRAWS),
            ("chains", 1, limits.CHAINS),
        ):
            require_count(getattr(self, name), name, minimum=least)
            limits.require_within(getattr(self, name), most, name)
        require_count(self.seed, "seed", minimum=0)
        if not isinstance(self.trend, bool):
            raise InputError(f"trend must be True or False, not {self.trend!r}")
        if self.method == "proxy" and self.instrument is None:
            raise InputError("the proxy method needs --instrument")
        if self.method == "proxy" and self.instrument in self.variables:
            raise InputError(
                f"under proxy the instrument stays outside the VAR: take {self.instrument!r} "
                "out of the variables"
            )
        self._check_panel()

    @property
    def system(self) -> list[str]:
        """The series that are modelled together, the shocked one first."""
        inside = self.instrument is not None and self.method != "proxy"
        return list(dict.fromkeys([str(self.instrument)] * inside + list(self.variables)))

    @property
    def columns(self) -> list[str]:
        """Every series that is read."""
        return list(dict.fromkeys(filter(None, [*self.variables, self.instrument, self.interact])))

    def require_room(self, rows: int) -> None:
        """Refuse a mix of sizes whose largest array would be beyond the limit."""
        size, steps = len(self.system), self.horizon + 1
        regressors = size * self.lags + 2
        sizes = {"rows × variables × lags": rows * regressors}
        if self.method == "lp":
            sizes["rows × horizons × variables"] = rows * steps * size
        else:
            draws = self.draws * self.chains
            sizes["draws × horizons × variables"] = draws * steps * size * max(len(self.at), 1)
            sizes |= {
                "bvar": {"draws × coefficients": draws * regressors * size},
                "panel": {"draws × (variables × lags)²": draws * (size * self.lags) ** 2},
            }.get(self.method, {"draws × rows": draws * rows})
        for what, count in sizes.items():
            limits.require_within(count, limits.ARRAY_SIZE, what)

    def _check_panel(self) -> None:
        if self.method != "panel":
            given = {"unit": self.unit, "interact": self.interact, "at": self.at}
            for name, value in (given | {"chains": self.chains > 1}).items():
                if value:
                    raise InputError(f"--{name} applies to the panel method, not to {self.method}")
        elif self.unit is None:
            raise InputError("the panel method needs --unit, the column of countries or regions")
        elif self.at and self.interact is None:
            raise InputError("--at gives values of a column that --interact must name")
        if not all(isinstance(value, Real) and isfinite(value) for value in self.at):
            raise InputError(f"--at must be numbers, such as 40,90, not {self.at}")
        limits.require_within(len(self.at), limits.STATES, "values of --at")


def specify(method: str, variables: str | Sequence[str], **options: Any) -> Specification:
    """A checked specification. An option that is None takes its default."""
    require_known(options, Specification.__dataclass_fields__, "option")
    options = {name: value for name, value in options.items() if value is not None}
    names = _names(variables)
    # One series may be spelt in two ways, such as G among the variables and g as the instrument.
    spellings = {fold(name): name for name in names}

    def same(name: str) -> str:
        return name if name in names else spellings.setdefault(fold(name), name)

    options |= {key: same(options[key]) for key in ("instrument", "interact") if key in options}
    options["log"] = tuple(map(same, _names(options.get("log", ()))))
    at = options.get("at", ())
    options["at"] = tuple(dict.fromkeys([at] if isinstance(at, Real | str) else at))
    options.setdefault("lags", 1 if method == "panel" else 4)
    specification = Specification(method=method, variables=names, **options)
    require_known(specification.log, specification.columns, "series under --log")
    return specification


def _names(names: str | Sequence[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(map(str, names))
