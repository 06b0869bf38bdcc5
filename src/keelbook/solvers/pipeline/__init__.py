"""Solvers for laying a pipeline."""
