"""The book as a Word document, with equations that Word itself can edit."""
