"""How much Keelbook takes in. Each limit is well above real use; past one, it refuses at once."""

MEGABYTE = 1_000_000

FILE_BYTES = 64 * MEGABYTE
"""A table or a picture."""
SOLID_BYTES = 128 * MEGABYTE
"""A hull file. As text, 200 000 triangles take up to 65 MB."""
TRIANGLES = 2_000_000
"""Of one solid."""
TOML_BYTES = 8 * MEGABYTE
"""A case file or a rule file."""

UNPACKED_BYTES = 256 * MEGABYTE
"""All the parts of a workbook together."""
PACKING_RATIO = 100
"""A workbook's unpacked size over its own, once that is past ``TOML_BYTES``. Real ones reach 20."""

TABLE_ROWS = 1_048_576
"""As many as a spreadsheet has."""
TABLE_COLUMNS = 1_000
TABLE_CELLS = 10_000_000

QUANTITY_CHARACTERS = 200
"""A number with its unit."""

VARIANTS = 10_000
"""In one sweep."""

PICTURE_PIXELS = 50_000_000
DAMAGE_CASES = 100_000
"""Of one subdivision, over its three draughts."""
