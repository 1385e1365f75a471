"""`aeropad.seal`: a function for each command."""

from aeropad.components.seal.curve import curve
from aeropad.components.seal.design import design
from aeropad.components.seal.identify import identify
from aeropad.components.seal.study import load_study

__all__ = ["curve", "design", "identify", "load_study"]
