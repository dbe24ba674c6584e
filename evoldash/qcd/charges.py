"""QED's kernels beside QCD's. Charges tell down-type quarks from up-type ones.

The terms are QCD's orders, then those in e = α/4π and, from NLO on, in e·a.
"""

import numpy as np

from .constants import CA
from .splitting import Kernels, Nodes

# Down-type, then up-type. The quarks of the basis alternate between them.
SQUARED_CHARGES = np.array([1 / 9, 4 / 9])
_LEPTONS = 3


def counts(nf: int) -> np.ndarray:
    """Of active down-type and up-type quarks."""
    return np.array([(nf + 1) // 2, nf // 2])


def qed_beta(nf: int) -> float:
    """de/dlnQ² over e²."""
    return 4 / 3 * (_LEPTONS + CA * float(SQUARED_CHARGES @ counts(nf)))


def with_qed(nodes: Nodes, qcd: Kernels, nf: int) -> tuple[Kernels, Kernels]:
    """For q + q̄ and for q − q̄.

    The non-singlet kinds are the differences within each type. The matrices act on the sums over
    each type, and the first also on the gluon and the photon, in that order.
    """
    qed = nodes.remembered("qed", lambda: nodes.kind.formulae(nodes.kind.qed).splitting(nodes.sums))
    loops, points = len(qcd.beta), nodes.z.size
    qed, each = qed[:loops], SQUARED_CHARGES[:, None]
    shares, of_types = counts(nf)[:, None] / nf, counts(nf)[:, None] * each
    kinds = np.minimum([0, 1, 2], qcd.non_singlet.shape[1] - 1)
    plus, minus, valence = qcd.non_singlet.swapaxes(0, 1)[kinds]
    (qq, qg), (gq, gg) = qcd.singlet.transpose(1, 2, 0, 3)

    within = np.zeros((2, loops + len(qed), 2, points), dtype=complex)
    within[:, :loops] = np.array([plus, minus])[:, :, None]
    even, odd = (np.zeros((loops + len(qed), n, n, points), dtype=complex) for n in (4, 2))
    even[:loops, :2, :2] = (shares * (qq - plus)[:, None])[:, :, None]
    odd[:loops] = (shares * (valence - minus)[:, None])[:, :, None]
    even[:loops, :2, 2] = shares * qg[:, None]
    even[:loops, 2, :2], even[:loops, 2, 2] = gq[:, None], gg
    for term, p in enumerate(qed, loops):
        within[0, term], within[1, term] = each * p.plus, each * p.minus
        matrix = even[term]
        matrix[:2, 2], matrix[:2, 3] = 2 * of_types * p.qg, 2 * of_types * p.qy
        matrix[2, :2], matrix[3, :2] = each * p.gq, each * p.yq
        matrix[2, 2], matrix[2, 3], matrix[3, 2], matrix[3, 3] = p.gg, p.gy, p.yg, p.yy
        matrix[2:, 2:] *= of_types.sum()
    even[loops, 3, 3] -= 4 / 3 * _LEPTONS
    even[:, [0, 1], [0, 1]] += within[0]
    odd[:, [0, 1], [0, 1]] += within[1]
    return Kernels(within[0], even, qcd.beta), Kernels(within[1], odd, qcd.beta)
