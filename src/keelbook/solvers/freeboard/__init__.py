"""Solvers of the freeboard calculation."""
