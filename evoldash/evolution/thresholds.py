"""What happens to the moments at a threshold. A state here holds the heavy quark, on both sides."""

from ..arrays import Complex
from ..qcd.matching.elements import Matching
from .state import State


def matched_upwards(state: State, nf: int, a: Matching) -> State:
    """From `nf` light flavours."""
    new = state.copy()
    light, heavy, gluon = state.plus[:nf], state.plus[nf], state.gluon
    sigma = light.sum(axis=0)
    new.plus[:nf] += a.plus * light + (a.ps * sigma + a.qg * gluon) / nf
    new.gluon[:] += a.gq * sigma + a.gg * gluon + a.gh * heavy
    new.plus[nf] += a.hq * sigma + a.hg * gluon + a.hh * heavy
    new.odd[:nf] *= 1 + a.minus
    new.odd[nf] += a.hv * state.odd[:nf].sum(axis=0) + a.hh * state.odd[nf]
    return new


def matched_downwards(state: State, nf: int, a: Matching) -> State:
    """The exact inverse, by Cramer's rule."""
    new = state.copy()
    sigma, gluon, heavy = state.plus[:nf].sum(axis=0), state.gluon, state.plus[nf]
    qq, gg, hh = 1 + a.plus + a.ps, 1 + a.gg, 1 + a.hh
    scale, without_heavy = 1 / singlet_determinant(a), hh * gluon - a.gh * heavy
    old_sigma = scale * ((gg * hh - a.gh * a.hg) * sigma - a.qg * without_heavy)
    new.gluon[:] = scale * (qq * without_heavy - (a.gq * hh - a.gh * a.hq) * sigma)
    new.plus[nf] = scale * (
        (a.gq * a.hg - gg * a.hq) * sigma
        - (qq * a.hg - a.qg * a.hq) * gluon
        + (qq * gg - a.qg * a.gq) * heavy
    )
    new.plus[:nf] = (state.plus[:nf] - (a.ps * old_sigma + a.qg * new.gluon) / nf) / (1 + a.plus)
    new.odd[:nf] /= 1 + a.minus
    new.odd[nf] = (state.odd[nf] - a.hv * new.odd[:nf].sum(axis=0)) / hh
    return new


def singlet_determinant(a: Matching) -> Complex | float:
    """Of the matrix on (Σ, g, H)."""
    qq, gg, hh = 1 + a.plus + a.ps, 1 + a.gg, 1 + a.hh
    return qq * (gg * hh - a.gh * a.hg) - a.qg * (a.gq * hh - a.gh * a.hq)
