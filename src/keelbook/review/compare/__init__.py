"""What a result rests on, and what changed between two records."""
