import numpy as np

from paperlib.papers.nickel_tudyka.stand_in import simulation


def test_the_stand_in_is_its_scripts_draw_and_not_the_real_panel(hybrid, panel, shared_innovations):
    drawn = simulation(hybrid, np.random.default_rng(0))
    unmatched = drawn.sample(drawn.draws)
    assert unmatched.notna().equals(panel.notna())
    real, ours, plain = (np.log(one[["G", "Y", "I", "D"]]) for one in (hybrid, panel, unmatched))
    assert shared_innovations(ours, plain).min() > 0.5
    assert shared_innovations(ours, real).abs().max() < 0.15  # 3.5 standard errors
    assert panel["D"].max() < 1.5 * hybrid["D"].max()
