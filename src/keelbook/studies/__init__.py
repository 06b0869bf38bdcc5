"""A case calculated: once, in search of a limit, or over many variants."""
