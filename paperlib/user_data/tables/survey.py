"""What a layout is, and what it is given: a sheet, what is wanted, and what has been found."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from paperlib.user_data.files.grid import Sheet
from paperlib.user_data.tables.across import Across, find_across
from paperlib.user_data.tables.coded import Source
from paperlib.user_data.tables.down import Down, find_down


@dataclass(frozen=True, kw_only=True)
class Request:
    """The wanted series, and the columns that the user named for dates, units and conditions."""

    series: Sequence[str]
    time: str | None = None
    unit: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def chosen(self) -> list[str]:
        """The columns by which rows or series are picked."""
        return [*self.where, *filter(None, [self.unit])]


@dataclass(frozen=True)
class Survey:
    """A sheet, searched for each direction of time once, however many layouts ask."""

    sheet: Sheet
    request: Request

    @cached_property
    def across(self) -> Across | None:
        return find_across(self.sheet, self.request.series)

    @cached_property
    def down(self) -> Down:
        request = self.request
        others = [*request.chosen, *filter(None, [request.time])]
        return find_down(self.sheet, request.series, others, request.time)


@dataclass(frozen=True, kw_only=True)
class Layout:
    """One way of laying out a table.

    Attributes:
        position: Layouts are tried from the lowest, so a provider's comes before the general one
            that it refines.
        read: The sheet's series; None if the sheet is not in this layout.
    """

    position: int
    read: Callable[[Survey], Source | None]
