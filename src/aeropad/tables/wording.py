"""Users' text inside our messages."""

from collections.abc import Iterable

_LONGEST = 60
_MOST_LISTED = 12


def printable(text: str) -> str:
    """Control characters spelled out, so that a cell cannot drive the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    short = text if len(text) <= _LONGEST else text[:_LONGEST] + "..."
    return f"'{printable(short)}'"


def listed(items: Iterable[object]) -> str:
    words = [str(item) for item in items]
    rest = len(words) - _MOST_LISTED
    return ", ".join(words[:_MOST_LISTED]) + (f" and {rest} more" if rest > 0 else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
