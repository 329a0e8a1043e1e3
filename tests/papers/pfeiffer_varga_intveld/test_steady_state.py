from dataclasses import replace

import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    Parameters,
    inputs,
    programme,
)
from paperlib.papers.pfeiffer_varga_intveld.equations import quest
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

THREE = group_members(["DE"])


def test_all_28_regions_have_a_steady_state_with_proper_shares():
    steady = quest(group_members(), Parameters()).steady_state()
    for name in (
        "import_share",
        "input_share_t",
        "traded_share_t",
        "equity_discount_t",
        "equity_discount_n",
    ):
        assert len(steady[name]) == 28 and (steady[name] > 0).all() and (steady[name] < 1).all()
    assert steady["import_share"].max() == pytest.approx(0.75)


def test_without_a_premium_investors_discount_like_savers():
    steady = quest(THREE, Parameters(equity_premium=False)).steady_state()
    np.testing.assert_allclose([steady["equity_discount_t"], steady["equity_discount_n"]], 1)


def test_the_steady_state_of_all_28_regions_hits_its_targets():
    s = quest(group_members(), BASELINE).steady_state()
    employment = s["labour_t"] + s["labour_n"]
    np.testing.assert_allclose(employment, 0.656)
    np.testing.assert_allclose(1.15 * s["wage"] * employment, 0.65)
    np.testing.assert_allclose(s["public_capital"] * 0.01725, s["steady_public_investment"])
    for sector, wear, share in (("t", 0.015, 0.58), ("n", 0.005, 0.38)):
        output, margin = s[f"output_{sector}"], s[f"marginal_cost_{sector}"]
        bought = s[f"input_share_{sector}"] * margin
        # The rest of the world is closed enough to keep the shares that it is given.
        assert bought[-1] == pytest.approx(share)
        np.testing.assert_allclose((1 - margin) / (1 - bought), 0.25)
        produced = s[f"value_added_{sector}"] + s[f"fixed_cost_{sector}"]
        np.testing.assert_allclose(produced / (output * (1 - bought)), 0.94)
        upkeep = s[f"investment_{sector}"] / s[f"capital_{sector}"]
        np.testing.assert_allclose(upkeep, wear + 0.00425)
    assert (s["import_share"] > 0).all() and s["import_share"].max() == pytest.approx(0.75)


def test_mark_ups_cannot_take_more_than_value_added():
    with pytest.raises(InputError, match="nothing for labour and capital"):
        programme(replace(BASELINE, markup_on_value_added=False, inputs_t=0.8), regions=["DE"])


def test_debt_is_in_quarters_of_gdp_and_the_frisch_elasticity_is_as_given():
    steady = quest(THREE, Parameters()).steady_state()
    germany = inputs.countries().loc["DE"]
    assert steady["debt"][0] / 4 == pytest.approx(germany.debt)
    assert 0.997 * (1 + steady["rate"][0]) == pytest.approx(1)
    frisch = (1 - germany.employment) / (steady["curvature"][0] * germany.employment)
    assert frisch == pytest.approx(0.2)
