"""Solvers for the upright hull."""
