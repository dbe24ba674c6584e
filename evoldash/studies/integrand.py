"""One distribution at one scale, as a function that can be evaluated anywhere in the z plane."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from .. import checks
from ..arrays import Complex, Real
from ..errors import InputError
from ..evolution.propagator import Propagator, solver_for
from ..evolution.route import Route, starting_nf
from ..evolution.state import State
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..inputs.terms import TermSums
from ..mellin.contours import Parabola
from ..mellin.hyperbola import Hyperbola
from ..mellin.saddle import Moments, kosower_parabolas
from ..qcd.crossing import KERNELS
from ..qcd.flavours import DISTRIBUTIONS, FROM_BASIS, MINUS
from ..qcd.splitting import NON_SINGLET_POLE, SINGLET_POLE, Nodes
from ..tables.crossing import crossed
from ..tables.inversion import invert
from ..tables.job import Demand, Job, Shape
from ..tables.kosower import leading_order_moments

X_RANGE = (1e-12, 0.99999)
QUANTITIES = ("f", *KERNELS)
_REFERENCE_RTOL = 1e-8


@dataclass(frozen=True)
class Evolved:
    """The moments of the distribution `name` at the scale `q`, or of its crossing function."""

    source: Input
    theory: Theory
    name: str
    q: float
    quantity: str = "f"

    def __post_init__(self) -> None:
        checks.choice("distribution", self.name, DISTRIBUTIONS)
        checks.scale("q", self.q)
        checks.choice("quantity", self.quantity, QUANTITIES)

    @property
    def is_valence(self) -> bool:
        return self.name in ("uv", "dv")

    @property
    def subject(self) -> str:
        return self.name if self.quantity == "f" else f"{self.quantity} of {self.name}"

    @property
    def kernel_pole(self) -> float:
        return NON_SINGLET_POLE if self.is_valence else SINGLET_POLE

    @property
    def pole(self) -> float:
        return max(self.terms.pole, self.kernel_pole)

    @cached_property
    def terms(self) -> TermSums:
        """The part of the input that feeds this distribution."""
        feeds: Real = np.ones(13)
        if self.is_valence:
            feeds = self._row if self.theory.loops < 3 else 1.0 * (np.arange(13) >= MINUS)
        terms = self.source.basis.combined(np.diag(feeds))
        if not terms.a.size:
            raise InputError(f"{self.name} is zero for this input, so it has no contour.")
        return terms

    @cached_property
    def route(self) -> Route:
        nf0 = starting_nf(self.source, self.theory)
        return Route(self.theory, self.source.q0, nf0, np.array([float(self.q)]))

    @property
    def _row(self) -> Real:
        return FROM_BASIS[DISTRIBUTIONS.index(self.name)]

    def _transform(self, state: State, nodes: Nodes) -> State:
        return state if self.quantity == "f" else crossed(self.quantity, state, nodes)

    def read(self, state: State, nodes: Nodes) -> Complex:
        """Shape (versions, points)."""
        return self._transform(state, nodes).mixed(self._row[None])[0, :, 0]

    def moments(self, z: Complex, rtol: float = 1e-8) -> Complex:
        """f^z. It is NaN so close to a pole that the operator cannot be integrated."""
        result = np.full(z.size, np.nan, dtype=complex)
        waiting = np.arange(z.size)
        with np.errstate(all="ignore"):
            for stride in rtol ** (1 / 6) * np.array([2, 1 / 2, 1 / 6]):
                versions = self._versions(z[waiting], stride)
                error = abs(versions[-1] - versions[0])
                usable = error <= max(rtol, 1e-3) * abs(versions[0])
                result[waiting[usable]] = versions[0, usable]
                waiting = waiting[~(error <= rtol * abs(versions[0]))]
                if not waiting.size:
                    break
        return result

    def rough_moments(self, z: Complex) -> Complex:
        """f^z from one fixed set of steps: less accurate near poles, but exactly analytic."""
        return self._versions(z, 0.1)[0]

    def _versions(self, z: Complex, stride: float) -> Complex:
        nodes = Nodes(z, self.theory.loops)
        solver = solver_for(self.theory, stride)
        propagator = Propagator(self.route, nodes, solver, not self.is_valence)
        return self.read(propagator.single(self.terms.moments(z)), nodes)

    def reference(self, x: Real) -> tuple[Real, Real]:
        """x·f and its error by the default method, relative to this distribution alone."""
        values, errors, _ = invert(self.job(x), self.terms)
        return values[0, 0], errors[0, 0]

    def job(self, x: Real) -> Job:
        return Job(
            self.route, x, _REFERENCE_RTOL, self._transform, None, (self.name,), self.kernel_pole
        )

    def parabolas(self, x: Real, q1: float) -> Parabola:
        """Kosower's contours, which do not depend on Q."""
        moments, subject = self._contour_function(checks.scale("q1", q1))
        return kosower_parabolas(moments, x, self.terms.pole, self.kernel_pole, subject)

    def _contour_function(self, q1: float) -> tuple[Moments, str]:
        """The input for valence, and eq. 5.3 otherwise: for Σ its gluon, for a flavour its own.

        For a crossing function it is multiplied by the kernel K, as section 7 prescribes.
        """
        if self.is_valence:

            def moments(z: Complex) -> Complex:
                start = State.of(self.terms.moments(z), self.route.nf0)
                return self.read(start, Nodes(z, 1))[0]

            return moments, self.subject
        guide = replace(self, name="g") if self.name == "singlet" else self
        evolved = leading_order_moments(self.source, self.theory, q1, guide.read)
        return evolved, f"{self.subject} (eq. 5.3)"

    def poles(self, left: float) -> tuple[Real, Real]:
        """The poles right of `left` (the first hundred of each series): input's, then kernel's."""
        steps = np.arange(100)
        a, b = self.terms.a[:, None], self.terms.b[:, None]
        # With a whole power of 1 − x, the series of poles ends.
        of_input = np.unique((1 - a - steps)[(b % 1 != 0) | (steps <= b)].round(9))
        of_kernel = self.kernel_pole - steps
        return of_input[of_input >= left], of_kernel[of_kernel >= left]


@dataclass(frozen=True)
class Integrand:
    """F(z) = x^(1−z) f^z, whose inverse transform is x·f."""

    evolved: Evolved
    x: float

    def __post_init__(self) -> None:
        checks.number("x", self.x, *X_RANGE)

    def __call__(self, z: Complex, rtol: float = 1e-8) -> Complex:
        with np.errstate(all="ignore"):
            return self.x ** (1 - z) * self.evolved.moments(z, rtol)

    @property
    def t(self) -> float:
        return -float(np.log(self.x))


@lru_cache(maxsize=64)
def reference_value(integrand: Integrand) -> tuple[float, float]:
    """x·f and its error."""
    evolved = integrand.evolved
    values, errors = evolved.reference(np.array([integrand.x]))
    if not abs(values[0]) > 10 * errors[0]:
        raise InputError(
            f"{evolved.subject} is zero at Q = {evolved.q:g} GeV, to within rounding, so there is "
            "no integral to study. A heavy quark must be active, and have evolved, to be there."
        )
    return float(values[0]), float(errors[0])


def single(parabolas: Parabola) -> Parabola:
    """The first of an array of parabolas, in plain numbers."""
    return Parabola(*(float(np.ravel(c)[0]) for c in (parabolas.c0, parabolas.c2, parabolas.c3)))


@lru_cache(maxsize=64)
def kosower_parabola(integrand: Integrand, q1: float) -> Parabola:
    return single(integrand.evolved.parabolas(np.array([integrand.x]), q1))


def default_hyperbola(integrand: Integrand) -> Hyperbola:
    """The contour that the default method lays out for this x alone."""
    evolved = integrand.evolved
    job = evolved.job(np.array([integrand.x]))
    shape = Shape.of(evolved.terms, evolved.kernel_pole)
    return Demand.of(job, shape).layouts(job.x, evolved.terms.log_size)[0].band.contour
