"""WeasyPrint, with the Pango library that it needs found where people usually install it."""

from __future__ import annotations

import contextlib
import ctypes.util
import io
import os
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from keelbook.base.errors import KeelbookError

_INSTALL = """\
PDF output needs the Pango library, which could not be loaded ({cause}). Install it:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
  Windows:         conda install -c conda-forge pango
                   or, in the shell of MSYS2,  pacman -S mingw-w64-ucrt-x86_64-pango
                   If it is installed, set WEASYPRINT_DLL_DIRECTORIES to the folder of its DLLs.
The other formats work without it: try -o book.html"""

_CONDAS = ("miniforge3", "mambaforge", "miniconda3", "anaconda3")
_MSYS2 = ("msys64", "tools/msys64", "scoop/apps/msys2/current")
_HOMES = ("USERPROFILE", "LOCALAPPDATA", "PROGRAMDATA")


def weasyprint() -> Any:
    if "weasyprint" not in sys.modules:
        os.environ.update(settings(sys.platform, os.environ, sys.base_prefix))
    try:
        # WeasyPrint prints its own advice when Pango is missing.
        with contextlib.redirect_stdout(io.StringIO()), _without_compilers():
            import weasyprint
    except (OSError, ImportError) as error:
        raise KeelbookError(_INSTALL.format(cause=str(error).split(":")[0])) from None
    return weasyprint


@contextlib.contextmanager
def _without_compilers() -> Iterator[None]:
    """On Linux, Python would run the compiler and the linker for each name that Pango lacks there.

    WeasyPrint goes on to the libraries' proper names, which the system finds by itself.
    """
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


def settings(platform: str, environment: Mapping[str, str], python: str) -> dict[str, str]:
    """The variable that leads to Pango, unless the user has set it. ``python`` is its folder.

    It names one folder, since libraries from two installations do not work together.
    """
    if platform == "win32":
        name, library = "WEASYPRINT_DLL_DIRECTORIES", "*pangoft2-1.0-0.dll"
        folders = list(_on_windows(environment, python))
    elif platform == "darwin":
        name, library = "DYLD_FALLBACK_LIBRARY_PATH", "libpangoft2-1.0*.dylib"
        roots = (python, environment.get("CONDA_PREFIX"), "/opt/homebrew", "/opt/local")
        folders = [Path(root, "lib") for root in roots if root]
    else:
        return {}
    for folder in () if environment.get(name) else folders:
        with contextlib.suppress(OSError):
            if any(folder.glob(library)):
                return {name: str(folder)}
    return {}


def _on_windows(environment: Mapping[str, str], python: str) -> Iterator[Path]:
    """The conda environment in use, then MSYS2, then conda's own, then the search path."""
    yield from (Path(p, "Library/bin") for p in (python, environment.get("CONDA_PREFIX")) if p)
    homes = [Path(environment.get("SYSTEMDRIVE", "C:") + "/")]
    homes += (Path(environment[name]) for name in _HOMES if environment.get(name))
    for kind in ("ucrt64", "mingw64", "clang64"):
        yield from (home / msys2 / kind / "bin" for home in homes for msys2 in _MSYS2)
    yield from (home / conda / "Library/bin" for home in homes for conda in _CONDAS)
    yield from filter(Path.is_absolute, map(Path, environment.get("PATH", "").split(";")))
