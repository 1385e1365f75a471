"""A saved model as stand-alone C99 or MATLAB source. The templates mirror `lumped` line by line."""

import re
import textwrap
import unicodedata
from importlib.metadata import version

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from numpy.typing import ArrayLike

from aeropad.lumped import network, plateau
from aeropad.lumped.network import Network
from aeropad.lumped.surrogate import ROUNDING, Surrogate
from aeropad.physics import balance, restrictors

_TEMPLATES = {"c": ("model.h", "model.c"), "matlab": ("model.m",)}
_SPELLINGS = str.maketrans({"µ": "u", "×": "x", "²": "^2", "³": "^3", "π": "pi ", "°": "deg "})
_WIDTH = 88
# The C code works in three matrices and these vectors. More doubles than this go on the heap.
_WORK_VECTORS, _MOST_ON_STACK = 15, 1024


def source_files(model: Surrogate, language: str, word: str | None = None) -> dict[str, str]:
    """The text of each file, by its name."""
    environment = Environment(
        loader=PackageLoader(__name__, "templates"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"comment": _comment, "numbers": _numbers}
    name = "aeropad_" + (
        re.sub(r"[^a-z0-9]+", "_", (word or model.name).lower()).strip("_")[:40] or "model"
    )
    context = {
        "name": name,
        "model": model,
        "core": model.core,
        "gas": model.gas,
        "nodes": model.core.nodes,
        "is_network": isinstance(model.core, Network),
        "version": version("aeropad"),
        "rounding": ROUNDING,
        "balance": balance,
        "plateau": plateau,
        "network": network,
        "has_pump": bool((model.core.nodes.held_squares(model.gas) < 0).any()),
        "work_size": 3 * model.core.nodes.size**2 + _WORK_VECTORS * model.core.nodes.size,
        "most_on_stack": _MOST_ON_STACK,
        "restrictors": restrictors,
    }
    return {
        template.replace("model", name): environment.get_template(f"{template}.jinja").render(
            context
        )
        for template in _TEMPLATES[language]
    }


def _comment(text: str, lead: str) -> str:
    """Printable ASCII that can neither end nor open a comment, nor join lines."""
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLINGS))
    plain = re.sub(r"[^ -~]|\\", " ", "".join(c for c in plain if not unicodedata.combining(c)))
    plain = re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", plain)
    return f"\n{lead}".join(textwrap.wrap(plain, _WIDTH - len(lead)))


def _numbers(values: ArrayLike, line_end: str = "") -> str:
    """All digits, in C order, between commas."""
    text = ", ".join(map(repr, np.asarray(values, dtype=float).ravel().tolist()))
    return f"{line_end}\n    ".join(textwrap.wrap(text, _WIDTH, break_on_hyphens=False))
