"""Finds the few variables that explain the most variance in all the others."""
from ._library import description, version
from ._model import Model
from ._monitor import Monitor
from ._selector import VariableSelector

__all__ = ["Model", "Monitor", "VariableSelector", "description"]
__version__ = version()
