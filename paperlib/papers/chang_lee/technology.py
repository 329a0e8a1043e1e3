"""Production with private and public capital (Section 3.2)."""

from typing import Any

import numpy as np

from paperlib.core.arrays import Array


def composite_capital(private: Any, public: Any, *, weight: float, elasticity: float) -> Array:
    """[θ k^ψ + (1−θ) N^ψ]^(1/ψ) with ψ = 1 − 1/λ, accurate through the Cobb-Douglas limit."""
    power = 1 - 1 / elasticity
    gap = np.log(public / private)
    if power == 0:
        return private * np.exp((1 - weight) * gap)
    if abs(power) < 1:
        return private * np.exp(np.log1p((1 - weight) * np.expm1(power * gap)) / power)
    return private * np.exp(np.logaddexp(np.log(weight), np.log1p(-weight) + power * gap) / power)


def private_share(private: Any, composite: Any, *, weight: float, elasticity: float) -> Array:
    """The elasticity of the composite to private capital. The rest is that to public capital."""
    return weight * (private / composite) ** (1 - 1 / elasticity)


def output_at_best_labour(efficiency: Any, wage: Any, labour_share: float) -> Array:
    """Output of a firm that makes `efficiency` l^γ and hires l at `wage` to maximise profit."""
    return (efficiency * (labour_share / wage) ** labour_share) ** (1 / (1 - labour_share))
