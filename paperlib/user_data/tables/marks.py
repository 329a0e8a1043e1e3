"""What a table says of its figures beside them: flags, and where projections begin."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from paperlib.user_data.cells import Cell, fold, text_of
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.tables.periods import ending, share
from paperlib.user_data.tables.table import Table

FORECAST = "f"
_AHEAD = re.compile(
    r"\b(?:forecasts?|forecasted|fcst|proj|projections?|projected|^outlook$|predicted|prognosen?"
    r"|projektion(?:en)?|pr[ée]visions?|previsi[oó]n(?:es|e|i)?|proyecci[oó]n(?:es)?|raming)\b"
)
# These lie ahead only beside a word for the past: alone, they may name a group of series.
_PLANNED = re.compile(r"budget(?:ed)?|plan(?:s|ned)?|target|baseline|soll")
# Between the past and forecasts it is an early figure. As the past's only opposite, it lies ahead.
_ESTIMATED = re.compile(r"estimates?|est\.?")
_PAST = re.compile(r"(?:actuals?|outturns?|outcomes?|histor\w+|observed|reali[sz]ed|ist)\b.{0,9}")
_OTHER_STATUS = re.compile(
    r"(?:estimat\w+|est\.?|provisional|prel\w*\.?|revised|final|normal|data|(?:time series )?break)"
    r"(?: values?)?"
)
_FLAG_HEADING = re.compile(
    r"(?<![a-z])(?:flags?|status|qualifier|symbol|obs_\w+|conf_\w+|confidentiality)(?![a-z])"
    r"|(?:actual|outturn|a) ?(?:/|or|_) ?(?:forecast|projection|f)$"
)
_LETTERS = re.compile("a?b?c?d?e?f?i?m?n?p?r?s?u?v?z?")
_YES = frozenset({"1", "1.0", "true", "yes", "y", "x"})
_NO = frozenset({"0", "0.0", "false", "no", "n"})
_LAST_ACTUAL = re.compile(r"estimates?.starts?.after|(?:latest|last).(?:actual|outturn)")
_FIRST_PROJECTED = re.compile(
    r"(?:forecast|projection)s?.(?:starts?|from|begins?)(?!.after)|first.(?:forecast|projection)"
)


@lru_cache(maxsize=1024)
def flag_of(cell: Cell) -> str:
    """A flag or a status in Eurostat's letters, in which f is a forecast and b a break."""
    text = fold(cell).strip("()[]")
    if _AHEAD.search(text):
        return FORECAST
    if text.endswith("break"):
        return "b"
    letters = re.sub(r"[ ,;|]", "", text.split(":")[0].split("@")[0])
    # Eurostat writes several flags in the order of the alphabet, which few words keep.
    return (
        letters
        if len(letters) <= 3 and _LETTERS.fullmatch(letters) and letters not in ("def", "fin")
        else ""
    )


def is_flag_heading(name: Cell) -> bool:
    return bool(_FLAG_HEADING.search(fold(name))) and fold(name) != "obs_value"


@lru_cache(maxsize=1024)
def is_status(cell: Cell) -> bool:
    """Whether the cell is a few words that call figures actual, estimated, projected and so on."""
    text = fold(cell).strip("()[]*¹²³")
    if len(text.split()) <= 3 and _AHEAD.search(text):
        return True
    return any(words.fullmatch(text) for words in (_PLANNED, _PAST, _OTHER_STATUS))


def is_past(cell: Cell) -> bool:
    return bool(_PAST.fullmatch(fold(cell)))


def are_statuses(cells: Sequence[Cell], *, letters: bool) -> bool:
    """Whether all filled cells are statuses; with `letters`, flags such as A and F count too."""
    given = [cell for cell in set(cells) if not is_missing(cell)]
    return bool(given) and all(is_status(cell) or (letters and flag_of(cell)) for cell in given)


def flags_along(statuses: Sequence[Cell], dates: Sequence[Cell]) -> list[str]:
    """The flag at each date. A word such as "Forecast" holds on, as over merged cells.

    It holds until the next word, or until time turns back, as at a panel's next unit.
    """
    words = {cell for cell in set(statuses) if is_status(cell)}
    flags = {cell: "" if cell in words else flag_of(cell) for cell in set(statuses)}
    has_past = any(is_past(word) for word in words)
    is_open = has_past and not any(
        flag_of(w) == FORECAST or _PLANNED.fullmatch(fold(w)) for w in words
    )
    for word in words:
        flags[word] = flag_of(word) if flag_of(word) in (FORECAST, "b") else ""
        if has_past and _PLANNED.fullmatch(fold(word)):
            flags[word] = FORECAST
        if is_open and _ESTIMATED.fullmatch(fold(word)):
            flags[word] = FORECAST
    found = [flags[status] for status in statuses]
    if "" not in flags or not words:
        return found
    ends = [ending(date) or (0, 0) for date in dates]
    known = [end for end in ends if end != (0, 0)]
    # Newest first, the word for the past says where the projections stop.
    falling = has_past and known == sorted(known, reverse=True)
    if all(map(is_past, flags.keys() - {""})):
        return _after_outturns(statuses, ends, falling=falling)
    holding = False
    for j, status in enumerate(statuses):
        if status != "":
            holding = status in words and found[j] == FORECAST
        elif holding := holding and (falling or ends[j] >= ends[j - 1]):
            found[j] = FORECAST
    return found


def _after_outturns(
    statuses: Sequence[Cell], ends: Sequence[tuple[int, int]], *, falling: bool
) -> list[str]:
    """Where only the past is marked, the dates after the last mark are projections.

    A mark on a first date says nothing, since it may be a merged cell that covers them all. A
    comma, as in "Actual, 2023", ties it to that date alone.
    """
    marked = [
        ends[j]
        for j, status in enumerate(statuses)
        if text_of(status).endswith(",")
        or (status != "" and j > 0 and (falling or ends[j - 1] <= ends[j]))
    ]
    last = max(marked, default=max(ends))
    return [
        FORECAST * (status == "" and end > last) for status, end in zip(statuses, ends, strict=True)
    ]


def flags_by_answer(name: Cell, cells: Iterable[Cell]) -> list[str] | None:
    """The flags from a yes or a no at each date, under a name such as is_forecast or "Actual?"."""
    question = re.sub(r"^is.|.(?:dummy|flag)$|\?$", "", fold(name))
    if not (_AHEAD.fullmatch(question) or question in ("actual", "outturn", "historical")):
        return None
    answers = list(map(fold, cells))
    if not all(answer in _YES or answer in _NO or is_missing(answer) for answer in set(answers)):
        return None
    ahead = _YES if _AHEAD.fullmatch(question) else _NO
    return [FORECAST * (answer in ahead) for answer in answers]


def speaks_of_projections(text: str) -> bool:
    return bool(_AHEAD.search(fold(text))) or is_cutoff_heading(text)


def is_cutoff_heading(name: Cell) -> bool:
    """Whether what it heads is the last date with data, or the first projected one."""
    return bool(_LAST_ACTUAL.search(fold(name)) or _FIRST_PROJECTED.search(fold(name)))


@lru_cache(maxsize=4096)
def flag_by_cutoff(heading: Cell, cutoff: Cell, date: Cell) -> str:
    limit, end = ending(cutoff), ending(date)
    if limit is None or end is None:
        return ""
    if not _FIRST_PROJECTED.search(fold(heading)):
        return FORECAST * (end > limit)
    return FORECAST * (end >= limit or (end[0] == limit[0] and len(text_of(cutoff)) == 4))


def flags_in(
    table: Table, position: int, dates: Sequence[Cell], names: Sequence[str]
) -> list[str] | None:
    """The flag of each row, if the column holds flags, statuses or cutoffs; None for any other."""
    name = table.header[position]
    if is_cutoff_heading(name):
        return [
            flag_by_cutoff(name, *pair) for pair in zip(table.column(position), dates, strict=True)
        ]
    if (
        answered := flags_by_answer(name, (row[position] for row in table.rows.values()))
    ) is not None:
        return answered
    if is_flag_heading(name):
        is_figures = share(table, position, is_number) > 0.5
        return None if is_figures else flags_along(table.column(position), dates)
    # Under another name, F may be France or female.
    follows_figures = not name and position > 0 and share(table, position - 1, is_number) > 0.5
    letters = follows_figures or fold(name) in ("type", "kind", "note", "notes")
    if share(table, position, lambda cell: is_status(cell) or (letters and flag_of(cell))) < 1:
        return None
    cells = table.column(position)
    # Words that name the wanted series, or stand in every row, mark no rows off from others.
    words = set(map(fold, set(cells)))
    if len(words) == 1 or not words.isdisjoint(map(fold, names)):
        return None
    return flags_along(cells, dates) if are_statuses(cells, letters=letters) else None
