"""Aerostatic pads: from a finite-element map to a validated lumped model.

The names in `__all__` are the whole public interface. Values are in SI units, and pressures are
absolute.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from aeropad.errors import AeropadError, AeropadWarning, ComputationError, InputError, RangeWarning

if TYPE_CHECKING:
    from aeropad.analyses.model import Model, load_model
    from aeropad.analyses.stages import identify, sweep, validate
    from aeropad.pipeline.study.study import Study, load_study

__all__ = [
    "AeropadError",
    "AeropadWarning",
    "ComputationError",
    "InputError",
    "Model",
    "RangeWarning",
    "Study",
    "identify",
    "load_model",
    "load_study",
    "sweep",
    "validate",
]

# Imported on first use, so that evaluating a model loads neither scikit-fem nor lmfit.
_HOMES = {
    **dict.fromkeys(("identify", "sweep", "validate"), "analyses.stages"),
    **dict.fromkeys(("Model", "load_model"), "analyses.model"),
    **dict.fromkeys(("Study", "load_study"), "pipeline.study.study"),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module 'aeropad' has no attribute '{name}'")
    return getattr(import_module(f"aeropad.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
