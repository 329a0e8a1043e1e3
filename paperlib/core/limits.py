"""The largest inputs that the commands accept. Beyond them they refuse before any work."""

from paperlib.core.errors import InputError

FILE_MEGABYTES = 100
LINES = 1_000_000
CELLS = 20_000_000
ROWS = 200_000
VARIABLES = 50
LAGS = 120
HORIZON = 1_000
DRAWS = 1_000_000
CHAINS = 64
STATES = 50
# Numbers held at once, whatever the mix of draws, horizon, lags and rows: 1.6 GB of them.
ARRAY_SIZE = 200_000_000
# Numbers that the simulation behind local projections' bands may work through.
PROJECTION_WORK = 500_000_000
SCENARIOS = 10_000
DEFINITIONS = 100
DEFINITION_LENGTH = 1_000
# Brackets, functions, signs and powers inside one another.
DEFINITION_DEPTH = 30
DEFINITION_LAG = 1_000
TREND_DEGREE = 10


def require_within(value: float, limit: int, what: str) -> None:
    if value > limit:
        raise InputError(f"{what}: {value:,} is beyond the limit of {limit:,}")
