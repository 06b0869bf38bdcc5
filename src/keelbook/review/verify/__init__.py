"""Examining a finished book against its own Record, its case and the library."""
