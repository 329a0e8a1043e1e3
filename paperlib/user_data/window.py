"""Which of a file's own dates the sample will use, known before any of its numbers are read."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.user_data.cells import naming
from paperlib.user_data.notation.spans import span_of, ticks
from paperlib.user_data.sample import Date, Omit, omitted

_LETTERS = {"annual": "Y", "quarterly": "Q", "monthly": "M"}


@dataclass(frozen=True, kw_only=True)
class Window:
    """The user's choice of dates, which applies to series once they are at `frequency`.

    Attributes:
        reach: How many periods before a date the definitions look; None if at all dates.
    """

    start: Date | None
    end: Date | None
    omit: Omit
    frequency: str | None
    reach: int | None

    def uses(self, index: pd.Index) -> Array:
        """Whether each row's values can enter the sample."""
        if self.reach is None or (self.start is None and self.end is None and self.omit is None):
            return np.ones(len(index), dtype=bool)
        dates = self._dates(index)
        calendar = dates.unique().sort_values()
        if self.reach and isinstance(calendar, pd.PeriodIndex):
            # Another file may supply the dates from which a lag looks back at this one's last.
            later = pd.period_range(calendar[-1] + 1, periods=self.reach, freq=calendar.freq)
            calendar = calendar.append(later)
        inside = self._through_end(calendar) & ~omitted(calendar, self.omit, warn=False)
        if self.start is not None:
            with naming("start"):
                inside &= ticks(calendar) >= span_of(self.start, calendar)[0]
        before = np.r_[0, inside.cumsum()]
        own = calendar.get_indexer(dates)
        return before[np.minimum(own + self.reach + 1, len(calendar))] > before[own]

    def asks_for(self, index: pd.Index) -> Array:
        """Whether an `end` was given, and reaches each row."""
        if self.end is None:
            return np.zeros(len(index), dtype=bool)
        return self._through_end(self._dates(index))

    def _through_end(self, dates: pd.Index) -> Array:
        if self.end is None:
            return np.ones(len(dates), dtype=bool)
        with naming("end"):
            return ticks(dates) <= span_of(self.end, dates)[1]

    def _dates(self, index: pd.Index) -> pd.Index:
        """The period of the sample into which each row will go."""
        dates = index.get_level_values(-1)
        if self.frequency is None or dates.dtype.kind == "i":
            return dates
        letter = _LETTERS[self.frequency]
        if isinstance(dates, pd.DatetimeIndex):
            return dates.to_period(letter)
        return dates if dates.freqstr.startswith(letter) else dates.asfreq(letter, "start")
