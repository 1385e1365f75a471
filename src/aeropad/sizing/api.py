"""The functions of sizing, which `aeropad` exports."""

from aeropad.sizing.optimising.result import optimise
from aeropad.sizing.scanning import scan
from aeropad.sizing.tolerancing.result import tolerance

__all__ = ["optimise", "scan", "tolerance"]
