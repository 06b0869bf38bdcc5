"""Solvers for intact stability."""
