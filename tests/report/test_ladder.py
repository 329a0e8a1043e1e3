import io

import pytest

from paperlib import InputError
from paperlib.report import ladder_views
from paperlib.report.ladder import Step, climb
from paperlib.report.scorecard import headline, score_row, scorecard
from paperlib.report.scorecard_views import three_counts

PAPER = "antolin_diaz_surico"
PRINTED = headline(PAPER)
STEPS = (
    Step("Plain", {"scale": 9.0, "gdp": True}, "The text"),
    Step("Smaller", {"scale": 1.2}, None, tried=7),
    Step("Without GDP", {"gdp": False}, "A source", fitted="ads.lambda"),
)


def measure(scale, gdp):
    values = dict(PRINTED.published * scale)
    return values if gdp else values | {"ads.gdp.h4": None}


def scored(steps=STEPS, data="public"):
    return ladder_views.scored_ladder(PAPER, climb(steps, measure), data=data, quick=False)


def card_of(values, fitted="ads.lambda"):
    return scorecard(
        score_row(
            {"id": name, "paper": PAPER, **PRINTED.loc[name]},
            ours,
            data="public",
            quick=False,
            fitted=name == fitted,
            held_out=".mc." in name or name == "ads.lambda",
        )
        for name, ours in values.items()
    )


def test_each_step_keeps_the_choices_before_it():
    table = ladder_views.steps_table(scored())
    assert list(table.Hold) == [0, 20, 18]
    assert list(table.Fitted) == [0, 0, 1]
    assert list(table.loc[1, ["Ground", "Alternatives tried"]]) == ["None but the fit", 7]
    values = ladder_views.values_table(scored())
    assert list(values.iloc[0]) == ["0.29", "2.610", "0.348 ○", "none"]


def test_simulated_data_gets_no_count():
    assert "Hold" not in ladder_views.steps_table(scored(data="stand-in"))


def test_the_figure_puts_the_edge_of_holding_at_one():
    figure = ladder_views.plot_ladder(scored([STEPS[0], Step("Edge", {"scale": 1.25}, None)]))
    figure.savefig(io.BytesIO())
    assert figure.axes[0].lines[-1].get_xdata()[0] == pytest.approx(1)


def test_a_ladder_must_end_on_the_scorecard():
    ladder_views.require_top_is_scored(scored(), card_of(measure(1.2, False)))
    for other in (card_of(measure(1.21, False)), card_of(measure(1.2, False), fitted="")):
        with pytest.raises(InputError, match="the ladder ends with"):
            ladder_views.require_top_is_scored(scored(), other)


def test_a_step_cannot_drop_a_headline_number():
    with pytest.raises(InputError, match=r"'Plain' gives no value.*ads\.gdp\.h4"):
        ladder_views.scored_ladder(PAPER, climb(STEPS, lambda **_: {}), data="none", quick=False)


def test_the_three_counts_never_credit_a_fitted_number():
    table = three_counts(card_of(measure(1.2, False)), scored())
    assert list(table.iloc[0]) == ["0 of 20", "18 of 20", "5 of 5"]
    assert list(table.iloc[1]) == ["not scored", "not scored", "there are none"]
