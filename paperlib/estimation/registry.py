"""The methods in `methods/`, and a caller's options checked against them before data are read."""

import pkgutil
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

from paperlib.core import limits
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.estimation import methods
from paperlib.estimation.declaration import InstrumentRole, Method, Specification
from paperlib.estimation.options import (
    AGGREGATE,
    AT,
    COMMON,
    EXOGENOUS,
    FREQUENCY,
    INSTRUMENT,
    INTERACT,
    LOG,
    VARIABLES,
    Option,
    Series,
    SeriesList,
)
from paperlib.user_data.cells import fold


def find_methods() -> dict[str, Method]:
    """The `METHOD` of each file, in the order of their positions and then of their names."""
    found = []
    for module in pkgutil.iter_modules(methods.__path__):
        method = getattr(import_module(f"{methods.__name__}.{module.name}"), "METHOD", None)
        name = module.name.replace("_", "-")
        if not isinstance(method, Method) or method.name != name:
            raise TypeError(f"methods/{module.name}.py must set METHOD = Method(name={name!r}, …)")
        found.append(method)
    return {one.name: one for one in sorted(found, key=lambda one: (one.position, one.name))}


def gather_options(declared: Iterable[Method]) -> dict[str, Option[Any]]:
    """Every option, as it is first declared. Methods share a flag, so they must share its kind."""
    options: dict[str, Option[Any]] = {option.name: option for option in COMMON}
    for method in declared:
        for option in method.options:
            if type(options.setdefault(option.name, option)) is not type(option):
                raise TypeError(f"the {method.name} method gives {option.flag} another kind")
    return options


METHODS = find_methods()
OPTIONS = gather_options(METHODS.values())


def variants(option: Option[Any]) -> dict[str, Option[Any]]:
    """The option as each method that takes it has declared it, by the method's name."""
    takers = {name: method.takes for name, method in METHODS.items()}
    return {name: takes[option.name] for name, takes in takers.items() if option.name in takes}


def specify(method: str, variables: str | Sequence[str], **options: Any) -> Specification:
    """A checked specification. An option that is None takes its default."""
    require_known(options, ["method", "variables", *OPTIONS], "option")
    require_known([method], METHODS, "method")
    chosen, names = METHODS[method], _variables(variables)
    values = _values(chosen, {name: one for name, one in options.items() if one is not None})

    # One series may be spelt in two ways, such as G among the variables and g as the instrument.
    spellings = {fold(name): name for name in names}

    def same(name: str) -> str:
        return name if name in names else spellings.setdefault(fold(name), name)

    for name, option in chosen.takes.items():
        if isinstance(option, Series) and values[name] is not None:
            values[name] = same(values[name])
        elif isinstance(option, SeriesList):
            values[name] = tuple(dict.fromkeys(map(same, values[name])))
    values[LOG.name] = tuple(map(same, values[LOG.name]))
    specification = Specification(method=chosen, variables=names, values=values)
    _require_consistent(specification)
    return specification


def _variables(variables: str | Sequence[str]) -> tuple[str, ...]:
    names = VARIABLES.checked(variables)
    if not names:
        raise InputError("name at least one variable")
    if len(set(names)) < len(names):
        raise InputError(f"a variable is named twice in: {', '.join(names)}")
    limits.require_within(len(names), limits.VARIABLES, "variables")
    return names


def _values(method: Method, given: dict[str, Any]) -> dict[str, Any]:
    """A value for each option that `method` takes. Any other may only be left at its default."""
    takes = method.takes
    values = {
        name: option.checked(given[name]) if name in given else option.default
        for name, option in (OPTIONS | takes).items()
    }
    for name, option in (OPTIONS | takes).items():
        if name in takes and option.required and values[name] in (None, ()):
            # An instrument needs no explaining.
            meaning = "" if name == INSTRUMENT.name else f", {option.help}"
            raise InputError(f"the {method.name} method needs {option.flag}{meaning}")
        if name not in takes and values[name] not in (option.default, ""):
            *others, last = variants(option)
            takers = f"{', '.join(others)} and {last} methods" if others else f"{last} method"
            raise InputError(f"{option.flag} applies to the {takers}, not to {method.name}")
    return {name: values[name] for name in takes}


def _require_consistent(specification: Specification) -> None:
    method, instrument = specification.method, specification[INSTRUMENT]
    if method.instrument is InstrumentRole.EXTERNAL and instrument in specification.variables:
        raise InputError(
            f"under {method.name} the instrument stays outside the VAR: take {instrument!r} "
            "out of the variables"
        )
    if specification[AT] and specification[INTERACT] is None:
        raise InputError("--at gives values of a column that --interact must name")
    limits.require_within(len(specification[EXOGENOUS]), limits.VARIABLES, "exogenous series")
    for name in specification[EXOGENOUS]:
        if name in (*specification.variables, instrument):
            role = "the instrument" if name == instrument else "one of the variables"
            raise InputError(f"{name!r} is {role}, so it cannot be exogenous too")
    if specification[AGGREGATE] != AGGREGATE.default and specification[FREQUENCY] is None:
        raise InputError("--aggregate needs --frequency, to say what to aggregate to")
    require_known(specification[LOG], specification.columns, "series under --log")
    if method.check:
        method.check(specification)
