"""How much the workbench takes in. A case travels with each request, so it gets less than files."""

from keelbook.base.limits import FILE_BYTES, MEGABYTE

CASE_BYTES = 32 * MEGABYTE
"""All the files of a case together."""
CASE_FILES = 500
REQUEST_BYTES = FILE_BYTES
"""A book to verify, or a case with its files in base64."""
NAME_CHARACTERS = 80
"""Of an uploaded file."""
