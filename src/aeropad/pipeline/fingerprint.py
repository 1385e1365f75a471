"""What code a result came from."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from platform import python_version

PACKAGE = Path(__file__).parents[1]
LIBRARIES = ("aeropad", "numpy", "scipy", "scikit-fem", "lmfit", "pandas", "joblib", "plotly")


@cache
def versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES} | {"python": python_version()}


@cache
def fingerprint(*parts: str) -> str:
    """A hash of the source under these subpackages, or of all, and of the numerical libraries."""
    libraries = [versions()[name] for name in ("numpy", "scipy", "scikit-fem")]
    digest = hashlib.sha256(repr(libraries if parts else versions()).encode())
    for part in parts or (".",):
        for path in sorted((PACKAGE / part).rglob("*.*")):
            if "__pycache__" not in path.parts and path.is_file():
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
