"""Parton distributions, summed over helicities."""

import numpy as np

from ..flavours import PHOTON, ROWS
from ..kind import EACH_PARTON, LUMINOSITIES, SINGLET, Budget, Kind, Singularity, SumRule, weights
from . import lo, matching, nlo, nnlo

# Most programs need these, so they are loaded now and not in the first call.
__all__ = ["KIND", "lo", "matching", "nlo", "nnlo"]
_PHOTON = np.eye(ROWS)[PHOTON]
_ALL = weights(1) + SINGLET + _PHOTON

KIND = Kind(
    "unpolarised",
    "parton distributions",
    __name__,
    singlet=Singularity(1.0, ((12,), (), (6700, 2500), (0, 0, 0, 50000))),
    non_singlet=Singularity(0.0, ((3.3,), (), (0, 0, 0, 0, 170), (0, 0, 0, 0, 0, 0, 1000))),
    sum_rules=(
        SumRule("momentum", 2, _ALL, 1, 1),
        *(
            SumRule(f"{quark} valence", 1, weights(valence=quark), number, number)
            for quark, number in (("u", 2), ("d", 1), ("s", 0))
        ),
    ),
    budget=Budget(
        "Momentum",
        "share of the momentum",
        "Splitting moves momentum between the partons.",
        2,
        EACH_PARTON | {"photon": _PHOTON, "total": _ALL},
    ),
    orders=("lo", "nlo", "nnlo", "n3lo"),
    matchings=((2, "matching"), (3, "matching_n3lo")),
    intrinsic="intrinsic",
    qed="qed",
    most_loops_with_masses=4,
    structure_functions=("F2", "FL", "xF3_Wplus", "xF3_Wminus"),
    luminosities=LUMINOSITIES,
    crossing_functions=("A", "B"),
    signed=False,
)
