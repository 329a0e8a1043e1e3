"""The one result type, and the multipliers computed from it."""

from paperlib.responses.multipliers import (
    cumulative_multiplier,
    impact_multiplier,
    peak_multiplier,
    present_value_multiplier,
    yearly_multiplier,
)
from paperlib.responses.result import Responses
from paperlib.responses.storage import load_responses, save_responses

__all__ = [
    "Responses",
    "cumulative_multiplier",
    "impact_multiplier",
    "load_responses",
    "peak_multiplier",
    "present_value_multiplier",
    "save_responses",
    "yearly_multiplier",
]
