"""The book as text for a terminal."""
