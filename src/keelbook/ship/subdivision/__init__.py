"""A ship's watertight subdivision: what a breach opens, and the floodings that follow."""
