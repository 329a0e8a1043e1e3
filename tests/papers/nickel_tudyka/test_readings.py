from paperlib.papers import nickel_tudyka as nt
from paperlib.report.ladder import climb


def test_the_ladder_ends_at_the_baseline():
    *_, last = climb(nt.LADDER, dict)
    assert list(last.values.items()) == [("vintage", nt.HYBRID), *nt.BASELINE.items()]
