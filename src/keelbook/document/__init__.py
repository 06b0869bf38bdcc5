"""The Record composed into blocks, drawings and typeset formulas. It knows no file format."""
