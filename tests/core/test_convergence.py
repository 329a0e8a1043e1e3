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


def plain_effective_size(chains):
    """Geyer's initial monotone sequence, one lag at a time."""
    count, length = chains.shape
    between = chains.mean(axis=1).var(ddof=1) if count > 1 else 0
    centred = chains - chains.mean(axis=1, keepdims=True)
    covariances = [
        (centred[:, lag:] * centred[:, : length - lag]).sum() / chains.size for lag in range(length)
    ]
    rho = (np.array(covariances) + between) / (covariances[0] + between)
    total, pair = 0.0, np.inf
    for lag in range(0, length - 1, 2):
        pair = min(pair, rho[lag] + rho[lag + 1])
        if pair <= 0:
            break
        total += pair
    return chains.size / (2 * total - 1)


@pytest.mark.parametrize("chains", [1, 3])
def test_effective_sample_size_is_geyers_sum_in_short_chains(chains):
    draws = autoregression(0.8, (chains, 61, 10))
    expected = [plain_effective_size(draws[..., parameter]) for parameter in range(10)]
    assert effective_sample_size(draws) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("shares", "windows"), [({}, (20, 120)), ({"first": 0.3, "last": 0.5}, (60, 100))]
)
def test_geweke_compares_the_means_of_its_two_windows(shares, windows):
    chain = autoregression(0.8, (1, 200))
    early, late = chain[:, : windows[0]], chain[:, windows[1] :]
    variance = sum(part.var(ddof=1) / plain_effective_size(part) for part in (early, late))
    assert geweke(chain, **shares) == pytest.approx([(early.mean() - late.mean()) / variance**0.5])


def test_split_rhat_by_hand():
    # The halves have means 0 and 3, so B / n = 4.5, and each has a variance of W = 20 / 19.
    chain = np.array([[-1, 1] * 10 + [2, 4] * 10])
    assert split_rhat(chain) == pytest.approx(np.sqrt(19 / 20 + 4.5 * 19 / 20))


def test_the_summary_reports_the_worst_parameter_and_rejects_one_score_in_twenty():
    chains = autoregression(0.0, (2, 1000, 1000))
    assert convergence_summary(chains)["geweke_share_rejected"] == pytest.approx(0.05, abs=0.02)
    chains = chains[..., :3]
    chains[0, :100, 1] -= 3
    worst = chains[..., 1]
    summary = convergence_summary(chains)
    assert summary["min_effective_sample_size"] == pytest.approx(effective_sample_size(worst))
    assert summary["max_split_rhat"] == pytest.approx(split_rhat(worst))
    assert summary["max_abs_geweke"] == pytest.approx(-geweke(worst)[0])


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
