"""One plain sentence from pydantic's list of errors."""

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
    else:
        complaint = fault["msg"].replace("Input should", "should").rstrip(".") + "."
    return f"{place}: {complaint}" if place else complaint
