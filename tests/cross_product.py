"""Random combinations of every option, and every route to the same number against a quadrature."""

import math
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import evoldash as ed
from evoldash.formats.lhapdf.member import PDG_IDS
from evoldash.inputs.grid import Grid
from evoldash.qcd.registry import KINDS
from evoldash.tables.readings import reading_of
from evoldash.tables.table import yardstick

from .independent.quadrature import reference


class Draw(NamedTuple):
    source: ed.Input
    theory: ed.Theory
    x: np.ndarray
    q: np.ndarray
    rtol: float


class Outcome(NamedTuple):
    route: str
    refused: bool = False
    warned: bool = False
    miss: float = 0.0  # the largest error, over the tolerance
    values: int = 0  # that have an error bar
    uncovered: int = 0
    unjudged: bool = False  # where the reference itself is not within the tolerance

    @property
    def is_silent_miss(self):
        return self.miss > 1 and not self.warned


def _terms(rng, kind):
    """Round powers now and then, since they put nodes and poles on round numbers."""
    signed, rounded = kind == "polarised", rng.random() < 0.4
    small_x = {"unpolarised": (-0.35, 0.2), "polarised": (0.1, 1.0), "time-like": (-0.3, 2.5)}[kind]

    def term(size, a, b):
        a, b = rng.uniform(*a), rng.uniform(*b)
        size *= rng.uniform(0.5, 1.5) * (rng.choice([-1, 1]) if signed else 1)
        return (size, round(4 * a) / 4, float(round(b))) if rounded else (size, a, b)

    terms = {name: [term(0.15, small_x, (5, 11))] for name in ("ubar", "dbar", "s", "sbar")}
    terms["g"] = [term(2, small_x, (3, 8))] + [term(-0.5, small_x, (8, 14))] * (rng.random() < 0.2)
    for name, size in (("u", 4), ("d", 2)):
        terms[name] = [term(size, (0.4, 1), (1.5, 5)), *terms[f"{name}bar"]]
    if rng.random() < 0.15:
        return {name: terms[name] for name in rng.choice(list(terms), 2).tolist()}
    return terms


def _theory(rng, kind):
    order = str(rng.choice(["LO", "NLO", "NLO", "NNLO"]))
    settings = {
        "solution": str(rng.choice(["exact", "exact", "truncated"])),
        "running": "exact" if order == "NNLO" else str(rng.choice(["exact", "newton", "lambda"])),
        "mu_r_ratio": 1.0 if order == "LO" else rng.choice([1, 1, 2, 0.5, rng.uniform(0.5, 3)]),
        "nf": int(rng.integers(3, 7)),
    }
    if rng.random() < 0.6 and (order != "NNLO" or kind == "unpolarised"):
        masses = rng.uniform(1.3, 1.7), rng.uniform(4.2, 5), rng.choice([173, math.inf])
        settings |= {"nf": None, "masses": masses}
    references = [(rng.uniform(0.2, 0.32), 2.0), (rng.uniform(0.108, 0.12), 91.1876)]
    alpha_s, q_ref = references[rng.integers(2)]
    return ed.Theory(order, alpha_s=alpha_s, q_ref=q_ref, kind=kind, **settings)


def _with_options(rng, case):
    """Many draws get some of N3LO, the two options of the masses, intrinsic and QED."""
    source, theory = case.source, case.theory
    n3lo, msbar, ratios, intrinsic, qed = (rng.random(5) < 0.4) & (rng.random() < 0.6)
    changes, terms = {}, dict(source.terms)
    if theory.masses and msbar:
        changes["mass_scheme"] = "msbar"
    if theory.masses and ratios:
        changes["matching_ratios"] = rng.uniform(0.8, 2), *rng.choice([1, 2, rng.uniform(1, 3)], 2)
    if theory.kind == "unpolarised":
        changes |= {"order": "N3LO"} if n3lo else {}
        if intrinsic:
            changes["intrinsic"] = True
            for name in rng.choice(["c", "c", "cbar", "cbar", "b"], 3).tolist():
                terms[name] = [(rng.uniform(0.1, 1), rng.uniform(0, 3), rng.uniform(3, 7))]
        if qed and "matching_ratios" not in changes:
            changes["alpha_em"] = rng.choice([0.0075, rng.uniform(1e-3, 0.03)])
            terms["photon"] = [(0.01, rng.uniform(-0.2, 0.5), 4)][: rng.integers(3)]
    theory = theory.changed(**changes)
    q = case.q.copy()
    if theory.thresholds and changes and rng.random() < 0.4:
        q[-1] = theory.thresholds[rng.integers(2)] * rng.choice([1, 0.95])
    return case._replace(source=ed.Input(source.q0, terms), theory=theory, q=q)


def draw(seed):
    rng = np.random.default_rng([17, seed])
    kind = str(rng.choice(list(KINDS)))
    theory = _theory(rng, kind)

    def spread(low, high, count):
        return np.exp(rng.uniform(math.log(low), math.log(high), count))

    q0 = float(spread(*((1.3, 3) if rng.random() < 0.7 else (3, 200)), 1)[0])
    q = spread(1.4, 1e4 if q0 < 3 else 300, rng.integers(1, 6))
    if rng.random() < 0.25:
        q[0] = rng.choice([q0, *(theory.masses or ())[:2]])
    lowest = 1e-3 if kind == "time-like" else 1e-7
    usual = [x for x in (1e-7, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9) if x >= lowest]
    pool = [*rng.choice(usual, 3), *spread(lowest, 0.1, 2), *rng.uniform(0.1, 0.97, 2)]
    x = rng.choice(pool, rng.integers(1, 5), replace=False)
    rtol = float(rng.choice([1e-3, 1e-4, 1e-6, 1e-6, 1e-8, spread(1e-9, 1e-2, 1)[0]]))
    return _with_options(rng, Draw(ed.Input(q0, _terms(rng, kind)), theory, x, q, rtol))


def _judged(route, call, expected, rtol, allowance=0.0):
    """`call` gives values and errors, or None for these, shaped as `expected`."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", ed.AccuracyWarning)
        try:
            values, errors = call()
        except ed.InputError:
            return Outcome(route, refused=True)
    exact, doubt = expected
    scale = yardstick(exact)
    beyond = abs(values - exact) - 2 * doubt - allowance * scale
    judged = (exact != 0) & (errors is not None)
    return Outcome(
        route,
        warned=any("not reached" in str(each.message) for each in caught),
        miss=float(np.nan_to_num(beyond / scale, nan=np.inf).max() / rtol),
        values=int(judged.sum()),
        uncovered=0 if errors is None else int((judged & ~(beyond <= errors)).sum()),
        unjudged=not (doubt <= rtol * scale).all(),
    )


def _arrays(table):
    return table.array, table.error.array


def _scaled(source, factor):
    terms = {name: [(factor * t[0], t[1], t[2]) for t in row] for name, row in source.terms.items()}
    return ed.Input(source.q0, terms)


def _as_grid(source, x_min):
    def function(x):
        rows = source.terms.items()
        return {name: sum(size * x**a * (1 - x) ** b for size, a, b in row) for name, row in rows}

    return ed.Input.from_function(function, source.q0, x_min)


def _by_spline(route, call, case, function, expected):
    """The tolerance holds for the spline, whose own error is bounded by that of half its knots."""
    x, values = (each[..., ::-2][..., ::-1] for each in (function.grid.x, function.grid.values))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ed.AccuracyWarning)
        try:
            fine = call(function)[0]
        except ed.InputError:
            return Outcome(route, refused=True)
        coarse = call(ed.Input.of_grid(function.q0, Grid(x, values)))[0]
    slack = 1e-7 + 3 * (abs(fine - coarse) / yardstick(fine)).max()
    return _judged(route, lambda: call(function), expected, case.rtol, slack)


def _reach(theory):
    """An intrinsic quark that is matched downwards draws on the input below x too."""
    return 1e-4 if theory.intrinsic else 1


def _written_as_a_set(folder, source, lowest):
    """On few knots, so that the quadrature can take the spline itself. Member 1 is doubled."""
    x = (0.7 * lowest) ** (np.linspace(1, 0, 10) ** 1.3)
    ids = " ".join(str(PDG_IDS[name]) for name in source.terms)
    values = np.repeat(np.array([source.xf(name, x) for name in source.terms]).T, 2, axis=0)
    (folder / "Drawn.info").write_text("NumMembers: 2\nErrorType: replicas\n")
    for number in (0, 1):
        rows = [x, [source.q0, 2 * source.q0], *((1 + number) * values)]
        lines = [" ".join(f"{value:.17g}" for value in row) for row in rows]
        text = "\n".join(["Format: lhagrid1", "---", *lines[:2], ids, *lines[2:], "---", ""])
        (folder / f"Drawn_{number:04d}.dat").write_text(text)
    return folder


def _of_partons(case, function):
    source, theory, x, q, rtol = case
    expected = reference(source, theory, x, q)
    other = ed.Input(source.q0, {"g": [(1, 0.25, 4)]})

    def evolver():
        return ed.Evolver(theory, source.q0, x, q, rtol)

    routes = {
        "evolve": lambda: ed.evolve(*case),
        "Evolver": lambda: evolver()(source),
        "many": lambda: evolver().many([_scaled(source, -3), other, source])[2],
    }
    for route, call in routes.items():
        yield _judged(route, lambda call=call: _arrays(call()), expected, rtol)
    yield _by_spline(
        "function", lambda grid: _arrays(ed.evolve(grid, *case[1:])), case, function, expected
    )


def _of_a_set(case):
    source, theory, x, q, rtol = case
    with tempfile.TemporaryDirectory() as folder:
        path = _written_as_a_set(Path(folder), source, x.min() * _reach(theory))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ed.AccuracyWarning)
            grid = ed.Input.from_lhapdf(path, source.q0)
        expected = reference(grid, theory, x, q)

        def member():
            return ed.evolve_set(path, x, q, source.q0, theory).members.array[:, 1] / 2, None

        yield _judged("set", lambda: _arrays(ed.evolve(grid, *case[1:])), expected, rtol)
        yield _judged("evolve_set", member, expected, 1e-6)


def _of_observables(case, function, seed):
    """One of them, from the formula or from the function."""
    source, theory, x, q, rtol = case
    kind = theory.physics
    names = [*kind.structure_functions[:1], *kind.luminosities[:1], *kind.crossing_functions[1:]]
    if theory.loops > kind.most_loops_of_coefficients:
        names = names[1:]
    if not names:
        return
    name = names[seed % len(names)]
    if name in kind.luminosities:
        x, q = x[:1], q[:1]

    def call(used):
        if name in kind.luminosities:
            found = ed.luminosities(used, theory, q[0] / math.sqrt(x[0]), q, rtol)
            return tuple(part[..., None] for part in _arrays(found))
        if name in kind.crossing_functions:
            return _arrays(ed.crossing(used, theory, x, q, rtol).b)
        return _arrays(ed.structure_functions(used, theory, x, q, rtol))

    expected = reference(source, theory, x, q, reading_of(name, theory))
    if seed % 5:
        yield _judged("observables", lambda: call(source), expected, rtol)
    else:
        yield _by_spline("observables", call, case, function, expected)


def outcomes(seed):
    """Any exception but an InputError is passed on, and so is any warning of another kind."""
    case = draw(seed)
    try:
        reference(case.source, case.theory, case.x[:1], case.q)
    except ed.InputError:
        return [_judged("evolve", lambda: _arrays(ed.evolve(*case)), None, case.rtol)]
    function = _as_grid(case.source, case.x.min() / 10 * _reach(case.theory))
    return [*_of_partons(case, function), *_of_a_set(case), *_of_observables(case, function, seed)]
