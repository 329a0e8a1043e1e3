"""From a user's seed to random numbers. None is refused, since results must repeat."""

import numpy as np

from paperlib.core.checks import require_count


def seed_sequence(seed: int) -> np.random.SeedSequence:
    """The root from which each task spawns a stream of its own."""
    require_count(seed, "seed", minimum=0)
    return np.random.SeedSequence(seed)


def generator(seed: int) -> np.random.Generator:
    return np.random.default_rng(seed_sequence(seed))


def fast_generator(seed: int) -> np.random.Generator:
    """For samplers in which random bits are a large cost: SFC64 is NumPy's fastest source."""
    return np.random.Generator(np.random.SFC64(seed_sequence(seed)))
