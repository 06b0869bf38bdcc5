"""Where the rule library, the ready-made books and the templates are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the three folders inside the package; a checkout has them beside src/.
_ROOT = PACKAGE if (PACKAGE / "formulas").is_dir() else PACKAGE.parents[1]

FORMULAS = _ROOT / "formulas"
COVERAGE = FORMULAS / "coverage"
SKETCHES = FORMULAS / "sketches"
REPORTS = _ROOT / "reports"
TEMPLATES = _ROOT / "templates"
FONTS = TEMPLATES / "fonts"
