"""`aeropad.drive`: a function for each command."""

from aeropad.components.drive.cam import cam
from aeropad.components.drive.crank import crank
from aeropad.components.drive.indexer import indexer
from aeropad.components.drive.law import law
from aeropad.components.drive.linkage import linkage
from aeropad.components.drive.study import load_study

__all__ = ["cam", "crank", "indexer", "law", "linkage", "load_study"]
