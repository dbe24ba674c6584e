"""The entry points: one input, or many."""

from collections.abc import Iterable, Mapping

from numpy.typing import ArrayLike

from .. import checks
from ..cautions import announced
from ..errors import InputError
from ..evolution.operators.chain import Chain, Steps
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..progress import with_progress
from .default import default_table, default_tables, prepare
from .kosower import Kosower, kosower_table
from .request import Request
from .table import Table


def evolve(
    source: Input,
    theory: Theory,
    x: ArrayLike,
    q: ArrayLike,
    rtol: float = 1e-6,
    method: Kosower | None = None,
    *,
    steps: Steps | None = None,
    at_mass: str = "lower",
) -> Table:
    """x·f for every flavour, at each of `x` and each of the scales `q` (in GeV).

    The default method meets `rtol` or gives an `AccuracyWarning`. `rtol` is relative to the
    value, or to 1e-4 of the largest flavour at that point if that is more. With
    `method=Kosower(...)` the paper's rule is applied as it is. `steps` puts a chain of the paper's
    step operators in place of the theory's `solution`. A scale exactly on a quark mass has the
    lower nf, unless `at_mass` is "upper".
    """
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    solver = None
    if steps is not None:
        checks.instance("steps", steps, Steps)
        solver = Chain(steps, theory)
    return tabulate(Request(theory, source.q0, x, q, rtol, at_mass, solver=solver), source, method)


def tabulate(request: Request, source: Input, method: Kosower | None) -> Table:
    if method is None:
        return default_table(request, source)
    checks.instance("method", method, Kosower)
    return kosower_table(method, request, source)


class Evolver:
    """Evolves many inputs with one theory on one grid, doing the shared work once."""

    def __init__(
        self,
        theory: Theory,
        q0: float,
        x: ArrayLike,
        q: ArrayLike,
        rtol: float = 1e-6,
        *,
        at_mass: str = "lower",
    ) -> None:
        self._request = Request(theory, q0, x, q, rtol, at_mass, reused=True)
        prepare(self._request)

    def __call__(self, source: Input) -> Table:
        return default_table(self._request, source)

    def many(self, inputs: Iterable[Input]) -> list[Table]:
        """A table for each input, in their order. It is faster than one call for each."""
        if not isinstance(inputs, Iterable) or isinstance(inputs, str | Mapping):
            raise InputError(f"inputs = {checks.shown(inputs)} must be a sequence of Input.")
        sources = list(inputs)
        with checks.room_for(len(sources), "inputs", self._request.x, self._request.q):
            evolved = default_tables(self._request, sources)
            tables = dict(with_progress(evolved, len(sources), "Evolving"))
        ordered = [tables[position] for position in range(len(sources))]
        announced(text for table in ordered for text in table.cautions)
        return ordered
