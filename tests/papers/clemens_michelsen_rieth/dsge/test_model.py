import numpy as np
import pytest

from paperlib.papers.clemens_michelsen_rieth import dsge


def test_the_steady_state_has_the_calibrated_ratios():
    p = dsge.parameters(debt_ratio=0.5, duration=12, beta=0.99, ig_share=0.04, delta_g=0.01)
    s = dsge.build_model(p).steady_state()
    assert s["p_b"] * s["b"] / (4 * s["y"]) == pytest.approx(0.5)
    assert s["kg"] / s["y"] == pytest.approx(4)
    quarters = np.arange(1, 1000)
    payments = s["decay"] ** (quarters - 1) / s["r"] ** quarters
    assert payments.sum() == pytest.approx(s["p_b"])
    assert np.average(quarters, weights=payments) == pytest.approx(12)
