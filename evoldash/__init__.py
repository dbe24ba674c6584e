"""Parton evolution in Mellin space, after D. A. Kosower, "Evolution of Parton Distributions"."""

from .errors import AccuracyWarning, ContourError, InputError
from .evolution.operators.chain import Steps
from .evolution.theory import Theory
from .formats.card import read_card, write_card
from .formats.lhapdf.whole import evolve_set
from .formats.lhapdf.writer import write_lhapdf
from .formats.rules.reader import read_rule
from .formats.rules.writer import write_rule
from .inputs.source import Input
from .mellin.invert import invert
from .mellin.moments import Moments
from .mellin.rule import Rule
from .mellin.tune import tune
from .studies.own_rule.judge import judge
from .tables.crossing import Crossing, crossing
from .tables.distribution import evolved_moments
from .tables.evolve import Evolver, evolve
from .tables.kosower import Kosower
from .tables.observables import luminosities, structure_functions
from .tables.table import Table

__version__ = "0.1.0"

__all__ = [
    "AccuracyWarning",
    "ContourError",
    "Crossing",
    "Evolver",
    "Input",
    "InputError",
    "Kosower",
    "Moments",
    "Rule",
    "Steps",
    "Table",
    "Theory",
    "crossing",
    "evolve",
    "evolve_set",
    "evolved_moments",
    "invert",
    "judge",
    "luminosities",
    "read_card",
    "read_rule",
    "structure_functions",
    "tune",
    "write_card",
    "write_lhapdf",
    "write_rule",
]
