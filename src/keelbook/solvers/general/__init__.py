"""Solvers of any field: curves, grids, linear systems and listings."""
