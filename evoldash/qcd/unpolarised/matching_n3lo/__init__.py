"""Three-loop matching from nf to nf + 1 flavours, at a scale equal to the pole mass."""

from ...harmonic import HarmonicSums
from ...matching.elements import Matching
from ...transforms import Transforms
from .fitted import GG, GQ, HG, HQ, HV, MINUS, PLUS, PS, QG

ELEMENTS = {
    "plus": PLUS,
    "minus": MINUS,
    "ps": PS,
    "qg": QG,
    "gq": GQ,
    "gg": GG,
    "hq": HQ,
    "hg": HG,
    "hv": HV,
}


def matching(sums: HarmonicSums, nf: int) -> Matching:
    """The factors of a³, for nf light flavours."""
    transforms = Transforms(sums)
    return Matching(**{name: transforms.at(nf, element) for name, element in ELEMENTS.items()})
