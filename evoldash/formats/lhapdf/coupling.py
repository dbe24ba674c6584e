"""α_s as LHAPDF 6.5 reads it from a set's keys."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Real
from ...qcd.constants import ZETA3, beta
from .header import MASS_KEYS, Header

# The table and AlphaS_MZ agree if they are this close.
_AGREEMENT = 3e-3
_SAMPLED_SCALES = np.geomspace(1, 1e4, 33)


class Coupling(NamedTuple):
    """A value to run from, and what LHAPDF gives at other scales, as far as it can be told."""

    alpha_s: float
    q_ref: float
    scales: Real = np.empty(0)
    values: Real = np.empty(0)
    lambda_loops: int = 0  # of the formula in Λ, if that is the source
    remark: str = ""


def read_coupling(header: Header) -> Coupling:
    lambdas = {
        nf: header.number(key)
        for nf in (3, 4, 5, 6)
        if (key := f"AlphaS_Lambda{nf}") in header and header.number(key) > 0
    }
    fallback = "ipol" if "AlphaS_Vals" in header else "analytic"
    kind = header.text("AlphaS_Type", fallback).lower()
    if kind not in ("ipol", "ode", "analytic"):
        raise header.error("AlphaS_Type", "must be ipol, ode or analytic")
    if kind == "ipol" and "AlphaS_Vals" in header:
        return _from_table(header)
    if lambdas and (
        kind == "analytic" or not {"alphas_mz", "alphas_reference"} & {*header.entries}
    ):
        return _from_lambdas(header, lambdas)
    if "AlphaS_Reference" in header and "AlphaS_MassReference" in header:
        return Coupling(header.number("AlphaS_Reference"), header.number("AlphaS_MassReference"))
    return Coupling(header.number("AlphaS_MZ"), header.number("MZ"))


def _from_table(header: Header) -> Coupling:
    """AlphaS_MZ has more digits than can be interpolated, so it serves if the table agrees."""
    values, z_mass = np.array(header.numbers("AlphaS_Vals")), header.number("MZ")
    scales = np.array(header.numbers("AlphaS_Qs") if "AlphaS_Qs" in header else [])
    stated = header.number("AlphaS_MZ") if "AlphaS_MZ" in header else None
    if scales.size != values.size or not ((scales > 0) & (scales < math.inf)).all():
        fault = header.error(
            "AlphaS_Vals", f"must have {scales.size} values, one for each AlphaS_Qs"
        )
        if stated is None:
            raise fault
        remark = "the α_s table does not have one value for each AlphaS_Qs, so AlphaS_MZ is used"
        return Coupling(stated, z_mass, remark=remark)
    nearest = int(abs(np.log(scales / z_mass)).argmin())
    scale, value = float(scales[nearest]), float(values[nearest])
    if stated is None or value <= 0:
        return Coupling(
            value if stated is None else stated, scale if stated is None else z_mass, scales, values
        )
    # 1/α_s is nearly linear in ln Q. Its slope is known to a tenth, whatever nf is.
    run = 1.27 * math.log(z_mass / scale)
    if abs(1 - stated * (1 / value + run)) <= _AGREEMENT + 0.2 * stated * abs(run):
        return Coupling(stated, z_mass, scales, values)
    remark = f"the α_s table has {value:g} at {scale:g} GeV, which AlphaS_MZ does not give"
    return Coupling(
        value, scale, scales, values, remark=f"{remark}; as in LHAPDF, the table counts"
    )


def _from_lambdas(header: Header, lambdas: dict[int, float]) -> Coupling:
    """For this formula alone, LHAPDF takes AlphaS_OrderQCD as the number of loops."""
    loops = int(min(header.number("AlphaS_OrderQCD"), 4)) if "AlphaS_OrderQCD" in header else 4
    most = header.either("AlphaS_NumFlavors", "NumFlavors")
    masses = [header.number(header.either(f"AlphaS_{key}", key) or key) for key in MASS_KEYS]
    scheme = header.text(header.either("AlphaS_FlavorScheme", "FlavorScheme") or "", "variable")

    def at(q: float) -> float:
        nf = 6 if scheme.lower() == "fixed" else 3 + sum(mass < q for mass in masses)
        nf = int(max(min(nf, max(lambdas), header.number(most) if most else 6), min(lambdas)))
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
