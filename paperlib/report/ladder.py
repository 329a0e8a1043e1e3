"""A paper's ladder: its numbers on the plainest reading of its text, then after each choice."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from paperlib.core.checks import require_count
from paperlib.core.errors import InputError

Values = Mapping[str, float | None]


@dataclass(frozen=True)
class Step:
    """One choice in reading a paper. A ladder's first step is the plain reading.

    Attributes:
        changes: The settings that this step changes, on top of all earlier steps.
        ground: The reason for the choice, or None if it has none but the fit.
        tried: How many alternatives were compared with the published numbers, this one included.
        fitted: Ids, or patterns of ids, of the published numbers that this step sets an input by.
    """

    name: str
    changes: Mapping[str, Any]
    ground: str | None
    tried: int = 1
    fitted: Sequence[str] = ()

    def __post_init__(self) -> None:
        require_count(self.tried, "tried")
        if isinstance(self.fitted, str):
            object.__setattr__(self, "fitted", (self.fitted,))


class Rung(NamedTuple):
    """The numbers after a step, and the patterns of all that are fitted by then."""

    step: Step
    values: Values
    fitted: tuple[str, ...]


def climb(steps: Sequence[Step], measure: Callable[..., Values]) -> Iterator[Rung]:
    """Call `measure(**settings)` after each step, with that step's changes and all before it."""
    if not steps:
        raise InputError("a ladder needs at least one step, the plain reading")
    if len({step.name for step in steps}) < len(steps):
        raise InputError("each step of a ladder needs a name of its own")
    settings: dict[str, Any] = {}
    fitted: tuple[str, ...] = ()
    for step in steps:
        settings |= step.changes
        fitted += tuple(step.fitted)
        yield Rung(step, measure(**settings), fitted)
