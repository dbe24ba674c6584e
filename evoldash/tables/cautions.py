"""Which cautions of an input and a theory hold for a result, and what would mend them."""

import contextlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..cautions import Caution, label_of
from ..errors import InputError
from ..evolution.theory import Theory
from ..inputs.source import Input

PHOTON_LEFT_OUT = (
    "The input has a photon, which is left out, since QED is off: set alpha_em, such as "
    "alpha_em=0.0075 (--alpha-em 0.0075)."
)


def cautions_for(source: Input, theory: Theory, x: ArrayLike, q: ArrayLike) -> tuple[str, ...]:
    """The sentences that a result at these x and Q must carry."""
    if not (source.grid or source.fit or source.cautions or theory.cautions):
        return ()
    lowest_x, lowest_q, highest_q = np.min(x), np.min(q), np.max(q)
    return tuple(
        each.text
        for each in _for_theory(source, theory)
        if lowest_x < each.x_below and lowest_q < each.q_below and highest_q > each.q_above
    )


def remedies(source: Input, theory: Theory) -> list[tuple[str, Theory]]:
    """The theories that the cautions advise, each with a label."""
    offers = []
    for remedy in (each.remedy for each in _for_theory(source, theory) if each.remedy):
        with contextlib.suppress(InputError):  # the theory was changed, and no longer allows it
            offers.append((label_of(remedy), theory.changed(**dict(remedy))))
    return offers


def _for_theory(source: Input, theory: Theory) -> Iterator[Caution]:
    """The input leaves unsaid what the theory already advises."""
    advised = {setting for each in theory.cautions for setting in each.remedy}
    own = (each for each in source.all_cautions if advised.isdisjoint(each.remedy))
    if (
        theory.alpha_em is None
        and source.has_photon
        and not any(key == "alpha_em" for key, _ in advised)
    ):
        yield Caution(PHOTON_LEFT_OUT)
    for each in (*theory.cautions, *own):
        applies = each.kind in (None, theory.kind) and source.q0 < each.q0_below
        if applies and not each.is_mended_by(theory):
            yield each
