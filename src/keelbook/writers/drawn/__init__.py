"""Steps, tables and short paragraphs, set from the fonts' metrics as one drawing each.

WeasyPrint then only shares them out among the pages, which is many times quicker than its laying
out every cell and subscript. A book with the user's own styles is still laid out from its HTML.
Both ways take their measures from the document's look.
"""
