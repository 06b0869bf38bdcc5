"""Two cases of the first release, built by it and by this version. The aim is 0.6 of its time.

    git worktree add build/release 3847a21
    python benchmarks/release.py build/release [ROUNDS]

Both run on the packages that are installed here. With KEELBOOK_CORES=1 they run on one core.
With KEELBOOK_CACHE= (empty) this version compiles its rule files on every run, as on its first.
"""

import sys
import tempfile
from pathlib import Path

from measuring import compared, cost

CASES = ("cargo-subdivision", "container-buckling")
FROM_A_CHECKOUT = """
import runpy, sys
sys.path.insert(0, sys.argv.pop(1))
runpy.run_module("keelbook", run_name="__main__")
"""


def main(release: Path, rounds: int) -> None:
    checkouts = {"release": release, "this version": Path(__file__).resolve().parents[1]}
    if not (release / "src/keelbook").is_dir():
        sys.exit(f"{release} is not a checkout of Keelbook")
    with tempfile.TemporaryDirectory() as folder:
        for name in CASES:
            build = "build", release / "reports" / name / "case.toml", "-o", Path(folder, "b.pdf")
            commands = {
                f"{name}, {version}": [sys.executable, "-c", FROM_A_CHECKOUT, root / "src", *build]
                for version, root in checkouts.items()
            }
            for command in commands.values():
                cost(command)  # The first run compiles modules and methods.
            theirs, ours = compared(commands, rounds).values()
            print(f"  {ours.over(theirs)}")


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), int(sys.argv[2]) if sys.argv[2:] else 5)
