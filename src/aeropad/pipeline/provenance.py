"""Saves a result's files together with a record of what made them, and loses nothing of the user's.

The record is the study itself, under comments that list the files and their checksums.
"""

import hashlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from aeropad import invocation
from aeropad.drafts import Batch, check_folder, check_writable, together, writing
from aeropad.errors import InputError, warn
from aeropad.files import file_hash, is_input, write_bytes, write_text

Writers = Mapping[str, Callable[[Path], None]]
OF_STUDY, OF_OTHER = ".study.toml", ".source.txt"
DIGITS = 16
STAGE_COMMANDS = ("run", "sweep", "identify", "validate", "report")
_TITLE = "# What follows this list made the files in it. List format 1."
_RECORD = re.compile(
    rf"{re.escape(_TITLE)}\n(?:# Command: aeropad (?P<command>.*)\n)?"
    r"(?P<list>(?:#   \w+  .+\n)*)\n(?P<source>(?s:.*))"
)


@dataclass(frozen=True)
class Provenance:
    command: str
    checksums: Mapping[str, str]
    """By file name. The record's own is that of `source`."""
    source: str

    @classmethod
    def read(cls, path: Path) -> "Provenance":
        """An empty one where the file is missing or is no record."""
        try:
            found = _RECORD.match(path.read_text("utf-8-sig"))
        except (OSError, UnicodeError):
            found = None
        if not found:
            return cls("", {}, "")
        entries = (line[4:].split("  ", 1) for line in found["list"].splitlines())
        inside = {name: digest for digest, name in entries if _stays_inside(name)}
        return cls(found["command"] or "", inside, found["source"])

    def text(self) -> str:
        command = [f"# Command: aeropad {self.command}"] if self.command else []
        files = (f"#   {digest}  {name}" for name, digest in self.checksums.items())
        return "\n".join([_TITLE, *command, *files, "", self.source])


def check_ahead(folder: Path, command: str) -> None:
    """Before a computation: the folder, and the files that this command left there last time."""
    # A run may have nothing to write, so its stages check for themselves.
    if command in STAGE_COMMANDS and (folder / "manifest.json").is_file():
        return
    check_folder(folder)
    for path in (*folder.glob(f"*{OF_STUDY}"), *folder.glob(f"*{OF_OTHER}")):
        if (earlier := Provenance.read(path)).command == command:
            check_writable(*(folder / name for name in earlier.checksums))


def save(folder: Path, writers: Writers, record: str, source: str) -> None:
    """All files or none. What an earlier result of this kind wrote, and this one does not, goes."""
    check_folder(folder)
    earlier = Provenance.read(folder / record)
    untouched = {
        name
        for name, digest in earlier.checksums.items()
        if digest == (_text_sum(earlier.source) if name == record else _sum(folder / name))
    }
    with together() as batch:
        for name, write in writers.items():
            write(folder / name)
        checksums = {name: _sum(batch.content_of(folder / name)) for name in writers}
        checksums[record] = _text_sum(source)
        made = Provenance(invocation.current().command, checksums, source)
        write_text(folder / record, made.text())
        notes = [
            _spare(batch, folder / name, name in untouched)
            for name, digest in checksums.items()
            if not (name in untouched and digest == earlier.checksums[name])
        ]
        for name in untouched - checksums.keys():
            if not is_input(folder / name):
                batch.remove(folder / name)
    warn(*filter(None, notes))


def keep_copy(batch: Batch, path: Path) -> str | None:
    """Of a file that the batch is about to change. Gives the warning that says so."""
    old = file_hash(path)
    if old in (None, file_hash(batch.content_of(path))):
        return None
    kept = path.with_stem(f"{path.stem}-kept-{str(old)[:8]}")
    with writing(kept):
        write_bytes(kept, path.read_bytes())
    return f"{path} held something else, which is now in {kept.name}."


def refusal_to_overwrite(path: Path) -> InputError:
    return InputError(
        f"{path}: is an input, and a result of that name would replace it. "
        "Rename it, or choose another place with -o."
    )


def _spare(batch: Batch, path: Path, is_untouched: bool) -> str | None:
    if is_input(path):
        # A study may be calibrated or optimised again in place, so it is kept and not refused.
        if (
            path.suffix != ".toml"
            and not is_untouched
            and file_hash(path) != file_hash(batch.content_of(path))
        ):
            raise refusal_to_overwrite(path)
        return keep_copy(batch, path)
    # Studies are the results that people go on to edit.
    return keep_copy(batch, path) if path.suffix == ".toml" and not is_untouched else None


def _stays_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts


def _sum(path: Path) -> str:
    return (file_hash(path) or "")[:DIGITS]


def _text_sum(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:DIGITS]
