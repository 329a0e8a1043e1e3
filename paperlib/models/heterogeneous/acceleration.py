"""Fixed points of large maps, by Anderson (1965) acceleration."""

from collections.abc import Callable

import numpy as np
from numba import njit

from paperlib.core.arrays import Array
from paperlib.core.errors import ConvergenceError, InputError

_MEMORY = 8
# An extrapolation whose error is this many times the best so far is thrown away.
_SETBACK = 4.0


def fixed_point(
    update: Callable[[Array], Array],
    start: Array,
    *,
    tolerance: float = 1e-10,
    name: str = "the iteration",
    weights: Array | None = None,
    max_steps: int = 3000,
) -> Array:
    """An x that `update` moves by less than `tolerance`, in the Euclidean norm with `weights`.

    Each trial is the mix of the latest updates that has the smallest predicted error. Where that
    does harm, as it can across a kink, plain iteration takes over for a while.
    `name` is what a `ConvergenceError` calls the iteration.
    """
    images, errors = np.empty((2, _MEMORY, start.size))
    products = np.empty((_MEMORY, _MEMORY))
    scale = np.ones(start.size) if weights is None else weights.ravel()
    if scale.size != start.size:
        raise InputError(f"weights must hold {start.size} numbers, as start does, not {scale.size}")
    trial = best = start
    error = least = np.inf
    stored = plain_steps = setbacks = 0
    for _ in range(max_steps):
        image = update(trial)
        if image.size != start.size:
            raise InputError(f"update must return shape {start.shape}, not {image.shape}")
        error = _remember(trial.ravel(), image.ravel(), scale, images, errors, products, stored)
        if error < tolerance:
            return image
        if stored > 1 and not error < _SETBACK * least:
            setbacks += 1
            trial, stored, plain_steps = best, 0, 2 * setbacks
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
def _remember(
    trial: Array,
    image: Array,
    scale: Array,
    images: Array,
    errors: Array,
    products: Array,
    stored: int,
) -> float:
    """File an update over the oldest one, and return the Euclidean norm of its error."""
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
