"""Solvers for subdivision and damage stability."""
