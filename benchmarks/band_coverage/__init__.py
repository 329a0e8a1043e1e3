"""How often each method's default bands hold the truth: `python -m benchmarks.band_coverage`."""
