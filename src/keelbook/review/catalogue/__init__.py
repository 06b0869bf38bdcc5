"""The library as a handbook, with its examples run and its coverage of the sources."""
