"""`paperlib irf` and `paperlib multiplier`."""

import warnings
from argparse import Namespace
from functools import partial

from paperlib.cli.export import check_targets, deliver
from paperlib.core.errors import SpecificationWarning
from paperlib.core.parallel import on_cluster
from paperlib.estimation.calls import multiplier_from, responses_from
from paperlib.estimation.registry import OPTIONS, specify
from paperlib.user_data.reader import read_series


def run(options: Namespace) -> int:
    given = vars(options)
    specification = specify(**{name: given[name] for name in ("method", "variables", *OPTIONS)})
    check_targets(options)
    where: dict[str, list[str]] = {}
    for column, values in options.where or ():
        where.setdefault(column, []).extend(values)
    layout = {name: given[name] for name in ("sheet", "decimal", "encoding")}
    files = partial(read_series, options.files, where=where, **layout)

    # Held back, so that a run which fails says only why.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        # The result carries these, and they are reported with it.
        warnings.simplefilter("ignore", SpecificationWarning)
        with on_cluster(options.scheduler):
            if options.command == "irf":
                results = responses_from(files, specification)
            else:
                ratio = {name: given[name] for name in ("spending", "output", "share", "rate")}
                results = multiplier_from(files, specification, **ratio)
    deliver(results, options, [str(warning.message) for warning in caught])
    return 0
