"""The layouts, found by their files, and the one that fits a sheet."""

import pkgutil
from collections.abc import Sequence
from importlib import import_module

from paperlib.core.errors import InputError
from paperlib.user_data.tables import layouts
from paperlib.user_data.tables.coded import Source
from paperlib.user_data.tables.survey import Layout, Survey


def find_layouts() -> list[Layout]:
    """The `LAYOUT` of each file, in the order of their positions and then of their names."""
    found = []
    for module in pkgutil.iter_modules(layouts.__path__):
        layout = getattr(import_module(f"{layouts.__name__}.{module.name}"), "LAYOUT", None)
        if not isinstance(layout, Layout):
            raise TypeError(f"layouts/{module.name}.py must set LAYOUT = Layout(…)")
        found.append(layout)
    return sorted(found, key=lambda layout: layout.position)


def recognise(survey: Survey, known: Sequence[Layout]) -> Source:
    """The sheet in the first layout that finds a wanted series, or else in the first that fits."""
    fitting: list[Source] = []
    for layout in known:
        try:
            source = layout.read(survey)
        except InputError:
            if not fitting:
                raise
            continue
        if source is not None:
            if any(map(source.holds, survey.request.series)):
                return source
            fitting.append(source)
    return fitting[0]
