import pandas as pd

from paperlib.papers.nickel_tudyka.stand_in import simulate_panel


def test_the_stand_in_is_what_its_script_simulates(hybrid, panel):
    pd.testing.assert_frame_equal(
        simulate_panel(hybrid), panel, rtol=1e-4, atol=1e-6, check_index_type=False
    )
    assert panel["D"].max() < 1.5 * hybrid["D"].max()
