"""Tables as blocks, and how they fit a page."""
