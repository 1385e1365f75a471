"""What differs on Windows: how a shell splits and quotes a line, and what a console can show."""

import codecs
import glob
import os
import re
import shlex
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

PLAIN_LETTERS = "aeropad.plain"
_PLAIN = {
    **{"µ": "u", "×": "x", "−": "-", "–": "-", "—": "-", "·": "*", "²": "^2", "³": "^3"},
    **{"±": "+/-", "°": "deg", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "√": "sqrt", "’": "'"},
    **{"⁻": "^-", "′": "'", "∞": "inf", "\u03bc": "u", "Ω": "ohm"},
}
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)", re.IGNORECASE)
_OPENING_QUOTE = re.compile(r"(--[\w-]+=|[\w.]+=)?'")


def is_windows() -> bool:
    return os.name == "nt"


def as_a_posix_shell_would(words: Sequence[str]) -> list[str]:
    """cmd leaves single quotes, ~ and wildcards to the program, and PowerShell the last two."""
    return [
        found
        for word, is_quoted in _unquoted(words)
        for found in ([word] if is_quoted else _expanded(word))
    ]


def _unquoted(words: Sequence[str]) -> Iterator[tuple[str, bool]]:
    start = 0
    while start < len(words):
        end = None
        if opening := _OPENING_QUOTE.match(words[start]):
            rest = [words[start][opening.end() :], *words[start + 1 :]]
            end = next((at for at, word in enumerate(rest) if word.endswith("'")), None)
        if opening and end is not None:
            yield (opening[1] or "") + " ".join(rest[: end + 1])[:-1], True
        else:
            yield words[start], False
        start += 1 + (end or 0)


def _expanded(word: str) -> list[str]:
    # These two keep the word as it was typed, which a Path would not.
    word = os.path.expanduser(word)  # noqa: PTH111
    if not re.search(r"[*?]", word):
        return [word]
    # To Windows, brackets are letters of a name.
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True)) or [word]  # noqa: PTH207


def command_line(words: Iterable[str]) -> str:
    """A line to paste into this system's shell."""
    if not is_windows():
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w./\\:+-]+", word) else f'"{word}"' for word in words)


def no_device(name: str) -> str:
    """Windows takes a folder named aux or con for a device."""
    return _DEVICE.sub(r"\1_", name, count=1) if _DEVICE.match(name) else name


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


def _plain(letter: str) -> str:
    if letter in _PLAIN:
        return _PLAIN[letter]
    if (name := unicodedata.name(letter, "")).startswith("GREEK"):
        return name.split()[-1].lower()
    return unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"


codecs.register_error(PLAIN_LETTERS, _in_plain_letters)
