"""Leading-order splitting functions."""

from ..constants import CA, CF, TR
from ..harmonic import HarmonicSums
from ..moments import Splitting


def splitting(sums: HarmonicSums) -> Splitting:
    z = sums.z
    pair = 1 / (z * (z + 1))
    mixing = (z * z + z + 2) * pair
    qq = (CF * (3 + 2 * pair - 4 * sums.s1),)
    gg = CA * (11 / 3 + 4 / (z * (z - 1)) + 4 / ((z + 1) * (z + 2)) - 4 * sums.s1)
    return Splitting(
        plus=qq,
        minus=qq,
        valence=qq,
        qq=qq,
        qg=(0.0, 4 * TR * mixing / (z + 2)),
        gq=(2 * CF * mixing / (z - 1),),
        gg=(gg, -4 / 3 * TR),
    )
