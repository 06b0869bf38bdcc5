"""Where Pango is sought on Windows and macOS, with their folders laid out here."""

import pytest

from keelbook.writers.pdf.pango import settings

WINDOWS = "WEASYPRINT_DLL_DIRECTORIES"
CONDA, MSYS2 = "Library/bin/pangoft2-1.0-0.dll", "bin/libpangoft2-1.0-0.dll"


@pytest.fixture
def found(write, tmp_path):
    def found(*files, platform="win32", **more):
        for name in files:
            write(name, "")
        places = {"SYSTEMDRIVE": "c", "USERPROFILE": "c/Users/Иван", "CONDA_PREFIX": "active"}
        environment = {name: str(tmp_path / place) for name, place in (places | more).items()}
        return settings(platform, environment, str(tmp_path / "python"))

    return found


@pytest.mark.parametrize(
    "library",
    [
        f"python/{CONDA}",
        f"active/{CONDA}",
        f"c/Users/Иван/miniforge3/{CONDA}",
        f"c/msys64/ucrt64/{MSYS2}",
        f"c/tools/msys64/mingw64/{MSYS2}",
        f"elsewhere/{MSYS2}",
    ],
)
def test_windows_needs_no_setting(found, tmp_path, library):
    assert found(library, PATH="elsewhere/bin") == {WINDOWS: str((tmp_path / library).parent)}


def test_of_two_installations_only_that_of_this_python_is_taken(found, tmp_path):
    both = found(f"c/msys64/ucrt64/{MSYS2}", f"python/{CONDA}")
    assert both == {WINDOWS: str(tmp_path / "python/Library/bin")}


def test_nothing_is_set_without_pango_on_linux_or_against_the_users_choice(found):
    assert found("python/Library/bin/zlib.dll") == {}
    assert found(f"python/{CONDA}", platform="linux") == {}
    assert found(f"python/{CONDA}", **{WINDOWS: "own"}) == {}


def test_macos_finds_it_in_the_conda_environment(found, tmp_path):
    setting = found("active/lib/libpangoft2-1.0.0.dylib", platform="darwin")
    assert setting == {"DYLD_FALLBACK_LIBRARY_PATH": str(tmp_path / "active/lib")}
