"""Writing files whole or not at all, and reading text as editors save it."""

import codecs
import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from aeropad.drafts import together, writing
from aeropad.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each file that was read, by what stays the same under any of its names until it is changed.
_inputs: set[tuple[int, ...]] = set()


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """A UTF-8 stream whose content takes the place of `path` only once it is complete."""
    with together() as batch, writing(path):
        draft = batch.start(path)
        with draft.open("w", encoding="utf-8", errors="replace", newline="") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())


def write_text(path: Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as stream:
        stream.buffer.write(content)


def write_json(path: Path, content: Any) -> None:
    write_text(path, json.dumps(content, indent=2, allow_nan=False, ensure_ascii=False) + "\n")


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    with replacing(path) as stream:
        table.to_csv(stream, index=False, lineterminator="\n")


def file_hash(path: Path) -> str | None:
    """Line ends do not count, as version control may change them."""
    try:
        with path.open("rb") as stream:
            digest = hashlib.sha256()
            while block := stream.read(2**20):
                digest.update(block.replace(b"\r", b""))
    except OSError:
        return None
    return digest.hexdigest()


def note_input(path: Path) -> None:
    with suppress(OSError):
        _inputs.add(_identity(path))


def is_input(path: Path) -> bool:
    """Whether this process has read the file, as it now is, for the user."""
    with suppress(OSError):
        return _identity(path) in _inputs
    return False


def _identity(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """A file's content, refused unread when it is past the limit."""
    limit = limit_mb * 1_000_000
    note_input(path)
    try:
        with path.open("rb") as stream:
            # A pipe reports no size, so the read is bounded as well.
            if path.stat().st_size <= limit and len(content := stream.read(limit + 1)) <= limit:
                return content
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    raise InputError(f"{path}: larger than the limit of {limit_mb} MB. Use a smaller file.")


def read_text(path: Path, limit_mb: int) -> str:
    return decode(read_bytes(path, limit_mb), path)


def decode(content: bytes, path: Path) -> str:
    """Text with LF line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path}: not a text file, or a damaged one. Save it as UTF-8 text.")


def _likely_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return (encoding,)
    head = content[:400]
    if head.count(0) > len(head) / 4:
        return ("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp1252", "latin-1")
