"""A Record's values read back and worked with mpmath, apart from the engine and from numpy."""
