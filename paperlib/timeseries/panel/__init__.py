"""VARs for panels, with coefficients that may vary with a state such as debt."""
