"""`aeropad.stage`: a function for each command."""

from aeropad.components.stage.analysis import analyse
from aeropad.components.stage.exporting import export
from aeropad.components.stage.moving import move
from aeropad.components.stage.study import load_study

__all__ = ["analyse", "export", "load_study", "move"]
