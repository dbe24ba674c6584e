"""Which masses, and which combinations of its arguments, a theory may have."""

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .. import checks
from ..errors import InputError
from ..qcd.registry import USUAL_KIND

if TYPE_CHECKING:
    from .theory import Theory


def checked_masses(masses: object) -> tuple[float, ...]:
    three = _three("masses", masses, "(mc, mb, mt), in GeV", checks.SCALE_RANGE[0], math.inf)
    if not _ascend(three):
        raise InputError(f"masses = {three} are out of order: mc < mb < mt is required.")
    return three


def checked_ratios(ratios: object, low: float, high: float) -> tuple[float, ...]:
    return _three("matching_ratios", ratios, "for c, b and t, such as (2, 1, 1)", low, high)


def check_combination(theory: "Theory") -> None:
    """Refuses by name what has no meaning, or is not implemented."""
    _check_orders(theory)
    _check_options(theory)


def _check_orders(theory: "Theory") -> None:
    if theory.loops > len(theory.physics.orders):
        raise InputError(
            f"order={theory.order!r} is refused for kind={theory.kind!r}, whose kernels end at "
            f"{theory.physics.orders[-1].upper()}: use a lower order."
        )
    if theory.loops > 2 and theory.running != "exact":
        raise InputError(
            f"running={theory.running!r} is a two-loop formula, and has no meaning with "
            f"order={theory.order!r}: use running='exact'."
        )
    if theory.masses and theory.loops > theory.physics.most_loops_with_masses:
        raise InputError(
            f"order={theory.order!r} with masses is refused for kind={theory.kind!r}, because "
            f"{theory.physics.why_no_more_loops}: use a fixed nf, or a lower order."
        )
    if theory.order == "LO" and theory.mu_r_ratio != 1:
        raise InputError(
            f"mu_r_ratio = {theory.mu_r_ratio:g} has no meaning with order='LO', where nothing "
            "compensates it: use mu_r_ratio=1, or a higher order."
        )


def _check_options(theory: "Theory") -> None:
    if theory.matching_ratios != (1, 1, 1) and not _ascend(theory.thresholds or ()):
        raise InputError(
            f"matching_ratios = {theory.matching_ratios} put the thresholds out of order, at "
            f"{', '.join(f'{each:g}' for each in theory.thresholds or ())} GeV: c, b and t must "
            "become active in turn."
        )
    if theory.intrinsic and not theory.physics.intrinsic:
        raise InputError(
            f"intrinsic=True is not implemented for kind={theory.kind!r}: use intrinsic=False."
        )
    if theory.alpha_em is None:
        return
    needed = {
        "kind": theory.kind if theory.physics.qed else USUAL_KIND.name,
        "solution": "exact",
        "running": "exact",
        "matching_ratios": (1, 1, 1),
    }
    for name, value in needed.items():
        if getattr(theory, name) != value:
            raise InputError(
                f"alpha_em is not implemented with {name}={getattr(theory, name)!r}: use "
                f"{name}={value!r}, or alpha_em=None."
            )


def _three(name: str, values: object, meaning: str, low: float, high: float) -> tuple[float, ...]:
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, list | tuple) or len(values) != 3:
        raise InputError(f"{name} = {checks.shown(values)} is not allowed: give three, {meaning}.")
    return tuple([checks.number(name, value, low, high) for value in values])


def _ascend(scales: Sequence[float]) -> bool:
    """An infinite one keeps a quark from ever becoming active."""
    return not any(lower >= higher != math.inf for lower, higher in itertools.pairwise(scales))
