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
from .formats.card import read_card, write_card
from .formats.lhapdf import reader as _lhapdf
from .formats.lhapdf.writer import write_lhapdf

Input.from_lhapdf = staticmethod(_lhapdf.input_from_lhapdf)
Theory.from_lhapdf = staticmethod(_lhapdf.theory_from_lhapdf)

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
    "read_card",
    "write_card",
    "write_lhapdf",
]
