"""Leading-order time-like splitting functions: the space-like ones, transposed."""

from ..harmonic import HarmonicSums
from ..moments import Splitting
from ..unpolarised import lo as space_like


def splitting(sums: HarmonicSums) -> Splitting:
    kernels = space_like.splitting(sums)
    # The factor 2 nf stays with the entry that feeds Σ.
    return kernels._replace(qg=(0.0, 2 * kernels.gq[0]), gq=(kernels.qg[1] / 2,))
