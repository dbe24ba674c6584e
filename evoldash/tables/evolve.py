"""The entry point."""

from numpy.typing import ArrayLike

from .. import checks
from ..evolution.operators.chain import Chain, Steps
from ..evolution.theory import Theory
from ..inputs.source import Input
from .evolver import Tabulator
from .kosower import Kosower, kosower_table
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
        solver = Chain(steps, theory.order, theory.running)
    tabulator = Tabulator(theory, source.q0, x, q, rtol, at_mass, solver=solver)
    return tabulate(tabulator, source, method)


def tabulate(tabulator: Tabulator, source: Input, method: Kosower | None) -> Table:
    if method is None:
        return tabulator.table(source)
    checks.instance("method", method, Kosower)
    return kosower_table(method, tabulator, source)
