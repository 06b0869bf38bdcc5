"""The book as a PDF/A-3b that carries its own record."""
