"""The command that prints numbers."""

import argparse
from typing import Any

import numpy as np

from .. import __version__, checks
from ..arrays import Real
from ..cautions import announced
from ..errors import InputError, collected_warnings
from ..formats.csv_text import caution_lines, csv_text
from ..formats.text import as_label
from ..tables.ensemble import Member
from ..tables.evolve import evolve
from ..tables.kosower import Kosower
from ..tables.observables import shares_of, table_of
from ..tables.readings import OBSERVABLES
from ..tables.table import Table
from .sources import one_member

_BENCHMARK_X = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9]


def _grids(args: argparse.Namespace, member: Member) -> list[tuple[Any, Any]]:
    """Pairs of x and Q."""
    q = checks.q_points(args.q or 100.0)
    if args.sqrt_s is None:
        known = [x for x in _BENCHMARK_X if x >= member.source.known_from]
        return [(args.x or known, q)]
    if args.x:
        raise InputError("--sqrt-s sets x = Q²/s: give it or --x, not both.")
    return list(zip(shares_of(checks.scale("--sqrt-s", args.sqrt_s), q), q, strict=True))


def _columns(
    args: argparse.Namespace, member: Member, method: Kosower | None, x: Any, q: Any
) -> dict[str, Real]:
    """Flat, with x running fastest."""
    tables: list[Table] = []
    columns = {}
    for name in args.flavours or member.theory.flavours:
        if not any(name in list(each) for each in tables):
            if name not in OBSERVABLES:
                tables.append(evolve(*member, x, q, args.rtol, method))
            elif method:
                raise InputError(f"--nodes is for distributions. For {name}, see 'evoldash check'.")
            else:
                tables.append(table_of(name, *member, x, q, args.rtol))
        result = next(each for each in tables if name in list(each))
        columns[name] = result[name]
        if args.errors:
            columns[f"{name}_error"] = result.error[name]
    at_x, at_q = np.meshgrid(result.x, result.q, indexing="ij")
    axes = {"x": at_x, "Q": at_q, "alpha_s": np.broadcast_to(result.alpha_s, at_q.shape)}
    return {name: column.T.ravel() for name, column in (axes | columns).items()}


def table(args: argparse.Namespace) -> int:
    member, origin = one_member(args)
    if "photon" in (args.flavours or ()) and not member.theory.alpha_em:
        raise InputError("The photon is evolved only with QED: give --alpha-em, such as 1/133.")
    method = None if args.nodes is None else Kosower(args.nodes, args.q1)
    with collected_warnings() as said:
        parts = [_columns(args, member, method, *grid) for grid in _grids(args, member)]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    absent = [] if args.flavours else [n for n in member.theory.flavours if not columns[n].any()]
    columns = {n: column for n, column in columns.items() if n.removesuffix("_error") not in absent}
    rows = np.array([*columns.values()]).T.tolist()
    symbol, q0 = member.theory.physics.symbol.replace("Δ", "Delta "), member.source.q0
    comments = [f"evoldash {__version__}: x {symbol} from Q0 = {q0!r} GeV", repr(member.theory)]
    comments[0] += f", for the set {as_label(origin.name)}" * bool(origin.name)
    comments.append(repr(method) if method else f"rtol = {args.rtol:g}")
    if columns.keys() & OBSERVABLES:
        comments.append("Quarks are massless. For a luminosity, x is tau = Q^2/s.")
    comments += caution_lines(announced(said))
    if args.format == "csv":
        print(csv_text(comments, list(columns), rows), end="")
        return 0
    print("\n".join(f"# {comment}" for comment in comments))
    print(" ".join(f"{title:>13}" for title in columns))
    for row in rows:
        print(*(f"{n:13.7g}" for n in row[:3]), *(f"{n:13.6e}" for n in row[3:]))
    return 0
