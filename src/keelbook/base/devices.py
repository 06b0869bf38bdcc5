"""The names that Windows keeps for its devices, and so refuses to a file."""

import re

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)


def is_device(name: str) -> bool:
    return bool(_DEVICE.fullmatch(name))
