"""A real data set to try the methods on, which is installed with statsmodels."""

import pandas as pd

CREDIT = (
    "US quarterly data, 1959Q1 to 2009Q3: statsmodels' macrodata, in the public domain, compiled "
    "by Skipper Seabold from FRED and the Bureau of Labor Statistics in December 2009."
)


def example_data() -> pd.DataFrame:
    """Real US quarterly data, 1959Q1 to 2009Q3, as `paperlib data example` prints them.

    This is statsmodels' `macrodata`, so nothing is downloaded. Its spending is federal alone, and
    about a tenth of GDP on average: a multiplier from logs needs `share=0.1`.

    Returns:
        203 quarters, indexed by `date`. GDP (`realgdp`), consumption (`realcons`), private
        investment (`realinv`), federal consumption and investment (`realgovt`) and disposable
        income (`realdpi`) are in billions of chained 2005 dollars, at annual rates. `cpi` is the
        consumer price index, `m1` the money stock, and `pop` the population in millions. The
        Treasury bill rate (`tbilrate`), unemployment (`unemp`), inflation (`infl`) and the real
        rate (`realint`) are in percent; the source fills the first quarter of the last two with 0.

    References:
        Compiled by Skipper Seabold for statsmodels, from the Federal Reserve Bank of St. Louis
        (FRED) and the Bureau of Labor Statistics, in December 2009. It is in the public domain.

    Examples:
        >>> import paperlib as pl
        >>> data = pl.example_data()
        >>> print(data.index[0], data.index[-1], f"{(data.realgovt / data.realgdp).mean():.2f}")
        1959Q1 2009Q3 0.10
    """
    from statsmodels.datasets import macrodata

    table = macrodata.load_pandas().data
    year, quarter = (table.pop(name).astype(int) for name in ("year", "quarter"))
    dates = pd.PeriodIndex.from_fields(year=year, quarter=quarter, freq="Q")
    return table.set_axis(dates.rename("date"))
