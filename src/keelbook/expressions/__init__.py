"""Formulas as sympy trees, with their dimensions, units and digits."""
