"""How numbers and dates are written. It knows cells, and neither files nor tables."""
