"""The zip that an XLSX or ODS workbook is, and what its damage is met with."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from keelbook.base import limits
from keelbook.base.errors import KeelbookError


@contextmanager
def unpacking(data: bytes) -> Iterator[zipfile.ZipFile]:
    with as_bad_input(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        _require_modest(archive, len(data))
        yield archive


def _require_modest(archive: zipfile.ZipFile, size: int) -> None:
    """zipfile never unpacks more than a part's stated size, so the statement can be trusted."""
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > min(limits.UNPACKED_BYTES, max(limits.TOML_BYTES, size * limits.PACKING_RATIO)):
        raise KeelbookError(
            f"the workbook unpacks to {unpacked // limits.MEGABYTE} MB; the limit is "
            f"{limits.UNPACKED_BYTES // limits.MEGABYTE} MB, and {limits.PACKING_RATIO} times its "
            "own size. Save the table alone, as a new workbook or as CSV"
        )
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        # Entities would unpack further still, and no spreadsheet writes them.
        with archive.open(part) as file:
            tail = b""
            while block := file.read(limits.MEGABYTE):
                if b"<!ENTITY" in (tail := tail[-8:] + block.replace(b"\0", b"")):
                    raise zipfile.BadZipFile


@contextmanager
def as_bad_input() -> Iterator[None]:
    """A reader meets a damaged file with errors of every class, and an odd one with warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except KeelbookError:
        raise
    except Exception:
        raise KeelbookError(
            "this is not a whole workbook; open it in a spreadsheet and save it as .xlsx"
        ) from None
