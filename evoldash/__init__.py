"""Parton evolution in Mellin space, after D. A. Kosower, "Evolution of Parton Distributions"."""

from .errors import AccuracyWarning, ContourError, InputError
from .evolution.crossing import Crossing, crossing
from .evolution.evolve import evolve
from .evolution.evolver import Evolver
from .evolution.kosower import Kosower
from .evolution.operators.chain import Steps
from .evolution.source import Input
from .evolution.table import Table
from .evolution.theory import Theory

__version__ = "0.1.0"

__all__ = [
    "AccuracyWarning",
    "ContourError",
    "Crossing",
    "Evolver",
    "Input",
    "InputError",
    "Kosower",
    "Steps",
    "Table",
    "Theory",
    "crossing",
    "evolve",
]
