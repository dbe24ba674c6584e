"""What is known to be refused without computing a plot.

The checks are the engine's own, so an option that it refuses needs no line here.
"""

from collections.abc import Callable, Collection

import numpy as np

from ... import checks
from ...errors import InputError
from ...evolution.route import Route, starting_nf
from ...models.settings import Settings
from ...qcd.flavours import QUARKS
from ...studies.evolution.orders import check_matching
from ...studies.evolution.variants import check_variants
from ...tables.distribution import Evolved
from ...tables.readings import STRUCTURE_FUNCTIONS, reading_of
from ...tables.table import NO_PHOTON

_SCALES = {"q", "x", "distribution"}  # a view that uses any of these evolves the input


def _theory(s: Settings, _used: Collection[str]) -> None:
    s.theory()


def _route(s: Settings, used: Collection[str]) -> None:
    if not _SCALES.isdisjoint(used):
        source, theory = s.source(), s.theory()
        q = checks.scale("q", s.q) if "q" in used else source.q0
        Route(theory, source.q0, starting_nf(source, theory), np.array([q]))


def _quantity(s: Settings, used: Collection[str]) -> None:
    theory = s.theory_at("NLO")
    if "quantity" in used:
        reading_of(s.quantity, s.theory())
    elif s.view == "crossing":
        reading_of("A", theory)
    elif s.view == "observables":
        reading_of((*theory.physics.structure_functions, *STRUCTURE_FUNCTIONS)[0], theory)


def _flavour(s: Settings, used: Collection[str]) -> None:
    if "distribution" in used and s.distribution not in s.theory().distributions:
        raise InputError(NO_PHOTON)
    if "distribution" not in used or s.view == "distributions":
        return
    theory, quark = s.theory(), s.distribution.removesuffix("bar")
    q = checks.scale("q", s.q) if "q" in used else checks.SCALE_RANGE[1]
    nf = theory.active_flavours(np.array([q]), "upper").item()
    if theory.intrinsic:  # a quark that was active at Q0, or that the input holds, is frozen
        nf = max(nf, theory.nf_at(s.source().q0), s.source().fewest_flavours)
    if quark in QUARKS[nf:]:
        where = f"at Q = {q:g} GeV" if theory.masses and "q" in used else f"with nf = {nf}"
        raise InputError(f"{quark} is not active {where}.")
    if "quantity" in used or s.view == "crossing":
        Evolved(s.source(), theory, s.distribution, q, s.quantity if "quantity" in used else "A")
    # A grid's terms would take a fit.
    if not (source := s.source()).grid:
        _ = Evolved(source, theory, s.distribution, q).terms


def _comparison(s: Settings, _used: Collection[str]) -> None:
    compared = {"steps": "variant", "variants": s.vary, "observables": s.compare}.get(s.view)
    if compared in ("variant", "variants"):
        check_variants(s.theory())
    elif compared == "matching":
        check_matching(s.theory())


_CHECKS: tuple[Callable[[Settings, Collection[str]], None], ...] = (
    _theory,
    _route,
    _quantity,
    _flavour,
    _comparison,
)


def obstacles(settings: Settings, used: Collection[str]) -> dict[str, str]:
    """By check, why a view that uses the settings `used` has nothing to show."""
    found = {}
    for check in _CHECKS if "order" in used else ():
        try:
            with np.errstate(all="ignore"):
                check(settings, used)
        except InputError as error:
            found[check.__name__] = str(error)
    return found
