"""A Record worked again with mpmath. Nothing here calls the engine, numpy or pint for a number."""
