"""Structural models: their equations, steady states and solvers. None knows a paper."""
