"""The perturbative settings of an evolution."""

import bisect
import math
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Index, Real
from ..cautions import Caution, checked_cautions
from ..errors import InputError, warn_of_accuracy
from ..qcd import coupling
from ..qcd.constants import beta
from ..qcd.flavours import ALL_DISTRIBUTIONS, DISTRIBUTIONS, FLAVOURS, PARTICLES
from ..qcd.kind import Kind
from ..qcd.matching.masses import MASS_SCHEMES
from ..qcd.matching.series import Threshold
from ..qcd.registry import KINDS, USUAL_KIND
from .allowed import check_combination, checked_masses, checked_ratios
from .running import QedRunning, Running

ORDERS = ("LO", "NLO", "NNLO", "N3LO")
MU_R_RANGE = MATCHING_RATIO_RANGE = (0.1, 10.0)
LARGEST_ALPHA_EM = 0.1
SOLUTIONS = ("exact", "truncated")
RUNNINGS = tuple(coupling.RUNNINGS)
# The paper's three NLO variants, as (solution, running).
VARIANTS = {
    "truncated": ("truncated", "lambda"),
    "exact": ("exact", "exact"),
    "x-space": ("exact", "lambda"),
}
_UNMOVED = (1.0, 1.0, 1.0)
# What only masses give a meaning to.
_AT_POLE_MASSES: dict[str, Any] = {"mass_scheme": "pole", "matching_ratios": _UNMOVED}
OPTIONS = (*_AT_POLE_MASSES, "intrinsic", "alpha_em")


@dataclass(frozen=True)
class Theory:
    """Order, solution, coupling and flavour scheme.

    The coupling is `alpha_s` at `q_ref`. Give `nf` for a fixed number of flavours (4 if nothing
    is given), or the `masses` of c, b and t for a variable one. They are pole masses, or m(m) with
    `mass_scheme="msbar"`, and each quark is matched at its `matching_ratios` times its mass. With
    `intrinsic`, a quark that is not active is frozen, and is matched in both directions.
    `mu_r_ratio` is μR/μF. `alpha_em` is α at `q_ref`, and turns QED on.

    `kind` is "unpolarised", "polarised" or "time-like". `cautions` speak against it as the theory
    of the set that it was read from. One goes when its advice is followed.
    """

    order: str = "NLO"
    solution: str = "exact"
    running: str = "exact"
    alpha_s: float = 0.35
    q_ref: float = 2**0.5
    nf: int | None = None
    masses: Sequence[float] | None = None
    mu_r_ratio: float = 1.0
    kind: str = field(default=USUAL_KIND.name, kw_only=True)
    mass_scheme: str = field(default="pole", kw_only=True)
    matching_ratios: Sequence[float] = field(default=_UNMOVED, kw_only=True)
    intrinsic: bool = field(default=False, kw_only=True)
    alpha_em: float | None = field(default=None, kw_only=True)
    cautions: tuple[Caution, ...] = field(default=(), kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        masses = None if self.masses is None else checked_masses(self.masses)
        nf = 4 if self.nf is None and masses is None else self.nf
        if nf is not None and masses is not None:
            warnings.warn(f"nf={nf} is fixed, so masses play no part.", stacklevel=3)
            masses = None
        checked = {
            "kind": checks.choice("kind", self.kind, KINDS),
            "order": checks.choice("order", self.order, ORDERS),
            "solution": checks.choice("solution", self.solution, SOLUTIONS),
            "running": checks.choice("running", self.running, RUNNINGS),
            "alpha_s": checks.number("alpha_s", self.alpha_s, 1e-4, coupling.LARGEST_ALPHA_S),
            "q_ref": checks.scale("q_ref", self.q_ref),
            "nf": None if nf is None else checks.integer("nf", nf, 3, 6),
            "masses": masses,
            "mu_r_ratio": checks.number("mu_r_ratio", self.mu_r_ratio, *MU_R_RANGE),
            "mass_scheme": checks.choice("mass_scheme", self.mass_scheme, MASS_SCHEMES),
            "matching_ratios": self.matching_ratios
            if self.matching_ratios is _UNMOVED
            else checked_ratios(self.matching_ratios, *MATCHING_RATIO_RANGE),
            "intrinsic": checks.flag("intrinsic", self.intrinsic),
        }
        if self.alpha_em is not None:
            checked["alpha_em"] = checks.number(
                "alpha_em", self.alpha_em, 0, LARGEST_ALPHA_EM, open_low=True
            )
        for name, usual in () if masses else _AT_POLE_MASSES.items():
            if checked[name] != usual:
                warnings.warn(f"nf={nf} is fixed, so {name} plays no part.", stacklevel=3)
                checked[name] = usual
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.cautions != ():
            kept = (each for each in checked_cautions(self.cautions) if not each.is_mended_by(self))
            object.__setattr__(self, "cautions", tuple(kept))
        check_combination(self)

    def __repr__(self) -> str:
        return f"Theory({', '.join(f'{name}={v!r}' for name, v in self.arguments().items())})"

    def arguments(self) -> dict[str, Any]:
        """Those that make it again, but for its cautions and the options that are not in use."""
        return {
            each.name: getattr(self, each.name)
            for each in fields(self)
            if each.repr and (each.name not in OPTIONS or getattr(self, each.name) != each.default)
        }

    @classmethod
    def from_lambda(cls, lambda_qcd: float, **settings: Any) -> Self:
        """The theory whose coupling at `q_ref` is what eq. 8.1 gives for Λ in GeV.

        Λ belongs to the nf that is active at `q_ref`. `running` is "lambda" unless given.
        """
        if "alpha_s" in settings:
            raise InputError("Give lambda_qcd or alpha_s, not both.")
        theory = cls(**{"running": "lambda", **settings})
        ratio = theory.q_ref / checks.scale("lambda_qcd", lambda_qcd)
        coefficients = beta(theory.running_coupling.nf_ref, theory.loops)
        log_scale = np.array(2 * math.log(ratio) if ratio > 1 else np.nan)
        alpha_s = 4 * math.pi * float(coupling.lambda_formula(log_scale, coefficients))
        if not alpha_s <= coupling.LARGEST_ALPHA_S:
            raise InputError(
                f"lambda_qcd = {lambda_qcd:g} puts the Landau pole at or above q_ref = "
                f"{theory.q_ref:g} GeV: Λ must lie well below q_ref."
            )
        return replace(theory, alpha_s=alpha_s)

    @staticmethod
    def from_lhapdf(
        path: str | os.PathLike[str],
        member: int = 0,
        kind: str | None = None,
        *,
        order: str | None = None,
        solution: str | None = None,
        running: str | None = None,
        nf: int | None = None,
        mass_scheme: str | None = None,
        matching_ratios: Sequence[float] | None = None,
        intrinsic: bool | None = None,
        alpha_em: float | None = None,
    ) -> "Theory":
        """The order, coupling, masses and kind that a set states, but for those that are given.

        `path` is as for an `Input`. A set with a photon gets QED, unless `alpha_em` is False.
        """
        from ..formats.lhapdf.reader import read_set  # which imports this module

        theory = read_set(path, member).theory(
            kind,
            order=order,
            solution=solution,
            running=running,
            nf=nf,
            mass_scheme=mass_scheme,
            matching_ratios=matching_ratios,
            intrinsic=intrinsic,
            alpha_em=alpha_em,
        )
        if theory.cautions:
            warn_of_accuracy(" ".join(map(str, theory.cautions)))
        return theory

    def changed(self, **changes: Any) -> Self:
        """As `dataclasses.replace`, with what the changes imply. See `with_implied`."""
        return replace(self, **with_implied(changes))

    def variant(self, name: str) -> Self:
        """This theory as one of the paper's variants: "truncated", "exact" or "x-space".

        Only the exact one has QED. The others drop it with a caution, since a set may bring it.
        """
        solution, running = VARIANTS[checks.choice("variant", name, VARIANTS)]
        if self.alpha_em is not None and name != "exact":
            dropped = Caution(f"alpha_em is left out: the variant {name!r} has no QED.")
            return replace(self, alpha_em=None, cautions=(*self.cautions, dropped)).variant(name)
        return replace(self, solution=solution, running=running)

    def alpha_s_at(self, q: ArrayLike) -> Real:
        """α_s at the scales `q`, in GeV."""
        scales = checks.q_points(q)
        return self.running_coupling.alpha_s(scales, self.active_flavours(scales))

    def alpha_em_at(self, q: ArrayLike) -> Real:
        """α at the scales `q`, in GeV."""
        if not (qed := self.qed_coupling):
            raise InputError("alpha_em is None, so this theory has no QED coupling.")
        scales = checks.q_points(q).tolist()
        return np.array([4 * math.pi / qed.inverse(each, self.nf_at(each)) for each in scales])

    def active_flavours(self, q: Real, at_mass: str = "lower") -> Index:
        """nf at each scale."""
        if not (thresholds := self.thresholds):
            return np.full(q.shape, self.nf)
        passed = bisect.bisect_left if at_mass == "lower" else bisect.bisect_right
        scales = q.tolist() if thresholds is self.masses else map(self.snapped, q.tolist())
        return np.array([3 + passed(thresholds, each) for each in scales], dtype=np.intp)

    def nf_at(self, q: float) -> int:
        """As `active_flavours`, for one scale."""
        return self.nf or 3 + bisect.bisect_left(self.thresholds or (), self.snapped(q))

    @property
    def thresholds(self) -> Sequence[float] | None:
        """The scales at which c, b and t become active."""
        if self.masses is None or self.matching_ratios == _UNMOVED:
            return self.masses
        return tuple(k * m for k, m in zip(self.matching_ratios, self.masses, strict=True))

    def snapped(self, q: float) -> float:
        """1.5 times 1.4 is not 2.1 in floating point, but both mean the threshold."""
        if self.matching_ratios == _UNMOVED:
            return q
        return next((each for each in self.thresholds or () if float(f"{each:.15g}") == q), q)

    def threshold(self, nf: int) -> Threshold:
        """How `nf` flavours are matched to one more."""
        ratio = self.matching_ratios[nf - 3]
        return Threshold(nf, ratio, self.mass_scheme, self.intrinsic, self.mu_r_ratio)

    @property
    def flavours(self) -> tuple[str, ...]:
        return FLAVOURS if self.alpha_em is None else PARTICLES

    @property
    def distributions(self) -> tuple[str, ...]:
        """What its tables hold."""
        return DISTRIBUTIONS if self.alpha_em is None else ALL_DISTRIBUTIONS

    @property
    def physics(self) -> Kind:
        return KINDS[self.kind]

    @property
    def loops(self) -> int:
        return ORDERS.index(self.order) + 1

    @cached_property
    def running_coupling(self) -> Running:
        return Running(
            self.running,
            self.loops,
            self.alpha_s,
            self.q_ref,
            self.nf_at(self.q_ref),
            self.masses or (),
            self.mu_r_ratio,
            self.matching_ratios,
            self.mass_scheme,
        )

    @property
    def qed_coupling(self) -> QedRunning | None:
        if self.alpha_em is None:
            return None
        return QedRunning(self.alpha_em, self.q_ref, self.nf_at(self.q_ref), self.thresholds or ())


def with_implied(changes: dict[str, Any]) -> dict[str, Any]:
    """A fixed nf drops the masses. NNLO and N3LO run exactly, and QED is solved exactly too."""
    implied = {"masses": None, **_AT_POLE_MASSES} if changes.get("nf") else {}
    if changes.get("order") in ORDERS[2:]:
        implied["running"] = "exact"
    if changes.get("alpha_em") is not None:
        implied |= {"solution": "exact", "running": "exact"}
    return implied | changes
