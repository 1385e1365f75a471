"""The cache of meshes and results, on joblib.Memory.

Only the process that the user started reads and writes it, so workers need no shared disk.
"""

import hashlib
import os
import pickle
import shutil
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from aeropad.errors import warn

CHECKSUM_BYTES = 32
# Past this size, a run that stores something first drops the entries that were used longest ago.
MOST_BYTES = 4 * 10**9
# No run takes this long to write one entry, so an older draft is from one that was killed.
DRAFT_SECONDS = 600


def cache_folder() -> Path:
    return Path(os.environ.get("AEROPAD_CACHE_DIR") or user_cache_path("aeropad", appauthor=False))


def usage() -> tuple[int, int]:
    """The number of entries, and the size in bytes of all the cache's files."""
    entries = size = 0
    for folder, _, names in os.walk(_store()):
        entries += "output.pkl" in names
        for name in names:
            with suppress(OSError):
                size += Path(folder, name).stat().st_size
    return entries, size


def clear() -> None:
    """Removes aeropad's entries and nothing else that the folder may hold."""
    shutil.rmtree(_store(), ignore_errors=True)


def key_of(*parts: object) -> str:
    """Arrays go in as lists or bytes, since their repr leaves values out."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _store() -> Path:
    """joblib files a function's entries under its package's name."""
    return cache_folder() / "joblib" / "aeropad"


def _entry(key: str, content: bytes | None) -> bytes:
    if content is None:
        raise KeyError(key)
    return content


def _drop_drafts(pattern: str, least_age: float) -> None:
    """joblib writes to output.pkl.<process and more>, and leaves that if it cannot finish."""
    with suppress(OSError):
        for path in list(_store().rglob(f"output.pkl.{pattern}")):
            with suppress(OSError):
                if not least_age or time.time() - path.stat().st_mtime > least_age:
                    path.unlink()


def _mend(entries: Any) -> None:
    """joblib keeps a copy of the function's code, and fails for good once that is unreadable."""
    with warnings.catch_warnings(action="ignore"):
        try:
            entries.check_call_in_cache("", None)
        except ValueError:
            for path in list(_store().rglob("func_code.py")):
                path.unlink(missing_ok=True)
            entries.check_call_in_cache("", None)


class Cache:
    """A missing or damaged entry reads as None. A cache that cannot be written costs only time."""

    def __init__(self, is_enabled: bool = True) -> None:
        from joblib import Memory

        self._entries = self._untrimmed = None
        if is_enabled:
            try:
                _store().mkdir(parents=True, exist_ok=True)
                self._untrimmed = Memory(_store().parent, verbose=0)
                self._entries = self._untrimmed.cache(_entry, ignore=["content"])
                _mend(self._entries)
            except OSError as error:
                self._give_up(error)

    def get(self, key: str) -> Any:
        if self._entries is None:
            return None
        # A damaged pickle can raise any exception at all.
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            if self._entries.check_call_in_cache(key, None):
                content = self._entries.call_and_shelve(key, None).get()
                if hashlib.sha256(content[CHECKSUM_BYTES:]).digest() == content[:CHECKSUM_BYTES]:
                    return pickle.loads(content[CHECKSUM_BYTES:])
        return None

    def put(self, key: str, value: object) -> None:
        if self._entries is None:
            return
        if self._untrimmed is not None:
            _drop_drafts("*", DRAFT_SECONDS)
            with suppress(OSError):
                self._untrimmed.reduce_size(MOST_BYTES)
            self._untrimmed = None
        content = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        try:
            # joblib only warns when it cannot write, and not with a UserWarning.
            with warnings.catch_warnings(action="error"):
                warnings.simplefilter("ignore", DeprecationWarning)
                warnings.simplefilter("ignore", UserWarning)
                self._entries.call(key, hashlib.sha256(content).digest() + content)
        except (OSError, Warning) as error:
            _drop_drafts(f"*-{os.getpid()}*", 0)
            self._give_up(error)

    def get_or_compute(
        self, keys: Sequence[str], compute: Callable[[list[int]], Iterable[tuple[int, Any]]]
    ) -> list[Any]:
        """A value for each key. Each new one is stored as soon as it arrives.

        `compute` gets the positions of the missing keys, and yields their values in any order,
        each with its number among the missing.
        """
        values = [self.get(key) for key in keys]
        if missing := [at for at, value in enumerate(values) if value is None]:
            for number, value in compute(missing):
                values[missing[number]] = value
                self.put(keys[missing[number]], value)
        return values

    def _give_up(self, error: Exception) -> None:
        self._entries = None
        reason = str(error).rpartition("Exception: ")[2].rstrip(".")
        warn(
            f"the cache in {cache_folder()} cannot be written ({reason}), so this run goes without "
            "it. Set AEROPAD_CACHE_DIR to another folder."
        )
