"""The book as HTML, through the templates."""
