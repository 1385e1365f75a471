"""What aeropad raises and warns about. Every message is meant to be shown as it is."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class AeropadError(Exception):
    """Base of aeropad's errors."""


class InputError(AeropadError, ValueError):
    """The input is wrong. The message names the place and the cure."""


class ComputationError(AeropadError):
    """The input is valid, but a computation gave no trustworthy answer."""


class AeropadWarning(UserWarning):
    """A result stands, but deserves a second look."""


class RangeWarning(AeropadWarning):
    """A model was evaluated outside the range it was identified on."""


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put the file, key or option in front of a complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def warn(*messages: str) -> None:
    for message in messages:
        warnings.warn(message, AeropadWarning, stacklevel=3)


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    nearest = difflib.get_close_matches(word.lower(), names, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Use one of: {', '.join(names)}."
