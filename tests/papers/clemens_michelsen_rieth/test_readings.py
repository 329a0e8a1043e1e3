from paperlib.papers.clemens_michelsen_rieth import readings, svar
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER
from paperlib.report.scorecard import fits_any, headline, published


def test_the_ladder_ends_on_the_baseline_and_fits_only_table_a5():
    settings = {name: value for step in readings.LADDER for name, value in step.changes.items()}
    assert readings.choices_for(settings["imputed"]) == svar.BASELINE
    assert readings.choices_for("prediction", {}) == {}
    fitted = [name for name in published(PAPER).index if fits_any(name, [readings.FITTED])]
    assert len(fitted) == 20 and len(headline(PAPER).index.intersection(fitted)) == 3
