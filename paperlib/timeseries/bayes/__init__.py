"""Priors and posterior samplers for VARs and regressions."""
