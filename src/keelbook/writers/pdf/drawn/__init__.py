"""Steps, tables and short paragraphs, set from the fonts' metrics as one drawing each.

WeasyPrint then only shares them out among the pages, which is many times quicker than its laying
out every cell and subscript. The measures here are those of book.css and gost.css, and a test keeps
the two alike: a book with the user's own styles is still laid out from its HTML.
"""
