"""One plain sentence from pydantic's list of errors."""

import re

from pydantic import ValidationError


def first_complaint(error: ValidationError, prefix: str = "") -> str:
    """The key, counting list entries from 1, and what is wrong with it."""
    fault = error.errors()[0]
    keys = [str(key + 1) if isinstance(key, int) else key for key in fault["loc"]]
    place = ".".join(filter(None, [prefix, *keys]))
    if fault["type"] == "value_error":
        complaint = str(fault["ctx"]["error"])
    elif fault["type"] == "missing":
        complaint = "is missing. Add it."
    elif fault["type"] in ("float_type", "int_type") and (plain := _as_number(fault["input"])):
        complaint = f"should be a plain number, with no quotes or comma. Write {plain}."
    else:
        complaint = fault["msg"].replace("Input should", "should").rstrip(".") + "."
    return f"{place}: {complaint}" if place else complaint


def _as_number(value: object) -> str | None:
    is_number = isinstance(value, str) and re.fullmatch(r"\s*[-+]?\d+([.,]\d+)?\s*", value)
    return str(value).strip().replace(",", ".") if is_number else None
