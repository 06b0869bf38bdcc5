"""Derivations: read from rule files, and proved line by line with sympy."""
