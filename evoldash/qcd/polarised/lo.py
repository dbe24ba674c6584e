"""Leading-order polarised splitting functions (Altarelli and Parisi)."""

from ..constants import CA, CF, TR
from ..harmonic import HarmonicSums
from ..moments import Splitting


def splitting(sums: HarmonicSums) -> Splitting:
    z = sums.z
    pair = 1 / (z * (z + 1))
    qq = (CF * (3 + 2 * pair - 4 * sums.s1),)
    return Splitting(
        plus=qq,
        minus=qq,
        valence=qq,
        qq=qq,
        qg=(0.0, 4 * TR * (z - 1) * pair),
        gq=(2 * CF * (z + 2) * pair,),
        gg=(CA * (11 / 3 + 8 * pair - 4 * sums.s1), -4 / 3 * TR),
    )
