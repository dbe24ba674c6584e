"""Fragmentation functions D. In the singlet matrix, `qg` takes D_g into Σ."""

import numpy as np

from ..flavours import FLAVOURS, FROM_BASIS
from ..kind import EACH_PARTON, Budget, Kind, Singularity, SumRule

_MOMENTUM_OF = dict(zip(FLAVOURS, FROM_BASIS, strict=False))

KIND = Kind(
    "time-like",
    "fragmentation functions",
    __name__,
    singlet=Singularity(1.0, ((12,), (0, 350, 300), (11000, 10000, 9500, 20000, 14000))),
    non_singlet=Singularity(0.0, ((3.3,), (0, 0, 25), (0, 0, 0, 0, 170))),
    # Summed over all hadrons, each is 1.
    sum_rules=tuple(
        SumRule(f"momentum of {name}", 2, np.array(_MOMENTUM_OF[name]), 0, 1)
        for name in ("g", "u", "ubar", "d", "dbar", "s", "sbar")
    ),
    budget=Budget(
        "Momentum given to the hadron",
        "share of the parton's momentum",
        "Each parton hands a share of its momentum to this hadron; a quark's is the mean of q and "
        "q̄.",
        2,
        {name[0]: row / (1 if name == "g" else 2) for name, row in EACH_PARTON.items()},
    ),
    matchings=((1, "matching"),),
    most_loops_with_masses=2,
    why_no_more_loops="no two-loop matching at a quark mass is available",
    heavy_inputs=True,
    symbol="D",
    notation="D({})",
    lowest_plotted_x=1e-2,
    set_type="fragfn",
    keywords=r"fragment|\bFFs?\b",
)
