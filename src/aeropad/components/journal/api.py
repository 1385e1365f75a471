"""`aeropad.journal`: a function for each command."""

from aeropad.components.journal.exporting import export
from aeropad.components.journal.model import load_model
from aeropad.components.journal.running import run
from aeropad.components.journal.solving import forces, solve
from aeropad.components.journal.strip import analyse_bumps as bumps
from aeropad.components.journal.study import load_study

__all__ = ["bumps", "export", "forces", "load_model", "load_study", "run", "solve"]
