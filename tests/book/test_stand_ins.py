"""Each stand-in tells the story of the recorded full build. No outside data is needed."""

from pathlib import Path

import pandas as pd
import pytest

from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.chang_lee.state_data import regional_shares, stand_in_states
from paperlib.papers.chang_lee.state_production import estimate_state_production
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar.scores import of_baseline
from paperlib.papers.nickel_tudyka.results import table_numbers

RECORD = Path(__file__).parents[1] / "recorded" / "full" / "scorecard.csv"
REAL = pd.read_csv(RECORD, index_col="id").ours


def assert_near(found, pattern):
    """Within a tenth of the largest of these numbers on the real data.

    The simulation aims at about 2%, and the test's few draws add a standard error of about as much.
    A plain draw from the fitted model can miss by a half or more.
    """
    real = REAL[REAL.index.str.fullmatch(pattern)]
    assert real.notna().all() and len(real)
    ours = {name: found[name] for name in real.index}
    assert ours == pytest.approx(real.to_dict(), abs=0.1 * real.abs().max())


def test_military_news_brings_two_booms_and_a_rising_multiplier():
    data = ads.stand_in_data()
    responses = ads.responses_under(data, ads.BOOK, draws=2000)
    paths = {"gdp": responses["gdp"], "multiplier": ads.multiplier(responses, data)["multiplier"]}
    for name, path in paths.items():
        assert_near(path.add_prefix(f"ads.{name}.h"), rf"ads\.{name}\.h\d+")


def test_stimulus_turns_harmful_as_soon_at_each_debt_ratio():
    found = table_numbers(nt.stand_in_data(), draws=500, **nt.BASELINE)
    for name in ("impact.y", "impact.tb.d110", "debt.p95"):
        assert_near(found, f"nt.{name}")
    # These are whole years, so the smallest miss can move one by a year.
    years = REAL.filter(regex=r"nt\.(cum)?sign\.y\.").dropna()
    assert len(years) >= 8
    assert found[years.index].to_dict() == pytest.approx(years.to_dict(), abs=1)


def test_the_effect_of_debt_vanishes_without_bulgaria_and_reverses_before_the_crisis():
    """As the front page says of the real data."""

    def effect(**changes):
        fitted = nt.estimate(nt.stand_in_data(), draws=300, **nt.BASELINE, **changes)
        low, high = (fitted.responses(debt).cumulated()["Y"][10] for debt in (40, 109))
        return high - low

    assert effect() < -3 * abs(effect(without=["Bulgaria"])) < 0 < effect(last_year=2007)


def test_german_investment_has_its_multiplier_and_its_first_stage():
    found = of_baseline(svar.stand_in_data(weather=True), imputations=200, **svar.BASELINE)
    for group in ("multiplier", "impact", "f"):
        assert_near(found, rf"cmr\.{group}\..*")


def test_the_states_have_their_shares_and_do_not_identify_the_elasticity():
    states = stand_in_states()
    shares = regional_shares(states)["poor"]
    assert_near(shares.rename("cl.share.{}.poor".format), r"cl\.share\..*\.poor")
    fit = estimate_state_production(states, points=5)
    assert_near({"cl.nls.a": fit["estimate"]["a"]}, "cl.nls.a")
    assert not fit["identified"] and pd.isna(REAL["cl.nls.elasticity"])
