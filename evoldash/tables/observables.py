"""Structure functions and luminosities."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..cautions import announced
from ..errors import InputError
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..mellin.banded.inverter import RTOL_RANGE
from ..qcd.flavours import DISTRIBUTIONS, QUARKS
from ..qcd.kind import LUMINOSITIES
from .cautions import cautions_for
from .default import default_arrays, default_table
from .readings import PARTONS, STRUCTURE_FUNCTIONS, reading_of
from .request import Request
from .table import Distributions, Table, yardstick

# Of the double-exponential rule for a grid's luminosities.
_REACH, _FEWEST_STEPS, _MOST_STEPS = 2.6, 32, 1024


def structure_functions(
    source: Input, theory: Theory, x: ArrayLike, q: ArrayLike, rtol: float = 1e-6
) -> Table:
    """F2, FL, xF3_Wplus and xF3_Wminus, or xg1 if polarised, for massless quarks.

    `rtol` is relative to the value, or to 1e-4 of the largest of them at that point.
    """
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    first, *_ = theory.physics.structure_functions or STRUCTURE_FUNCTIONS
    return table_of(first, source, theory, x, q, rtol)


class Luminosities(Distributions):
    """τ times g⊗g, 2 Σ q⊗q̄ and 2 Σ⊗g, at each `tau` = Q²/s. The rest is as in a `Table`."""

    def __init__(
        self, tau: Real, q: Real, values: Real, errors: Real, cautions: tuple[str, ...] = ()
    ) -> None:
        super().__init__(values, LUMINOSITIES)
        self.tau, self.q, self.error = tau, q, Distributions(errors, LUMINOSITIES)
        self.cautions = cautions

    def __repr__(self) -> str:
        return f"<Luminosities at {self.q.size} Q: {' '.join(self)}>"


def luminosities(
    source: Input, theory: Theory, sqrt_s: float, q: ArrayLike, rtol: float = 1e-6
) -> Luminosities:
    """gg, qqbar and qg, for making the masses `q` in collisions at `sqrt_s`. All are in GeV."""
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    masses, rtol = checks.q_points(q), checks.number("rtol", rtol, *RTOL_RANGE)
    tau = shares_of(checks.scale("sqrt_s", sqrt_s), masses)
    reading = reading_of(LUMINOSITIES[0], theory)
    requests = [
        Request(theory, source.q0, *each, rtol, reading=reading)
        for each in zip(tau, masses, strict=True)
    ]
    found = np.array([arrays_of(request, source) for request in requests])[..., 0, 0]
    values, errors = found.transpose(1, 2, 0).copy()
    # Only the worst is reported, so that there is one warning.
    worst = int(np.nan_to_num(errors / yardstick(values), nan=np.inf).max(axis=0).argmax())
    missed = requests[worst].missed_rtol(*found[worst, ..., None, None])
    cautions = announced((*cautions_for(source, theory, tau, masses), *missed))
    return Luminosities(tau, masses, values, errors, cautions)


def shares_of(sqrt_s: float, masses: Real) -> Real:
    if masses.max() > sqrt_s:
        raise InputError(
            f"q = {masses.max():g} is above sqrt_s = {sqrt_s:g}: no collision makes a mass greater "
            "than its energy. Both are in GeV."
        )
    return (masses / sqrt_s) ** 2


def table_of(
    quantity: str, source: Input, theory: Theory, x: ArrayLike, q: ArrayLike, rtol: float
) -> Table:
    """The table that holds `quantity`. For a luminosity, x stands for τ."""
    request = Request(theory, source.q0, x, q, rtol, reading=reading_of(quantity, theory))
    if request.reading.degree == 1:
        return default_table(request, source)
    values, errors = arrays_of(request, source)
    cautions = announced((*request.cautions(source), *request.missed_rtol(values, errors)))
    return request.table(request.starting_nf(source), values, errors, cautions)


def arrays_of(request: Request, source: Input) -> Real:
    """Shape (values and errors, names, q, x), with no warnings."""
    nf0 = request.starting_nf(source)
    if request.reading.degree == 1 or not source.grid:
        return np.array(default_arrays(request, [source], nf0)[0][:2])
    request.scales(nf0)  # which refuses a product that does not exist
    found = [[_convolved(request, source, tau, q) for tau in request.x] for q in request.q]
    return np.array(found).transpose(2, 3, 0, 1)


def _convolved(request: Request, source: Input, tau: float, q: float) -> Real:
    """A spline's moments cannot be multiplied, so this is ∫ x f(x) · y f(y) d ln x, y = τ/x.

    The nodes are symmetric, so each serves as x and as y. The step is halved until it suffices.
    """
    if tau == 1:
        return np.zeros((2, len(LUMINOSITIES)))

    def partons(u: Real) -> Real:
        x = tau ** (1 / (1 + np.exp(math.pi * np.sinh(u))))
        rtol = max(request.rtol / 4, RTOL_RANGE[0])
        each = Request(request.theory, source.q0, x.clip(tau, 1 - 1e-12), q, rtol, reading=PARTONS)
        return arrays_of(each, source)[:, :, 0]

    u = np.linspace(-_REACH, _REACH, _FEWEST_STEPS + 1)
    known = partons(u)
    while True:
        slope = np.cosh(u) / np.cosh(math.pi / 2 * np.sinh(u)) ** 2
        weights = -math.log(tau) * math.pi / 4 * slope * (u[1] - u[0])
        terms = _pairs(known[0], known[0]) * weights
        values = terms.sum(axis=1)
        inherited = 2 * _pairs(known[1], abs(known[0])) @ weights
        own = abs(2 * terms[:, ::2].sum(axis=1) - values) + 2 * abs(terms[:, 0])
        if u.size > _MOST_STEPS or (own <= request.rtol / 2 * yardstick(values)).all():
            return np.array([values, own + inherited])
        places, between = np.arange(1, u.size), (u[1:] + u[:-1]) / 2
        u, known = np.insert(u, places, between), np.insert(known, places, partons(between), axis=2)


def _pairs(first: Real, second: Real) -> Real:
    """The three integrands, from rows of DISTRIBUTIONS. The second is read backwards."""
    at_x, at_y = (dict(zip(DISTRIBUTIONS, f, strict=True)) for f in (first, second[:, ::-1]))
    both_ways = [(a, b) for q in QUARKS for a, b in ((q, f"{q}bar"), (f"{q}bar", q))]
    return np.array(
        [
            at_x["g"] * at_y["g"],
            sum(at_x[a] * at_y[b] for a, b in both_ways),
            at_x["singlet"] * at_y["g"] + at_x["g"] * at_y["singlet"],
        ]
    )
