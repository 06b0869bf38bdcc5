"""A document or a Record as a file. Each format has a folder; `result` chooses among them."""
