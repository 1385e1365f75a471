"""What all exported source shares: the templates' environment, its filters, and names."""

import re
import textwrap
import unicodedata
from importlib.metadata import version

import numpy as np
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from numpy.typing import ArrayLike

from aeropad.lumped.surrogate import ROUNDING
from aeropad.physics import restrictors

_SPELLINGS = str.maketrans({"µ": "u", "×": "x", "²": "^2", "³": "^3", "π": "pi ", "°": "deg "})
_WIDTH = 88


def environment(*packages: str) -> Environment:
    """Finds templates in the `templates` folder of each package, and then in this one's."""
    templates = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, __package__)]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"comment": _comment, "numbers": _numbers, "c_string": _c_string}
    templates.globals |= {
        "version": version("aeropad"),
        "rounding": ROUNDING,
        "restrictors": restrictors,
    }
    return templates


def identifier(word: str) -> str:
    return "aeropad_" + (re.sub(r"[^a-z0-9]+", "_", word.lower()).strip("_")[:40] or "model")


def _ascii(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLINGS))
    return re.sub(r"[^ -~]|\\", " ", "".join(c for c in plain if not unicodedata.combining(c)))


def _comment(text: str, lead: str) -> str:
    """Printable ASCII that can neither end nor open a comment, nor join lines."""
    plain = re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", _ascii(text))
    return f"\n{lead}".join(textwrap.wrap(plain, _WIDTH - len(lead)))


def _c_string(text: str) -> str:
    """A literal with no trigraph, and no longer than every C99 compiler takes."""
    return '"' + re.sub(r'["?]', r"\\\g<0>", _ascii(text)[:2000]) + '"'


def _numbers(values: ArrayLike, line_end: str = "") -> str:
    """All digits, in C order, between commas."""
    text = ", ".join(map(repr, np.asarray(values, dtype=float).ravel().tolist()))
    return f"{line_end}\n    ".join(textwrap.wrap(text, _WIDTH, break_on_hyphens=False))
