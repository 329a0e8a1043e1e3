"""Fixed points of large maps, by Anderson (1965) acceleration."""

from collections.abc import Callable

import numpy as np
from numba import njit

from paperlib.core.arrays import Array
from paperlib.core.errors import ConvergenceError, InputError

_MEMORY = 8
# An extrapolation whose error is this many times the best so far is thrown away.
_RESTART_RATIO = 4.0


def fixed_point(
    update: Callable[[Array], Array],
    start: Array,
    *,
    tolerance: float = 1e-10,
    name: str = "the iteration",
    weights: Array | None = None,
    max_steps: int = 3000,
) -> Array:
    r"""A fixed point of a map, by iteration with Anderson acceleration.

    With :math:`g` the map and :math:`x_i` the last eight trials, the next trial is

    .. math:: \sum_i a_i\, g(x_i), \qquad
        a = \arg\min_{\sum_i a_i = 1} \Big\| \sum_i a_i \big(g(x_i) - x_i\big) \Big\|.

    Where that does harm, as it can across a kink, plain iteration takes over for a while.

    Args:
        update: The map. It takes an array, and returns a new one of the same shape.
        start: The first trial, an array of floats.
        tolerance: The iteration ends when `update` moves a trial by less, in the Euclidean norm.
        name: What an error message calls the iteration.
        weights: They multiply each element's change in that norm; shaped like `start`.
        max_steps: The most calls of `update`.

    Returns:
        The update of the last trial, shaped like `start`.

    Raises:
        ConvergenceError: It gives the size of the last change.

    References:
        Anderson, D. G. (1965), "Iterative procedures for nonlinear integral equations", Journal of
        the ACM 12(4).

    Examples:
        The value of 1 a period for ever, discounted by 0.99:

        >>> import numpy as np
        >>> import paperlib as pl
        >>> pl.fixed_point(lambda value: 1 + 0.99 * value, np.zeros(1)).round(2).tolist()
        [100.0]
    """
    images, errors = np.empty((2, _MEMORY, start.size))
    products = np.empty((_MEMORY, _MEMORY))
    scale = np.ones(start.size) if weights is None else weights.ravel()
    if scale.size != start.size:
        raise InputError(f"weights must hold {start.size} numbers, as start does, not {scale.size}")
    trial = best = start
    error = least = np.inf
    stored = plain_steps = restarts = 0
    for _ in range(max_steps):
        image = update(trial)
        if image.size != start.size:
            raise InputError(f"update must return shape {start.shape}, not {image.shape}")
        error = _store(trial.ravel(), image.ravel(), scale, images, errors, products, stored)
        if error < tolerance:
            return image
        if stored > 1 and not error < _RESTART_RATIO * least:
            restarts += 1
            trial, stored, plain_steps = best, 0, 2 * restarts
            continue
        if not np.isfinite(error):
            break
        if error < least or stored == 0:
            best, least = image, error
        if plain_steps:
            trial, plain_steps = image, plain_steps - 1
        else:
            stored += 1
            trial = _extrapolate(images, products, min(stored, _MEMORY)).reshape(start.shape)
    raise ConvergenceError(f"{name} did not converge: the last change was {error:.2g}")


@njit(cache=True, fastmath={"reassoc", "contract"})
def _store(
    trial: Array,
    image: Array,
    scale: Array,
    images: Array,
    errors: Array,
    products: Array,
    stored: int,
) -> float:
    """Store an update over the oldest one, and return the Euclidean norm of its error."""
    slot = stored % len(images)
    for i in range(len(trial)):
        images[slot, i] = image[i]
        errors[slot, i] = (image[i] - trial[i]) * scale[i]
    for other in range(min(stored + 1, len(images))):
        total = 0.0
        for i in range(len(trial)):
            total += errors[slot, i] * errors[other, i]
        products[slot, other] = products[other, slot] = total
    return np.sqrt(products[slot, slot])


@njit(cache=True, fastmath={"reassoc", "contract"}, error_model="numpy")
def _extrapolate(images: Array, products: Array, count: int) -> Array:
    """Mix the stored images with the weights, summing to 1, that minimise the mixed error."""
    system = products[:count, :count].copy()
    weights = np.ones(count)
    for row in range(count):
        system[row, row] *= 1 + 1e-10
    # The system is tiny and positive definite: elimination without pivots beats a LAPACK call.
    for pivot in range(count):
        for row in range(count):
            if row != pivot:
                factor = system[row, pivot] / system[pivot, pivot]
                weights[row] -= factor * weights[pivot]
                for column in range(pivot, count):
                    system[row, column] -= factor * system[pivot, column]
    for row in range(count):
        weights[row] /= system[row, row]
    total = weights.sum()
    mixed = np.zeros(images.shape[1])
    for row in range(count):
        weight = weights[row] / total
        for i in range(len(mixed)):
            mixed[i] += weight * images[row, i]
    return mixed
