"""Replacing several files together or not at all, also where another program holds one open."""

import os
import re
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from aeropad.errors import InputError

# A draft names the process that writes it. Those of earlier releases do not.
_DRAFT = re.compile(r"\..+\.(?:(?P<process>\d{1,9})-)?[0-9a-f]{8}\.part")
# Virus scanners and sync programs hold a file for a moment after it was written.
_PATIENCE_SECONDS = (0.05, 0.15, 0.3)


class Batch:
    """New contents that wait beside their targets."""

    def __init__(self) -> None:
        self.drafts: dict[Path, Path | None] = {}
        """None for a target that is to be removed."""

    def start(self, target: Path) -> Path:
        """Where to write the target's new content."""
        target.parent.mkdir(parents=True, exist_ok=True)
        self.withdraw(target)
        draft = self.drafts[target] = _draft_for(target)
        return draft

    def content_of(self, target: Path) -> Path:
        """The file that holds what the target will hold."""
        return self.drafts.get(target) or target

    def remove(self, target: Path) -> None:
        self.withdraw(target)
        self.drafts[target] = None

    def withdraw(self, target: Path) -> None:
        if draft := self.drafts.pop(target, None):
            _delete(draft)

    def commit(self) -> None:
        check_writable(*self.drafts)
        moves: list[tuple[Path, Path]] = []
        set_aside = []
        try:
            for number, (target, draft) in enumerate(self.drafts.items(), 1):
                with writing(target):
                    # Nothing can fail after the last one, so it needs no way back.
                    if target.exists() and (number < len(self.drafts) or not draft):
                        set_aside.append(old := _draft_for(target))
                        moves.append(_move(target, old))
                    if draft:
                        moves.append(_move(draft, target))
        except BaseException:
            for origin, place in reversed(moves):
                with suppress(OSError):
                    _move(place, origin)
            raise
        for old in set_aside:
            _delete(old)


_open_batch: ContextVar[Batch | None] = ContextVar("batch", default=None)


@contextmanager
def together() -> Iterator[Batch]:
    """The files that are written inside take their places at the end: all of them, or none."""
    if outer := _open_batch.get():
        yield outer
        return
    token = _open_batch.set(batch := Batch())
    try:
        yield batch
        batch.commit()
    finally:
        _open_batch.reset(token)
        for target in list(batch.drafts):
            batch.withdraw(target)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}). Close any program that holds "
            "it, such as Excel, or choose another place with -o."
        ) from error


def check_writable(*targets: Path) -> None:
    """Names the first file that cannot be written or replaced, and changes none."""
    for target in targets:
        with writing(target):
            if target.is_dir():
                raise InputError(f"{target}: cannot be written, as it is a folder. Use another -o.")
            if target.is_file():
                # Windows refuses to rename a file that is open, even to its own name.
                _move(target, target)
                target.open("r+b").close()
    for folder, target in {target.parent: target for target in targets}.items():
        _check_place(folder, target)


def check_folder(folder: Path) -> None:
    """Whether files can be written there, without making the folder."""
    with writing(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is a file. Give -o a folder.")
    _check_place(folder, folder)


def _check_place(folder: Path, named: Path) -> None:
    with writing(named):
        nearest = next((place for place in (folder, *folder.parents) if place.exists()), folder)
        if nearest.is_file():
            raise InputError(f"{named}: cannot be written, as {nearest} is a file. Use another -o.")
        (trial := _draft_for(nearest / "trial")).touch()
    _delete(trial)
    _drop_abandoned_drafts(folder)


def _drop_abandoned_drafts(folder: Path) -> None:
    for path in folder.glob(".*.part"):
        found = _DRAFT.fullmatch(path.name)
        if found and not (found["process"] and _is_running(int(found["process"]))):
            _delete(path)


def _is_running(process: int) -> bool:
    import psutil

    return bool(psutil.pid_exists(process))


def _draft_for(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{os.getpid()}-{uuid.uuid4().hex[:8]}.part")


def _move(origin: Path, place: Path) -> tuple[Path, Path]:
    for pause in _PATIENCE_SECONDS:
        with suppress(PermissionError):
            return origin, origin.replace(place)
        time.sleep(pause)
    return origin, origin.replace(place)


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
