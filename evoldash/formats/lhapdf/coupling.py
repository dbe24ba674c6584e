"""α_s as LHAPDF 6.5 reads it from a set's keys."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Real
from ...qcd.constants import ZETA3, beta
from .header import MASS_KEYS, Header

# AlphaS_MZ stands in for the table if it is this close, and contradicts it beyond the second.
_AGREEMENT, _CONTRADICTION = 3e-4, 3e-3
_SAMPLED_SCALES = np.geomspace(1, 1e4, 33)


class Coupling(NamedTuple):
    """A value to run from, and what LHAPDF gives at other scales, as far as it can be told."""

    alpha_s: float
    q_ref: float
    scales: Real = np.empty(0)
    values: Real = np.empty(0)
    lambda_loops: int = 0  # of the formula in Λ, if that is the source
    ode_loops: int | None = None  # of the equation, if that is the source and they are stated
    remark: str = ""


def read_coupling(header: Header) -> Coupling:
    stated = {nf: header.optional(f"AlphaS_Lambda{nf}") for nf in (3, 4, 5, 6)}
    lambdas = {nf: value for nf, value in stated.items() if value and value > 0}
    fallback = "ipol" if "AlphaS_Vals" in header else "analytic"
    kind = header.word("AlphaS_Type", fallback)
    if kind not in ("ipol", "ode", "analytic"):
        raise header.error("AlphaS_Type", "must be ipol, ode or analytic")
    if kind == "ipol" and "AlphaS_Vals" in header:
        return _from_table(header)
    if lambdas and (
        kind == "analytic" or not {"alphas_mz", "alphas_reference"} & {*header.entries}
    ):
        return _from_lambdas(header, lambdas)
    loops = stated_order(header) if kind == "ode" else None
    if "AlphaS_Reference" in header and "AlphaS_MassReference" in header:
        keys = "AlphaS_Reference", "AlphaS_MassReference"
    else:
        keys = "AlphaS_MZ", "MZ"
    return Coupling(header.number(keys[0]), header.number(keys[1]), ode_loops=loops)


def stated_order(header: Header) -> int | None:
    """For `ode` and `analytic`, LHAPDF takes it as the number of loops: one more than OrderQCD."""
    order = header.optional("AlphaS_OrderQCD")
    return None if order is None else int(order)


def _from_table(header: Header) -> Coupling:
    """AlphaS_MZ has more digits than can be interpolated, so it serves if the table agrees."""
    scales, values = (np.array(header.numbers(key)) for key in ("AlphaS_Qs", "AlphaS_Vals"))
    stated, z_mass = header.optional("AlphaS_MZ"), header.number("MZ")
    if not 0 < z_mass < math.inf:
        raise header.error("MZ", "must be a mass in GeV")
    if scales.size == values.size:
        # Below its Landau pole, a table may hold anything.
        usable = (scales > 0) & (values > 0) & np.isfinite(scales) & np.isfinite(values)
        scales, values = scales[usable], values[usable]
    if scales.size != values.size or not scales.size:
        if stated is None:
            raise header.error("AlphaS_Vals", "must have a positive value for each AlphaS_Qs")
        remark = "the α_s table does not have one value for each AlphaS_Qs, so AlphaS_MZ is used"
        return Coupling(stated, z_mass, remark=remark)
    logs = np.log(scales / z_mass)
    nearest = int(abs(logs).argmin())
    scale, value = float(scales[nearest]), float(values[nearest])
    by_table = Coupling(value, scale, scales, values)
    if stated is None:
        return by_table
    # 1/α_s is nearly linear in ln Q. Its slope is known to a tenth, whatever nf is.
    run = -1.27 * logs[nearest]
    if abs(1 - stated * (1 / value + run)) > _CONTRADICTION + 0.2 * stated * abs(run):
        remark = f"the α_s table has {value:g} at {scale:g} GeV, which AlphaS_MZ does not give"
        return by_table._replace(remark=f"{remark}; as in LHAPDF, the table counts")
    if logs.min() < 1e-3 and logs.max() > -1e-3:
        order = logs.argsort()
        curvature = 1e-3 * run**2
        if abs(1 - stated * np.interp(0, logs[order], 1 / values[order])) > _AGREEMENT + curvature:
            return by_table
    return Coupling(stated, z_mass, scales, values)


def _from_lambdas(header: Header, lambdas: dict[int, float]) -> Coupling:
    order = stated_order(header)
    loops = 4 if order is None else min(order, 4)
    most = header.optional("AlphaS_NumFlavors") or header.optional("NumFlavors") or 6
    masses = [header.number(header.either(f"AlphaS_{key}", key) or key) for key in MASS_KEYS]
    scheme = header.word("AlphaS_FlavorScheme", header.word("FlavorScheme"))

    def at(q: float) -> float:
        nf = 6 if scheme == "fixed" else 3 + sum(mass < q for mass in masses)
        nf = int(max(min(nf, max(lambdas), most), min(lambdas)))
        scale = lambdas[max(known for known in lambdas if known <= nf)]
        return _expanded(2 * math.log(q / scale), nf, max(loops, 1)) if q > scale else math.nan

    z_mass = header.number("MZ")
    if not z_mass > max(lambdas.values()):
        raise header.error(
            f"AlphaS_Lambda{max(lambdas, key=lambdas.__getitem__)}", "must be in GeV"
        )
    values = np.array([at(q) for q in _SAMPLED_SCALES])
    return Coupling(at(z_mass), z_mass, _SAMPLED_SCALES, values, max(loops, 1))


def _expanded(log_scale: float, nf: int, loops: int) -> float:
    """Eq. 8.1 to four loops (Chetyrkin, Kniehl and Steinhauser, hep-ph/9706430)."""
    b0, b1, b2 = beta(nf, 3)
    b3 = (
        149753 / 6 + 3564 * ZETA3 - (1078361 / 162 + 6508 / 27 * ZETA3) * nf
        + (50065 / 162 + 6472 / 81 * ZETA3) * nf**2 + 1093 / 729 * nf**3
    )  # fmt: skip
    c1, c2, c3, log = b1 / b0, b2 / b0, b3 / b0, math.log(log_scale)
    terms = (
        1,
        -c1 * log,
        c1**2 * (log**2 - log - 1) + c2,
        -(c1**3) * (log**3 - 2.5 * log**2 - 2 * log + 0.5) - 3 * c1 * c2 * log + c3 / 2,
    )
    return 4 * math.pi * sum(t / (b0 * log_scale) ** k for k, t in enumerate(terms[:loops], 1))
