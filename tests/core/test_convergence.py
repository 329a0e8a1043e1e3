import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from paperlib.core.convergence import (
    convergence_summary,
    effective_sample_size,
    geweke,
    split_rhat,
)
from paperlib.core.errors import InputError


def autoregression(persistence, shape, seed=0):
    noise = np.random.default_rng(seed).standard_normal((shape[0], shape[1] + 200, *shape[2:]))
    return lfilter([1], [1, -persistence], noise, axis=1)[:, 200:]


@pytest.mark.parametrize("persistence", [-0.3, 0.0, 0.5, 0.9])
@pytest.mark.parametrize("chains", [1, 4])
def test_effective_sample_size_of_an_autoregression(persistence, chains):
    sizes = effective_sample_size(autoregression(persistence, (chains, 5000, 20)))
    expected = chains * 5000 * (1 - persistence) / (1 + persistence)
    assert sizes.mean() == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("persistence", [0.0, 0.7])
def test_geweke_is_standard_normal_in_stationary_chains(persistence):
    scores = geweke(autoregression(persistence, (2, 3000, 200)))
    assert scores.shape == (2, 200)
    assert scores.std() == pytest.approx(1, abs=0.12)


def test_geweke_points_at_the_chain_and_parameter_that_started_far_off():
    chains = autoregression(0.5, (2, 2000, 3))
    chains[1, :200, 2] += 2
    assert np.argwhere(geweke(chains) > 5).tolist() == [[1, 2]]


def test_chains_that_disagree_or_drift_are_caught():
    chains = autoregression(0.0, (4, 1000))
    assert split_rhat(chains) == pytest.approx(1, abs=0.005)
    # Eight half-chains with means 0, 0, 0, 0, 2, 2, 2, 2 have a between-variance of 8/7.
    apart = chains + np.array([0, 0, 2, 2])[:, None]
    assert split_rhat(apart) == pytest.approx(np.sqrt(1 + 8 / 7), rel=0.03)
    assert effective_sample_size(apart) < 10
    assert split_rhat(chains[:1] + np.linspace(0, 3, 1000)) > 1.2


@given(scale=st.floats(1e-6, 1e6), shift=st.floats(-100, 100))
def test_units_do_not_matter(scale, shift):
    chains = autoregression(0.6, (2, 201, 2, 2))
    assert convergence_summary(scale * (chains + shift)) == pytest.approx(
        convergence_summary(chains), rel=1e-6
    )


def test_a_stuck_parameter_never_passes_for_converged():
    summary = convergence_summary(np.full((2, 100, 1), 0.1))
    assert summary.pop("geweke_share_rejected") == 1
    assert np.isnan(list(summary.values())).all()


@pytest.mark.parametrize(
    ("chains", "message"),
    [
        (np.zeros(100), "single chain"),
        (np.zeros((1000, 3)), "single chain"),
        (np.full((1, 100), np.nan), "missing"),
    ],
)
def test_bad_chains_are_refused(chains, message):
    with pytest.raises(InputError, match=message):
        effective_sample_size(chains)


def test_overlapping_windows_are_refused():
    with pytest.raises(InputError, match="overlap"):
        geweke(np.zeros((1, 100)), first=0.7)
