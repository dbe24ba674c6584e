"""Tables by the default method."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from ..arrays import Real, as_slice
from ..cautions import announced
from ..inputs.source import Input
from .from_below import from_below
from .invertible import EvolvedBatch, EvolvedTerms, typical_size
from .request import Request, Scales
from .table import Table, yardstick

# Inputs are evolved together in batches of about this many (input, Q, x).
_CELLS_AT_ONCE = 60_000
_MOST_AT_ONCE = 128

# Values and errors of shape (distributions, q, x), and whether all meet the tolerance.
Arrays = tuple[Real, Real, bool]


def default_table(request: Request, source: Input) -> Table:
    nf0 = request.starting_nf(source)
    table = _table(request, source, nf0, default_arrays(request, [source], nf0)[0])
    if table.cautions:
        announced(table.cautions)
    return table


def default_tables(request: Request, sources: Sequence[Input]) -> Iterator[tuple[int, Table]]:
    """Each with the position of its input, in the order in which they are done.

    Their cautions are for the caller to announce.
    """
    alike: dict[tuple[int, Hashable], list[int]] = defaultdict(list)
    for position, source in enumerate(sources):
        nf0 = request.starting_nf(source)
        alike[nf0, source.grid.x.tobytes() if source.grid else None].append(position)
    size = min(max(_CELLS_AT_ONCE // (request.x.size * request.q.size), 1), _MOST_AT_ONCE)
    for (nf0, _), positions in alike.items():
        for batch in (positions[start : start + size] for start in range(0, len(positions), size)):
            found = default_arrays(request, [sources[position] for position in batch], nf0)
            for position, arrays in zip(batch, found, strict=True):
                yield position, _table(request, sources[position], nf0, arrays)


def _table(request: Request, source: Input, nf0: int, arrays: Arrays) -> Table:
    values, errors, met = arrays
    cautions = request.cautions(source)
    if not met:
        cautions += request.missed_rtol(values, errors)
    return request.table(nf0, values, errors, cautions)


def default_arrays(request: Request, sources: Sequence[Input], nf0: int) -> list[Arrays]:
    """For inputs that are all sums of terms, or all grids with the same knots."""
    found = _without_poles(request, sources, nf0)
    for block in request.scales(nf0):
        if block.evolution.poles:
            return [_with_poles(request, *each, nf0) for each in zip(sources, found, strict=True)]
    return found


def _with_poles(request: Request, source: Input, arrays: Arrays, nf0: int) -> Arrays:
    """The two parts may cancel, and then the first needs a tighter tolerance."""
    own = np.zeros((2, *arrays[0].shape))
    for block in request.scales(nf0):
        if poles := block.evolution.poles:
            own[:, :, block.rows] = from_below(source, poles, request.reading.rows, request.x)

    def added(rest: Arrays) -> Arrays:
        values, errors = own + rest[:2]
        return values, errors, bool((errors <= request.rtol * yardstick(values)).all())

    first = added(arrays)
    return first if first[2] else added(_without_poles(request.tighter(), [source], nf0)[0])


def _without_poles(request: Request, sources: Sequence[Input], nf0: int) -> list[Arrays]:
    blocks = request.scales(nf0)
    if len(blocks) == 1 and request.inside.size == request.x.size:
        found = _inverted(request, sources, blocks[0])
    else:
        values, errors = np.zeros(
            (2, len(sources), len(request.reading.names), request.q.size, request.x.size)
        )
        met = [True] * len(sources)
        for block in blocks if request.inside.size else ():
            for i, part in enumerate(_inverted(request, sources, block)):
                cells = np.s_[:, block.rows, as_slice(request.inside)]
                values[i][cells], errors[i][cells], met[i] = part[0], part[1], part[2] and met[i]
        found = list(zip(values, errors, met, strict=True))

    # At Q0 the input is returned as it is.
    for block in blocks:
        if (known := block.evolution.unchanged).size:
            for source, arrays in zip(sources, found, strict=True):
                given = source.values_and_rounding(request.x, request.reading.names)
                for whole, exact in zip(arrays[:2], given, strict=True):
                    whole[:, block.rows.start + known] = exact[:, None]
    return found


def _inverted(request: Request, sources: Sequence[Input], block: Scales) -> list[Arrays]:
    if grids := [source.grid for source in sources if source.grid]:
        values, errors, worst = block.of_grids(grids)
        met = (worst.max(axis=(0, 2)) <= request.rtol).tolist()
        return [(values[:, :, i], errors[:, :, i], met[i]) for i in range(len(grids))]
    each = [EvolvedTerms(source.basis, block.evolution, request.reading) for source in sources]
    done = _inverted_together(request, each) if len(each) > 1 and block.evolution.composed else {}
    return [done.get(i) or _inverted_alone(request, moments) for i, moments in enumerate(each)]


def _inverted_alone(request: Request, moments: EvolvedTerms) -> Arrays:
    if not moments.terms.a.size:
        shape = *moments.shape, request.inside.size
        return np.zeros(shape), np.zeros(shape), True
    values, errors, worst = request.inverter(moments, moments.evolution.unchanged)
    return values, errors, bool(np.maximum.reduce(worst, None) <= request.rtol)


def _inverted_together(request: Request, each: Sequence[EvolvedTerms]) -> dict[int, Arrays]:
    """Those that meet the tolerance at the first attempt, by position."""
    alike = defaultdict(list)
    for position, moments in enumerate(each):
        if moments.terms.a.size:
            alike[moments.size(0)].append(position)
    done = {}
    for positions in alike.values():
        inverse = request.inverter(EvolvedBatch([each[i] for i in positions]), attempts=1)
        shape = -1, len(positions), request.inside.size
        values, errors = (part.reshape(len(part), *shape) for part in inverse[:2])
        worst = inverse.worst.reshape(shape)
        worst[each[0].evolution.unchanged] = 0
        for i in np.flatnonzero(worst.max(axis=(0, 2)) <= request.rtol).tolist():
            done[positions[i]] = values[:, :, i], errors[:, :, i], True
    return done


def prepare(request: Request) -> None:
    """Makes the operators that a typical input will need."""
    if request.inside.size:
        for block in request.scales(request.theory.nf_at(request.q0)):
            with np.errstate(all="ignore"):
                rule = request.inverter.first_rule(typical_size(block.evolution.growth))
                block.evolution.propagator(rule.z, request.rtol)
