"""The paper's method: a parabola for each x, used at every Q (sections 3 to 5)."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import astuple, dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from .. import checks
from ..arrays import Complex, Function, Real
from ..cautions import announced
from ..evolution.evolution import Evolution
from ..evolution.propagator import Propagator, solver_for
from ..evolution.route import Leg, Route, starting_nf
from ..evolution.state import State
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..inputs.terms import TermSums
from ..mellin.contours import MOST_NODES, Parabola, Quadrature, gauss_laguerre
from ..mellin.saddle import find_parabolas, kosower_parabolas
from ..mellin.strip import Strip
from ..qcd.flavours import DISTRIBUTIONS, FLAVOURS, GLUON, MINUS, PLUS, QUARKS, ROWS
from ..qcd.splitting import Nodes
from .default import default_arrays
from .request import Request
from .table import Table, yardstick

_STRIDE = 0.04
_POINTS_AT_ONCE = 2048
# The paper promises 2e-4 from four nodes. From there on, missing by this much earns a warning.
_USUAL_NODES = 4
_WARN_ABOVE = 1e-2
# Fewer nodes are crude on purpose.
_WARN_ABOVE_WITH_FEW = 0.25


@dataclass(frozen=True)
class Kosower:
    """The Gauss-Laguerre rule with `nodes` nodes on the steepest-descent parabola.

    The singlet's contour comes from the gluon evolved at leading order to `q1` (eq. 5.3).
    """

    nodes: int = 4
    q1: float = 100.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", checks.integer("nodes", self.nodes, 1, MOST_NODES))
        object.__setattr__(self, "q1", checks.scale("q1", self.q1))


class _Channel(NamedTuple):
    """A part of the input that evolves by itself, and so can have its own contour."""

    terms: TermSums
    parabolas: Parabola
    singlet: bool


def leading_order_moments(
    source: Input, theory: Theory, q1: float, read: Callable[[Leg, State, Nodes], Complex]
) -> Function:
    """Eq. 5.3 for the one row that `read` gives: LO kernels, the theory's own coupling."""
    route = Route(theory, source.q0, starting_nf(source, theory), np.array([q1])).leading_order()
    exact = replace(theory, solution="exact")

    def moments(z: Complex) -> Complex:
        nodes = Nodes(z, 1, theory.physics)
        leg, state = Propagator(route, nodes, solver_for(exact, _STRIDE)).single(
            source.basis.moments(z)
        )
        return read(leg, state, nodes).reshape(-1, z.size)[0]

    return moments


def parabolas_within(
    strip: Strip, moments: Function, x: Real, input_pole: float, kernel_pole: float, subject: str
) -> Parabola:
    """Kosower's, for `moments` that stand in for what is inverted, but lack the edges of its strip.

    Where their saddle leaves the strip, the contour stays that of the last x well inside it.
    """

    def x_of_saddle(c: float) -> float:
        with np.errstate(all="ignore"):
            value = moments(np.array([c + 1e-6j]))[0]
            return float(np.exp(1e6 * value.imag / value.real))

    pole = max(input_pole, kernel_pole)
    if strip.pole > pole and 0 < (lowest := x_of_saddle(1.5 * strip.pole - 0.5 * pole)) < 1:
        x = np.maximum(x, lowest)
    if (
        strip.right < math.inf
        and 0 < (highest := x_of_saddle(pole + 0.6 * (strip.right - pole))) < 1
    ):
        x = np.minimum(x, highest)
    return kosower_parabolas(moments, x, input_pole, strip.pole, subject, strip.right)


def _own_parabolas(
    terms: TermSums, x: Real, strip: Strip, pole: float, subject: str, spare: Parabola | None
) -> Parabola:
    """The contours of a single row of the input."""

    def moments(z: Complex) -> Complex:
        return terms.moments(z)[0]

    if spare is None:
        return parabolas_within(strip, moments, x, terms.pole, pole, subject)
    own = find_parabolas(moments, x, max(terms.pole, strip.pole), strip.right)
    usable = ~np.isnan(own.c0) & (own.c3 < 0)
    return Parabola(*np.where(usable, astuple(own), astuple(spare)))


def unsigned_parabolas(
    terms: TermSums, x: Real, to_q1: Evolution, strip: Strip, degree: int = 1
) -> Parabola:
    """Where changes of sign are the rule: those of the terms' sizes, with the kernels' poles."""
    sizes = replace(terms, weights=abs(terms.weights).max(axis=0, keepdims=True))

    def moments(z: Complex) -> Complex:
        return (sizes.moments(z)[0] * np.exp(to_q1.growth.log(z)[-1])) ** degree

    return parabolas_within(strip, moments, x, terms.pole, to_q1.growth.pole, "the input's size")


def _channels(source: Input, request: Request, q1: float, x: Real) -> Iterator[_Channel]:
    """In a fit, a part that has no contour of its own borrows the singlet's.

    Most sets have an s − s̄ that changes sign, which would leave no flavour within reach.
    Charges, frozen quarks and a quark that is dropped all turn differences of q + q̄ into Σ, so
    with any of those every q + q̄ stays with the singlet.
    """
    state, unit, theory = source.basis, np.eye(ROWS), request.theory
    kind, nf = theory.physics, starting_nf(source, theory)
    whole = Route(theory, source.q0, nf, request.q)
    rows, shared = whole.rows(nf), unit[PLUS : PLUS + nf].mean(axis=0)
    apart = rows == (1, nf) and not theory.intrinsic and whole.nf.min() >= nf
    singlet = state.combined(
        np.outer(unit[GLUON], unit[GLUON]) + nf * np.outer(shared, shared)
        if apart
        else unit[:, rows.even] @ unit[rows.even]
    )
    strip = whole.zeros().strip(kind.singlet.at)
    strips = {
        True: strip,
        False: strip._replace(pole=kind.non_singlet.at + whole.zeros(False).radius),
    }

    def unsigned(terms: TermSums, is_singlet: bool) -> Parabola:
        route = Route(theory, source.q0, nf, np.array([q1]))
        return unsigned_parabolas(
            terms, x, Evolution(route, singlet=is_singlet), strips[is_singlet]
        )

    @cache
    def of_singlet() -> Parabola:
        if kind.signed:
            return unsigned(singlet, True)
        moments = leading_order_moments(source, theory, q1, lambda _leg, state, _nodes: state.gluon)
        subject = "the singlet (eq. 5.3)"
        return parabolas_within(strip, moments, x, singlet.pole, kind.singlet.at, subject)

    for index, quark in enumerate(QUARKS[: rows.quarks]):
        parts = (MINUS + index, "−", 0), (PLUS + index, "+", shared)
        for row, sign, spread in parts[: 1 + apart]:
            own = state.combined(unit[row : row + 1])
            if not own.a.size:
                continue
            if kind.signed:
                parabolas = unsigned(own, False)
            else:
                spare = of_singlet() if source.fit else None
                parabolas = _own_parabolas(
                    own, x, strips[False], kind.non_singlet.at, f"{quark} {sign} {quark}bar", spare
                )
            yield _Channel(own.combined((unit[row] - spread)[:, None]), parabolas, False)
    if singlet.a.size:
        yield _Channel(singlet, of_singlet(), True)


def _add_channel(
    values: Real,
    request: Request,
    nf0: int,
    channel: _Channel,
    rule: Quadrature,
    x: Real,
) -> None:
    solver = request.solver or solver_for(request.theory, _STRIDE)
    nodes = Nodes(rule.z.ravel(), request.theory.loops, request.theory.physics)
    start = channel.terms.moments(nodes.z) * (x[:, None] ** (1 - rule.z)).ravel()
    for block, evolution, _ in request.scales(nf0):
        for leg, state in Propagator(evolution.route, nodes, solver, channel.singlet)(start):
            integrand = evolution.transformed(leg, state, nodes).mixed(request.reading.rows)[:, 0]
            terms = rule.terms(integrand.reshape(len(values), -1, *rule.z.shape))
            values[:, block.start + leg.rows] += terms.sum(axis=-1)


def kosower_table(method: Kosower, request: Request, source: Input) -> Table:
    """Values by the paper's rule, and errors as their distance from the default method's."""
    nf0 = request.starting_nf(source)
    reference, reference_errors, _ = default_arrays(request, [source], nf0)[0]
    values = np.zeros_like(reference)
    stride = _POINTS_AT_ONCE // method.nodes
    by_form: dict[Input, list[int]] = defaultdict(list)
    for column in request.inside.tolist():
        by_form[source.analytic_at(request.x[column])].append(column)
    with np.errstate(all="ignore"):
        for form, own in by_form.items():
            for columns in (own[start : start + stride] for start in range(0, len(own), stride)):
                x, part = request.x[columns], values[..., columns]
                for channel in _channels(form, request, method.q1, x):
                    rule = gauss_laguerre(channel.parabolas, method.nodes)
                    _add_channel(part, request, nf0, channel, rule, x)
                values[..., columns] = part

    errors = abs(values - reference) + reference_errors
    table = request.table(nf0, values, errors)
    crude = method.nodes < _USUAL_NODES
    limit = _WARN_ABOVE_WITH_FEW if crude else _WARN_ABOVE
    nodes = "1 node" if method.nodes == 1 else f"{method.nodes} nodes"
    complaint = f"Kosower's rule with {nodes} is off by more than {limit:.0%}"
    sizes = _sizes(reference, reference_errors / limit)
    largest = abs(reference[: len(FLAVOURS)]).max(axis=0)
    cautions = request.cautions(source)
    if crude and (errors <= limit * largest).all():
        # The paper's own table has such nodes, and does not show the small flavours that they miss.
        missed = itertools.compress(table, map(np.any, errors > limit * sizes))
        table.when_read = {name: f"{complaint} for {name}. See table.error." for name in missed}
    else:
        for miss in request.misses(errors, sizes, complaint, limit):
            count = 0
            if source.grid:
                by_fit = abs(_converged(request, by_form, nf0) - reference)
                count = (np.minimum(by_fit, errors) > limit * sizes).sum()
            blame = f" In {count} of them the fit that it runs on is that far from the grid itself."
            cautions += (miss + blame * bool(count),)
    table.cautions = (*announced(cautions), *table.when_read.values())
    return table


def _converged(request: Request, by_form: Mapping[Input, list[int]], nf0: int) -> Real:
    """What the rule tends to: at each x, the default method's result for the fit."""
    values = np.zeros((len(request.reading.names), request.q.size, request.x.size))
    for form, columns in by_form.items():
        values[..., columns] = default_arrays(request, [form], nf0)[0][0][..., columns]
    return values


def _sizes(reference: Real, resolved: Real) -> Real:
    """As for rtol, but valence has contours of its own, so a large sea is no excuse for it.

    The reference cannot judge a valence that is smaller than `resolved`.
    """
    sizes, valence = yardstick(reference), [DISTRIBUTIONS.index(name) for name in ("uv", "dv")]
    own = yardstick(reference[valence]) + 2 * resolved[valence]
    sizes[valence] = np.minimum(sizes[valence], own)
    return sizes
