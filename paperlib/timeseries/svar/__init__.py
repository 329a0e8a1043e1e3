"""Structural VARs: ways to identify a shock, their bands, and tests of an instrument."""
