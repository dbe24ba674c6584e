"""One distribution at one scale, as a function that can be evaluated anywhere in the z plane."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex, Function, Mask, Real
from ..cautions import Caution, announced
from ..errors import InputError
from ..evolution.evolution import Evolution
from ..evolution.operators.chain import Chain, Steps
from ..evolution.propagator import Propagator, solver_for
from ..evolution.route import Leg, Route, starting_nf
from ..evolution.state import State
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..inputs.terms import TermSums
from ..mellin.contours import Parabola
from ..mellin.moments import Moments, Samples, Size
from ..mellin.strip import Strip
from ..qcd.flavours import ALL_DISTRIBUTIONS, MINUS, PHOTON, QUARKS, ROWS
from ..qcd.splitting import Nodes
from .cautions import cautions_for
from .invertible import EvolvedTerms
from .kosower import leading_order_moments, parabolas_within, unsigned_parabolas
from .readings import OBSERVABLES, Reading, only, reading_of, refuse_products
from .request import FAR
from .table import NO_PHOTON


def subject_of(name: str, quantity: str) -> str:
    """What to call `quantity` of the distribution `name`."""
    if quantity in OBSERVABLES:
        return quantity
    return name if quantity == "f" else f"{quantity} of {name}"


@dataclass(frozen=True, repr=False)
class Evolved(Moments):
    """The moments of the distribution `name` at the scale `q`, or of another `quantity`.

    An observable has no use for `name`.
    """

    source: Input
    theory: Theory
    name: str
    q: float
    quantity: str = "f"
    steps: Steps | None = None
    # So that moments with other cautions are not equal, and no cache mixes them up.
    all_cautions: tuple[Caution, ...] = field(init=False)

    def __post_init__(self) -> None:
        checks.choice("distribution", self.name, ALL_DISTRIBUTIONS)
        checks.scale("q", self.q)
        names = reading_of(self.quantity, self.theory).names
        if self.name not in names and not self.is_observable:
            crossed = f"The photon has no crossing function {self.quantity}."
            raise InputError(NO_PHOTON if self.quantity == "f" else crossed)
        object.__setattr__(self, "all_cautions", (*self.theory.cautions, *self.source.all_cautions))

    def cautions_at(self, x: ArrayLike) -> tuple[str, ...]:
        """What a result at `x` must carry."""
        return (*cautions_for(self.source, self.theory, x, self.q), *self.source.cautions_of_fit)

    def vanishes_at(self, x: Real) -> Mask:
        if not self.is_trusted:
            return super().vanishes_at(x)
        return x >= 1 if (self.terms.b > 0).all() else x > 1

    @property
    def is_trusted(self) -> bool:  # type: ignore[override]
        """The usual contours know nothing of a pole on their right."""
        return self.right == math.inf

    @property
    def is_observable(self) -> bool:
        return self.quantity in OBSERVABLES

    @cached_property
    def reading(self) -> Reading:
        name = self.quantity if self.is_observable else self.name
        return only(reading_of(self.quantity, self.theory), name)

    @property
    def is_valence(self) -> bool:
        return self.name in ("uv", "dv") and not self.is_observable

    @property
    def subject(self) -> str:
        return subject_of(self.name, self.quantity)

    @property
    def why_zero(self) -> str:
        why = ""
        if self.quantity == "FL" and self.theory.loops == 1:
            why = " FL starts at NLO."
        elif not self.is_observable and self.name[0] in QUARKS[3:]:
            active = QUARKS.index(self.name[0]) < self.theory.nf_at(self.q)
            why = " A heavy quark must have evolved." if active else " That quark is not active."
        return (
            f"{self.subject} is zero at Q = {self.q:g} GeV, to within rounding, so there is no "
            f"integral to study.{why}"
        )

    @property
    def kernel_pole(self) -> float:
        kind = self.theory.physics
        return (kind.non_singlet if self.is_valence else kind.singlet).at

    @property
    def pole(self) -> float:
        return max(self.terms.pole, self._strip.pole)

    @property
    def right(self) -> float:
        return self._strip.right

    @cached_property
    def _strip(self) -> Strip:
        """That of the evolution alone."""
        strip = self.evolution.zeros.strip(self.kernel_pole)
        if self.reading.degree > 1 and strip.right < FAR:
            refuse_products()
        return strip

    @cached_property
    def terms(self) -> TermSums:
        """The part of the input that feeds this distribution."""
        feeds: Real = np.ones(ROWS)
        feeds[PHOTON] = self.theory.alpha_em is not None
        if self.is_valence:
            feeds = self._row if self.theory.loops < 3 else 1.0 * (np.arange(ROWS) >= MINUS)
        terms = self.source.basis.combined(np.diag(feeds))
        if not terms.a.size:
            raise InputError(f"{self.subject} is zero for this input, so it has no contour.")
        return terms

    @cached_property
    def evolution(self) -> Evolution:
        theory, nf0 = self.theory, starting_nf(self.source, self.theory)
        return Evolution(
            Route(theory, self.source.q0, nf0, np.array([float(self.q)])),
            self.reading.transform,
            Chain(self.steps, theory) if self.steps else None,
            singlet=not self.is_valence,
        )

    @property
    def _row(self) -> Real:
        return self.reading.rows[0]

    def read(self, leg: Leg, state: State, nodes: Nodes) -> Complex:
        """Shape (versions, points)."""
        return self.mixed(leg, state, nodes)[:, 0]

    def mixed(self, leg: Leg, state: State, nodes: Nodes) -> Complex:
        return self.evolution.transformed(leg, state, nodes).mixed(self._row[None])[0]

    def _at(self, z: Complex, rtol: float) -> Complex:
        """NaN so close to a pole that the operator cannot be integrated."""
        return _to_tolerance(lambda at, stride: self._versions(at, stride)[:, None], z, rtol, 1)[0]

    @staticmethod
    def together(each: Sequence[Moments], rtol: float) -> Function:
        """Those that differ in Q alone share one evolution."""
        own = [one for one in each if isinstance(one, Evolved)]
        if len(own) < len(each):
            return Moments.together(each, rtol)
        alike = [replace(one, q=own[0].q) for one in own]
        leaders = np.array([alike.index(one) for one in alike])
        groups = [np.flatnonzero(leaders == leader) for leader in np.unique(leaders)]
        functions = [
            own[rows[0]].at_scales(np.array([float(own[row].q) for row in rows]), rtol)
            for rows in groups
        ]
        order = np.concatenate(groups).argsort()
        return lambda z: np.concatenate([function(z) for function in functions])[order]

    def at_scales(self, q: Real, rtol: float) -> Function:
        """A row for each of `q`."""
        route = Route(self.theory, self.source.q0, self.evolution.route.nf0, q)

        def versions(z: Complex, stride: float) -> Complex:
            propagator = self.propagator(route, z, stride)
            found = np.empty((2, q.size, z.size), dtype=complex)
            for leg, state in propagator(self.terms.moments(z)):
                found[:, leg.rows] = self.mixed(leg, state, propagator.nodes)
            return found

        return partial(_to_tolerance, versions, rtol=rtol, rows=q.size)

    def check(self) -> None:
        """There is nothing to doubt."""

    def analytic(self, z: Complex) -> Complex:
        """f^z from one fixed set of steps: less accurate near poles, but exactly analytic."""
        return self._versions(z, 0.1)[0]

    def _versions(self, z: Complex, stride: float) -> Complex:
        propagator = self.propagator(self.evolution.route, z, stride)
        return self.read(*propagator.single(self.terms.moments(z)), propagator.nodes)

    def propagator(self, route: Route, z: Complex, stride: float) -> Propagator:
        solver = self.evolution.solver or solver_for(self.theory, stride)
        return Propagator(
            route, Nodes(z, self.theory.loops, self.theory.physics), solver, not self.is_valence
        )

    def size(self, attempt: int) -> Size:
        if not self.is_trusted:
            return super().size(attempt)
        return EvolvedTerms(self.terms, self.evolution, self.reading).size(attempt)

    def samples(self, z: Complex, rtol: float, attempt: int) -> Iterable[Samples]:
        return EvolvedTerms(self.terms, self.evolution, self.reading).samples(z, rtol, attempt)

    def parabolas(self, x: Real, q1: float) -> Parabola:
        """Kosower's contours, which do not depend on Q."""
        q1 = checks.scale("q1", q1)
        if self.theory.physics.signed:
            to_q1 = replace(self, q=q1).evolution
            return unsigned_parabolas(self.terms, x, to_q1, self._strip, self.reading.degree)
        moments, subject = self._contour_function(q1)
        return parabolas_within(self._strip, moments, x, self.terms.pole, self.kernel_pole, subject)

    def _contour_function(self, q1: float) -> tuple[Function, str]:
        """The input for valence, and eq. 5.3 otherwise: for Σ its gluon, for a flavour its own.

        It is multiplied by the kernel K, as section 7 prescribes, or by coefficient functions.
        """
        if self.is_valence:

            def moments(z: Complex) -> Complex:
                route = self.evolution.route
                start = State.of(self.terms.moments(z), route.rows(route.nf0), route.nf0)
                return self.read(route.chains[0][0], start, Nodes(z, 1))[0]

            return moments, self.subject
        guide = replace(self, name="g") if self.name == "singlet" else self
        evolved = leading_order_moments(self.source, self.theory, q1, guide.read)
        return evolved, f"{self.subject} (eq. 5.3)"

    def poles(self, left: float) -> dict[str, Real]:
        """The first hundred of each series."""
        steps = np.arange(100)
        a, b = self.terms.a[:, None], self.terms.b[:, None]
        # With a whole power of 1 − x, the series of poles ends.
        of_input = np.unique((1 - a - steps)[(b % 1 != 0) | (steps <= b)].round(9))
        of_kernel = self.kernel_pole - steps
        kinds = {
            "pole of the fit" if self.source.fit else "input pole": of_input,
            "kernel pole": of_kernel,
        }
        if zeros := self.evolution.zeros.right:
            kinds["matching pole"] = np.array([zero.z for zero in zeros])
        return {kind: poles[poles >= left] for kind, poles in kinds.items()}


def _to_tolerance(
    versions: Callable[[Complex, float], Complex], z: Complex, rtol: float, rows: int
) -> Complex:
    """Shorter steps for the points that need them. `versions` gives (versions, rows, points)."""
    result = np.full((rows, z.size), np.nan, dtype=complex)
    waiting = np.arange(z.size)
    for stride in rtol ** (1 / 6) * np.array([2, 1 / 2, 1 / 6]):
        if not waiting.size:
            break
        found = versions(z[waiting], stride)
        error, size = abs(found[-1] - found[0]), abs(found[0])
        usable = (error <= max(rtol, 1e-3) * size).all(axis=0)
        result[:, waiting[usable]] = found[0][:, usable]
        waiting = waiting[~(error <= rtol * size).all(axis=0)]
    return result


def evolved_moments(
    source: Input, theory: Theory, name: str, q: float, *, quantity: str = "f"
) -> Moments:
    """f^z of the distribution `name` at the scale `q`. For a grid, they are those of its fit.

    `quantity` is "A" or "B" for its crossing functions. `name` may also be an observable.
    """
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    if checks.choice("distribution", name, (*ALL_DISTRIBUTIONS, *OBSERVABLES)) in OBSERVABLES:
        name, quantity = "g", name
    moments = Evolved(source, theory, name, checks.scale("q", q), quantity)
    moments.size(0)  # so that what cannot be evolved is refused now
    announced(moments.cautions_at(1.0))
    return moments
