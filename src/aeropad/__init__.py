"""Aerostatic pads: from a finite-element map to a validated lumped model.

The names in `__all__`, and those of each component, such as `aeropad.valve`, are the whole public
interface. Values are in SI units, and pressures are absolute.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aeropad.errors import AeropadError, AeropadWarning, ComputationError, InputError, RangeWarning

if TYPE_CHECKING:
    from aeropad.analyses.calibrating import calibrate
    from aeropad.analyses.dynamics import dynamics
    from aeropad.analyses.exporting import export
    from aeropad.analyses.importing import read_table
    from aeropad.analyses.model import Model, load_model, predict
    from aeropad.analyses.reducing import reduce
    from aeropad.analyses.running import run
    from aeropad.analyses.showing import show
    from aeropad.analyses.simulating import simulate
    from aeropad.analyses.solving import converge, solve
    from aeropad.analyses.stages import identify, sweep, validate
    from aeropad.pipeline.study.study import Study, load_study
    from aeropad.sizing.api import optimise, scan, tolerance

__all__ = [
    "AeropadError",
    "AeropadWarning",
    "ComputationError",
    "InputError",
    "Model",
    "RangeWarning",
    "Study",
    "calibrate",
    "converge",
    "dynamics",
    "export",
    "identify",
    "load_model",
    "load_study",
    "optimise",
    "predict",
    "read_table",
    "reduce",
    "run",
    "scan",
    "show",
    "simulate",
    "solve",
    "sweep",
    "tolerance",
    "validate",
]

# Imported on first use, so that evaluating a model loads neither scikit-fem nor lmfit.
_HOMES = {
    "analyses.calibrating": ("calibrate",),
    "analyses.dynamics": ("dynamics",),
    "analyses.exporting": ("export",),
    "analyses.importing": ("read_table",),
    "analyses.model": ("Model", "load_model", "predict"),
    "analyses.reducing": ("reduce",),
    "analyses.simulating": ("simulate",),
    "analyses.showing": ("show",),
    "analyses.running": ("run",),
    "analyses.solving": ("converge", "solve"),
    "analyses.stages": ("identify", "sweep", "validate"),
    "sizing.api": ("optimise", "scan", "tolerance"),
    "pipeline.study.study": ("Study", "load_study"),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"aeropad.{home}"), name)
    if name in _components():
        return import_module(f"aeropad.components.{name}.api")
    raise AttributeError(f"module 'aeropad' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, *_components(), "__version__"]


def _components() -> list[str]:
    return sorted(path.parent.name for path in Path(__file__).parent.glob("components/*/api.py"))
