"""A flag beside a number is set aside. A scale, an exponent or a name is not."""

import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.notation.flags import is_break, is_forecast
from paperlib.user_data.notation.numbers import is_missing, is_number, parse_numbers, without_flags

FLAGGED = [
    *("12.3 p", "12.3p", "12,3 (e)", "12.3*", "12.3 **", "12.3 [r]", "12.3 bep", "12.3e", "12.3 E"),
    *("12.3ᵖ", "12.3¹", "12.3⁽ᵉ⁾", "12.3²)", "12,3 1)", "12,3 a)", "12.3†", "12.3 [note 2]"),
    *("p 12.3", "r12.3", "(p) 12.3", "*12.3", "12.3 (prov.)", "12.3 est.", "12.3 p, r", "12.3% p"),
    *("12.3 (e)*", "12.3\xa0p", "12.3 p@C", "12.3 (B)", "1.23e1 p", "12.3 [1]", "12.3^p"),
]


@pytest.mark.parametrize("text", FLAGGED)
def test_a_flagged_number(text):
    cells, flags = without_flags([text])
    assert is_number(text) and flags
    np.testing.assert_allclose(parse_numbers(cells, place=str), [12.3])


SCALED = ["12k", "3 m", "3M", "5 bn", "2 B", "4 t", "7 (bn)", "25 bps", "2 pp", "9 cr", "10³"]
NAMES = ["P3", "s0", "e1", "D.1", "r10", "10y", "12 eur", "12 per", "1 Provisional", "1.2d3"]


@pytest.mark.parametrize("text", SCALED + NAMES)
def test_a_scale_or_a_name_is_no_flagged_number(text):
    assert not is_number(text)
    with pytest.raises(InputError, match="is not a number"):
        parse_numbers(without_flags([text])[0], place=str)


def test_an_exponent_is_part_of_the_number():
    cells, flags = without_flags(["1e5", "2E-3"])
    assert not flags
    assert list(parse_numbers(cells, place=str)) == [1e5, 2e-3]


@pytest.mark.parametrize("text", [": c", ":z", ": @C", ".. (c)", "[x]", "(D)", "(NA)"])
def test_a_flagged_mark_for_a_missing_value(text):
    assert is_missing(text)


@pytest.mark.parametrize(
    ("text", "forecast", "broken"),
    [
        *((text, True, False) for text in ("1.5f", "1.5 F", "1.5 (proj.)", "1.5ᶠ", "f 1.5")),
        *((text, False, True) for text in ("1.5 b", "1.5 bep", "1.5 [b]", "1.5 (break)")),
        *((text, False, False) for text in ("1.5 p", "1.5 (prelim.)", "1.5*")),
        ("1.5 bf", True, True),
    ],
)
def test_what_a_flag_means(text, forecast, broken):
    flag = without_flags([text])[1][0]
    assert (is_forecast(flag), is_break(flag)) == (forecast, broken)
