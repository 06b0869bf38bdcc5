"""What the files of Word and Excel have in common: XML in a zip."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def undated(
    saved: io.BytesIO, mend: Callable[[str, bytes], bytes] = lambda _, content: content
) -> bytes:
    """Without the time and the system of saving, so that one case gives one file.

    ``mend`` may change each part, which it gets with its name.
    """
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        for name in old.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            new.writestr(entry, mend(name, old.read(name)), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
