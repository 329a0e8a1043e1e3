"""The names, dates and units that the empirical part shares."""

import pandas as pd

PAPER = "clemens_michelsen_rieth"
QUARTERS = pd.period_range("1970Q1", "2018Q4", freq="Q", name="quarter")
SPENDING, OUTPUT = "government_investment", "gdp"
WEATHER = "winter_temperature"
# The horizon that ends each span. Impact is 0, so the four quarters of the first year end at 3.
HORIZONS = {"Impact": 0, "1 year": 3, "3 years": 11, "5 years": 19, "10 years": 39}
# The horizon of each multiplier that the paper prints, by the last part of its scorecard id.
SCORED_HORIZONS = {
    "impact": HORIZONS["Impact"],
    "y1": HORIZONS["1 year"],
    "y3": HORIZONS["3 years"],
    "y10": HORIZONS["10 years"],
}

# The baseline VAR, in the paper's order, with each variable's title.
VARIABLES = {
    SPENDING: "Government investment",
    "private_investment": "Private investment",
    "private_consumption": "Private consumption",
    OUTPUT: "GDP",
    "taxes": "Taxes",
    "government_consumption": "Government consumption",
}
# Their symbols in the scorecard's ids.
SYMBOLS = dict(zip(VARIABLES, ["ig", "i", "c", "y", "t", "g"], strict=True))

# Variables that join it one at a time in Figure 5.
ECONOMY = {
    "budget_balance": "Budget balance / GDP",
    "short_rate": "Interbank rate",
    "ten_year_rate": "Ten-year rate",
    "gdp_deflator": "GDP deflator",
    "real_rate": "Real interbank rate",
    "real_wage": "Real wage",
    "unemployment": "Unemployment rate",
    "exchange_rate": "Real exchange rate",
    "net_exports": "Net exports / GDP",
}
# These enter as 100 times their logarithm, and the others of Figure 5 in percent.
IN_LOGS = ("gdp_deflator", "consumer_prices", "real_wage", "exchange_rate", "share_prices")
