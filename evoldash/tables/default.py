"""Tables by the default method."""

from dataclasses import replace

import numpy as np

from ..arrays import Real, as_slice
from ..evolution.evolution import Evolution
from ..inputs.source import Input
from ..qcd.flavours import DISTRIBUTIONS, FROM_BASIS
from .request import Request
from .table import Table, yardstick
from .terms import EvolvedTerms, typical_size


def default_table(request: Request, source: Input) -> Table:
    nf0 = request.starting_nf(source)
    values, errors, met = default_arrays(request, source, nf0)
    if not met:
        complaint = f"rtol = {request.rtol:g} was not reached"
        request.warn(errors, yardstick(values), complaint, request.rtol)
    return request.table(nf0, values, errors)


def default_arrays(request: Request, source: Input, nf0: int) -> tuple[Real, Real, bool]:
    """Values and errors of shape (distributions, q, x), and whether all meet the tolerance."""
    size = len(DISTRIBUTIONS), request.q.size, request.x.size
    if not (source.basis.a.size and request.inside.size):
        return np.zeros(size), np.zeros(size), True
    blocks = request.evolutions(nf0)
    if len(blocks) == 1 and request.inside.size == request.x.size:
        return _inverted(request, source, blocks[0][1])
    values, errors, met = np.zeros(size), np.zeros(size), True
    for rows, evolution in blocks:
        cells = np.s_[:, rows, as_slice(request.inside)]
        values[cells], errors[cells], block_met = _inverted(request, source, evolution)
        met &= block_met
    return values, errors, met


def _inverted(request: Request, source: Input, evolution: Evolution) -> tuple[Real, Real, bool]:
    """At Q0 the input is returned as it is."""
    known = evolution.route.at_input
    excused = known if known.size and not evolution.transform else None
    values, errors, worst = request.inverter(EvolvedTerms(source.basis, evolution), excused)
    if excused is not None:
        rows = source.basis.combined(FROM_BASIS)
        rounding = replace(rows, weights=2e-16 * abs(rows.weights) * (4 + rows.b))
        values[:, known], errors[:, known] = (
            each.values(request.x[request.inside])[:, None] for each in (rows, rounding)
        )
    return values, errors, bool(worst.max() <= request.rtol)


def prepare(request: Request) -> None:
    """Makes the operators that a typical input will need."""
    if request.inside.size:
        for _, evolution in request.evolutions(request.theory.nf_at(request.q0)):
            with np.errstate(all="ignore"):
                rule = request.inverter.first_rule(typical_size(evolution.growth))
                evolution.propagator(rule.z, request.rtol)
