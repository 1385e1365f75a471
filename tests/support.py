"""Paths and helpers that many tests share."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"


def third_party(relative):
    """A file of other people's that is not distributed with aeropad; skips where it is absent."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"{relative} is third-party data, not distributed with aeropad")
    return path
