"""What each command does. Each returns its exit status."""

import argparse
import errno

import numpy as np

from .. import __version__, checks
from ..errors import ContourError, InputError
from ..formats.csv_text import csv_text
from ..formats.lhapdf.writer import Extent, write_set
from ..qcd.flavours import DISTRIBUTIONS
from ..studies.contour import study_contour
from ..studies.integrand import X_RANGE, Integrand
from ..studies.published import about_the_fit
from ..studies.schemes import LABELS
from ..studies.verdict import judge
from ..tables.evolve import evolve
from ..tables.evolved import Evolved
from ..tables.kosower import Kosower
from .sources import all_members, one_member

NOT_GOOD_ENOUGH = 1
_BENCHMARK_X = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9]


def table(args: argparse.Namespace) -> int:
    (source, theory), _ = one_member(args)
    method = None if args.nodes is None else Kosower(args.nodes, args.q1)
    known = [x for x in _BENCHMARK_X if not source.grid or x >= 0.99 * source.grid.x[0]]
    result = evolve(source, theory, args.x or known, args.q or 100.0, args.rtol, method)
    names = args.flavours or [name for name in DISTRIBUTIONS[:13] if result[name].any()]

    x, q = np.meshgrid(result.x, result.q, indexing="ij")
    columns = {"x": x, "Q": q, "alpha_s": np.broadcast_to(result.alpha_s, q.shape)}
    for name in names:
        columns[name] = result[name]
        if args.errors:
            columns[f"{name}_error"] = result.error[name]
    rows = np.array([column.T.ravel() for column in columns.values()]).T.tolist()
    comments = [f"evoldash {__version__}: x f from Q0 = {source.q0!r} GeV", repr(theory)]
    comments.append(repr(method) if method else f"rtol = {args.rtol:g}")
    if args.format == "csv":
        print(csv_text(comments, list(columns), rows), end="")
        return 0
    print("\n".join(f"# {comment}" for comment in comments))
    print(" ".join(f"{title:>13}" for title in columns))
    for row in rows:
        print(*(f"{n:13.7g}" for n in row[:3]), *(f"{n:13.6e}" for n in row[3:]))
    return 0


def check(args: argparse.Namespace) -> int:
    (source, theory), _ = one_member(args)
    nodes = checks.integer("--nodes", args.nodes, 1, 512)
    x = checks.number("x", args.x, *X_RANGE)
    integrand = Integrand(Evolved(source.analytic_at(x), theory, args.distribution, args.q), x)
    try:
        verdict = judge(study_contour(integrand, args.contour, args.q1, args.tolerance))
    except ContourError as error:
        print(f"FAIL: {error}")
        return NOT_GOOD_ENOUGH
    passed = verdict.needed is not None and verdict.needed <= nodes
    print(f"{LABELS[args.contour]} for {args.distribution} at x = {args.x:g}, Q = {args.q:g} GeV")
    for name, value in verdict.figures.items():
        print(f"  {name:18} {value}")
    print(verdict.sentence)
    if source.grid:
        print(about_the_fit(source, integrand))
    print(f"PASS: within {nodes} nodes" if passed else f"FAIL: not within {nodes} nodes")
    return 0 if passed else NOT_GOOD_ENOUGH


def export(args: argparse.Namespace) -> int:
    members, origin = all_members(args)
    extent = Extent(args.q_max, args.x_min, args.x_max, args.x_knots)
    print(write_set(args.folder, members, extent, origin, args.overwrite))
    return 0


def serve(args: argparse.Namespace) -> int:
    import panel as pn

    from ..app import create_page

    port = checks.integer("--port", args.port, 1, 65535)
    local = [f"{host}:{port}" for host in ("localhost", "127.0.0.1")]
    try:
        pn.serve(
            {"/": create_page},
            title="evoldash",
            address=args.address,
            port=port,
            websocket_origin=[*local, *args.allow_websocket_origin],
            num_procs=checks.integer("--num-procs", args.num_procs, 1, 256),
            show=args.show,
        )
    except OSError as error:
        hint = "; choose another with --port" if error.errno == errno.EADDRINUSE else ""
        raise InputError(
            f"Cannot listen on {args.address}:{port}: {error.strerror}{hint}."
        ) from None
    return 0
