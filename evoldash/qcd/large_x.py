"""The two-loop terms at x = 1, which all kinds share."""

from .constants import CA, CF, TR, ZETA2, ZETA3
from .transforms import DELTA, NF

# The factor of 1/(1−x)₊, over the parton's colour charge.
CUSP = (268 / 9 - 8 * ZETA2) * CA - 80 / 9 * TR * NF
QUARK_END = DELTA * CF * (
    CF * (3 / 2 - 12 * ZETA2 + 24 * ZETA3)
    + CA * (17 / 6 + 44 / 3 * ZETA2 - 12 * ZETA3)
    - TR * (2 / 3 + 16 / 3 * ZETA2) * NF
)  # fmt: skip
GLUON_END = DELTA * (CA**2 * (32 / 3 + 12 * ZETA3) - TR * (4 * CF + 16 / 3 * CA) * NF)
