from paperlib.papers.clemens_michelsen_rieth.svar.series import HORIZONS, SCORED_HORIZONS


def test_a_span_of_years_holds_four_quarters_for_each_with_impact_as_the_first():
    quarters = {span: horizon + 1 for span, horizon in (HORIZONS | SCORED_HORIZONS).items()}
    assert quarters.pop("Impact") == quarters.pop("impact") == 1
    for span, count in quarters.items():
        assert count == 4 * int(span.split()[0].removeprefix("y")), span
