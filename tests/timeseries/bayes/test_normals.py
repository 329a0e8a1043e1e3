import numpy as np
from scipy import stats

from paperlib.timeseries.bayes.normals import fill_normal


def test_draws_are_normal_out_to_the_tails_and_uncorrelated():
    draws = fill_normal(np.empty((2000, 4000)), np.random.default_rng(0)).ravel()
    edges = np.r_[-np.inf, np.linspace(-4.4, 4.4, 441), np.inf]
    counts = np.bincount(np.searchsorted(edges, draws))[1:]
    assert stats.chisquare(counts, len(draws) * np.diff(stats.norm.cdf(edges))).pvalue > 0.001
    assert abs(draws[1:] @ draws[:-1]) < 4 * np.sqrt(len(draws))
    # The far tail has an algorithm of its own, and too few draws to weigh in the test above.
    tail = np.abs(draws[np.abs(draws) > 3.7])
    assert stats.kstest(tail, stats.truncnorm(3.7, np.inf).cdf).pvalue > 0.001
