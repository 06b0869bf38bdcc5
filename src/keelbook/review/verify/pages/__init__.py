"""A PDF's pages against its Record."""
