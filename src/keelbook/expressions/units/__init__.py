"""Units: how they are spelt, what they measure and how they convert."""
