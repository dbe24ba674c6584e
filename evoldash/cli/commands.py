"""What each command does. Each returns its exit status."""

import argparse
import errno
from dataclasses import replace
from pathlib import Path

import numpy as np

from .. import __version__, checks
from ..errors import ContourError, InputError, MissingFileError
from ..evolution.theory import Theory
from ..formats.card import Card, read_card
from ..formats.csv_text import csv_text
from ..formats.lhapdf.writer import write_lhapdf
from ..inputs.presets import LES_HOUCHES_MASSES, PRESETS
from ..inputs.source import Input
from ..qcd.flavours import DISTRIBUTIONS
from ..studies.contour import study_contour
from ..studies.integrand import Integrand
from ..studies.paper_table import paper_theory
from ..studies.schemes import LABELS
from ..studies.verdict import judge
from ..tables.evolve import evolve
from ..tables.evolved import Evolved
from ..tables.kosower import Kosower

NOT_GOOD_ENOUGH = 1
_BENCHMARK_X = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9]


def _card(args: argparse.Namespace) -> Card:
    """The card or the preset that was named, with the theory options applied."""
    name = args.source
    if name.lower() in PRESETS and not Path(name).is_file():
        benchmark = name.lower() == "les-houches"
        theory = Theory(masses=LES_HOUCHES_MASSES) if benchmark else paper_theory()
        source = Input.preset(name.lower())
    else:
        try:
            source, theory = read_card(name)
        except MissingFileError as error:
            raise InputError(f"{error} {checks.unknown('preset', name, PRESETS)}") from None

    changes = {key: getattr(args, key) for key in ("order", "alpha_s", "q_ref", "mu_r_ratio", "nf")}
    changes = {key: value for key, value in changes.items() if value is not None}
    if "nf" in changes:
        changes["masses"] = None
    if args.variant:
        theory = theory.variant(args.variant)
    elif args.order == "NNLO":
        changes["running"] = "exact"
    return Card(source, replace(theory, **changes))


def table(args: argparse.Namespace) -> int:
    source, theory = _card(args)
    method = None if args.nodes is None else Kosower(args.nodes, args.q1)
    names = [checks.choice("flavour", name.lower(), DISTRIBUTIONS) for name in args.flavours or ()]
    result = evolve(source, theory, args.x or _BENCHMARK_X, args.q or 100.0, args.rtol, method)
    names = names or [name for name in DISTRIBUTIONS[:13] if result[name].any()]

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
    source, theory = _card(args)
    nodes = checks.integer("--nodes", args.nodes, 1, 512)
    integrand = Integrand(Evolved(source, theory, args.distribution.lower(), args.q), args.x)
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
    print(f"PASS: within {nodes} nodes" if passed else f"FAIL: not within {nodes} nodes")
    return 0 if passed else NOT_GOOD_ENOUGH


def export(args: argparse.Namespace) -> int:
    print(write_lhapdf(args.folder, *_card(args), q_max=args.q_max, overwrite=args.overwrite))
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
