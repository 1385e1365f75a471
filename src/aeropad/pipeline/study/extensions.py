"""What other packages add to studies. They are found by their place, so none is named here.

A package's `keys.py` may have `PAD_SECTIONS`, the type of each section that it adds to a pad's
study, and `OWN_SECTIONS`, the command for each section that marks a study with no pad. Its
`bundled` folder holds its studies.
"""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[2]


def _found(pattern: str) -> list[Path]:
    return sorted([*PACKAGE.glob(f"*/{pattern}"), *PACKAGE.glob(f"*/*/{pattern}")])


@cache
def bundled_studies() -> dict[str, Path]:
    return dict(sorted((path.stem, path) for path in _found("bundled/*.toml")))


@cache
def declared(name: str) -> dict[str, Any]:
    """`PAD_SECTIONS` or `OWN_SECTIONS`, of all packages together."""
    modules = (path.relative_to(PACKAGE.parent).with_suffix("") for path in _found("keys.py"))
    return {
        key: value
        for module in modules
        for key, value in getattr(import_module(".".join(module.parts)), name, {}).items()
    }
