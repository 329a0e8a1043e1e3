"""The symbols in which equations are written: `v.c`, `v.k(-1)`, `v.y["DE"]`, `p.beta`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import casadi as ca

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError

_NAME = re.compile(r"([^\W\d]\w*)(?:\[([^\[\]]+)\])?")


def indexed(names: str | Iterable[str], labels: Iterable[object]) -> list[str]:
    """Names for a family of variables, one for each country, sector or other label.

    In a model's equations the family is a column, so one line states an equation for each label.

    Args:
        names: The families, as a list or as one string with spaces or commas between them.
        labels: The members of each family.

    Returns:
        The names, family by family, to pass to `Model` as `variables` or `exogenous`.

    Examples:
        >>> import paperlib as pl
        >>> pl.indexed("y c", ["DE", "FR"])
        ['y[DE]', 'y[FR]', 'c[DE]', 'c[FR]']
    """
    labels = list(labels)
    return [f"{name}[{label}]" for name in split_names(names) for label in labels]


def split_names(names: str | Iterable[str]) -> list[str]:
    """A list of names from a list, or from one string with spaces or commas between them."""
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)


class Layout:
    """Where each name sits in a flat vector. "y" stands for all of y[DE], y[FR], ..."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        self.positions: dict[str, int | list[int]] = {}
        self.labels: dict[str, list[str]] = {}
        for position, name in enumerate(self.names):
            if not (isinstance(name, str) and (parts := _NAME.fullmatch(name))):
                raise InputError(f"{name!r} is not a valid name; write 'y' or 'y[DE]'")
            family, label = parts.groups()
            if name in self.positions or isinstance(self.positions.get(family), int):
                raise InputError(f"{name!r} is declared twice")
            self.positions[name] = position
            if label is not None:
                self.labels.setdefault(family, []).append(label)
        for family, labels in self.labels.items():
            self.positions[family] = [self.index(f"{family}[{label}]") for label in labels]

    def index(self, name: str) -> int:
        """The position of one scalar."""
        position = self.positions.get(name)
        if not isinstance(position, int):
            require_known([name], self.names, "variable")
        assert isinstance(position, int)
        return position

    def __getitem__(self, name: str) -> int | list[int]:
        """The position of a scalar, or the positions of a family."""
        if name not in self.positions:
            require_known([name], self.positions, "variable")
        return self.positions[name]

    def __len__(self) -> int:
        return len(self.names)


class Namespace:
    """Values by attribute or by key, with a helpful error for a wrong name.

    Those that have been read become attributes, so `vars` tells which they are.
    """

    def __init__(self, values: Mapping[str, Any], kind: str) -> None:
        self.__values, self.__kind = values, kind

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, name: str) -> Any:
        if name not in self.__values:
            require_known([name], self.__values, self.__kind)
        value = self.__dict__[name] = self.__values[name]
        return value


class DatedSymbols:
    """One casadi symbol for each (position, shift) asked for; shift None is the steady state."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.made: dict[tuple[int, int | None], ca.SX] = {}

    def at(self, positions: Sequence[int], shift: int | None) -> ca.SX:
        for position in positions:
            if (position, shift) not in self.made:
                name = dated(self.layout.names[position], shift)
                self.made[position, shift] = ca.SX.sym(name)
        return ca.vertcat(ca.SX(0, 1), *(self.made[position, shift] for position in positions))

    def namespace(self) -> Namespace:
        return Namespace({name: Series(self, name) for name in self.layout.positions}, "variable")


def dated(name: str, shift: int | None) -> str:
    """The name of a variable at another date: "k(-1)", "c(+1)", "y", "y.steady"."""
    if shift is None:
        return f"{name}.steady"
    return f"{name}({shift:+d})" if shift else name


class Series(ca.SX):
    """A variable today, as a casadi scalar or column. Call it to move it in time."""

    def __init__(self, symbols: DatedSymbols, name: str) -> None:
        found = symbols.layout[name]
        positions = [found] if isinstance(found, int) else found
        super().__init__(symbols.at(positions, 0))
        self.__dict__.update(_symbols=symbols, _name=name, _positions=positions)

    def __call__(self, shift: int) -> ca.SX:
        if isinstance(shift, bool) or not isinstance(shift, Integral):
            raise InputError(f"{self._name}({shift!r}): a lead or lag must be a whole number")
        return self._symbols.at(self._positions, int(shift))

    @property
    def steady(self) -> ca.SX:
        """Its value in the model's steady state."""
        return self._symbols.at(self._positions, None)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return Series(self._symbols, f"{self._name}[{key}]")
        return super().__getitem__(key)
