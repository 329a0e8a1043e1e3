"""`paperlib irf` and `paperlib multiplier`."""

import warnings
from argparse import Namespace

from paperlib.cli.export import check_targets, deliver
from paperlib.core.parallel import on_cluster
from paperlib.estimation.calls import estimate_multiplier, estimate_responses
from paperlib.estimation.options import TIME, UNIT
from paperlib.estimation.registry import OPTIONS, specify
from paperlib.user_data.reader import read_series


def run(options: Namespace) -> int:
    given = vars(options)
    settings = {name: given[name] for name in ("method", "variables", *OPTIONS)}
    specification = specify(**settings)
    check_targets(options)
    where: dict[str, list[str]] = {}
    for column, values in options.where or ():
        where.setdefault(column, []).extend(values)

    # Held back, so that a run which fails says only why.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        data = read_series(
            options.files,
            specification.columns,
            where=where,
            time=specification[TIME],
            unit=specification[UNIT],
            **{name: given[name] for name in ("sheet", "decimal", "encoding")},
        )
        # The dates are in the index by now.
        settings[TIME.name] = None
        with on_cluster(options.scheduler):
            if options.command == "irf":
                results = estimate_responses(data, **settings)
            else:
                ratio = {name: given[name] for name in ("spending", "output", "share", "rate")}
                results = estimate_multiplier(data, **settings, **ratio)
    deliver(results, options, [str(warning.message) for warning in caught])
    return 0
