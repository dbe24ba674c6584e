"""What each command does. Each returns its exit status."""

import argparse
import errno
import re
from dataclasses import replace

from .. import checks
from ..cautions import announced
from ..errors import ContourError, InputError
from ..evolution.theory import Theory
from ..formats.csv_text import caution_lines
from ..formats.lhapdf.writer import Extent, write_set
from ..formats.options import described, options_in_use
from ..formats.rules.writer import range_and_error, rule_text
from ..inputs.source import Input
from ..mellin.tune import tune
from ..studies.contours.fitted import about_the_fit, study_or_blame
from ..studies.contours.integrand import X_RANGE, Integrand
from ..studies.contours.schemes import LABELS, TUNED, starting_parabola
from ..studies.contours.study import GOOD_NODES, ContourStudy, about_the_rule, fault, study_parabola
from ..studies.contours.verdict import judge_within
from ..tables.cautions import cautions_for
from ..tables.distribution import Evolved, evolved_moments, subject_of
from .sources import all_members, one_member

NOT_GOOD_ENOUGH = 1
_LONGEST_LINK = 1_000_000


def _study(
    args: argparse.Namespace, source: Input, theory: Theory, x: float, q: float
) -> ContourStudy:
    x = checks.number("x", x, *X_RANGE)
    integrand = Integrand(
        Evolved(source.analytic_at(x), theory, args.distribution, q, args.quantity), x
    )
    own = {name: value for name in ("c0", "c2", "c3") if (value := getattr(args, name)) is not None}
    if own:
        parabola = replace(starting_parabola(integrand, args.q1), **own)
        return study_parabola(integrand, parabola, args.tolerance)
    return study_or_blame(integrand, args.contour, args.q1, args.tolerance)


def check(args: argparse.Namespace) -> int:
    (source, theory), _ = one_member(args)
    nodes = checks.integer("--nodes", args.nodes, 1, 512)
    announced(cautions_for(source, theory, args.x, args.q))
    try:
        study = _study(args, source, theory, args.x, args.q)
    except ContourError as error:
        print(f"FAIL: {error} Try --contour tuned.")
        return NOT_GOOD_ENOUGH
    verdict = judge_within(study, nodes)
    subject = subject_of(args.distribution, args.quantity)
    print(f"{LABELS[study.key]} for {subject} at x = {args.x:g}, Q = {args.q:g} GeV")
    if options_in_use(theory):
        print(f"  {'evolved':18} {described(theory)}")
    result = f"{verdict.value:.7g} from {verdict.nodes} nodes, relative error {verdict.error:.1e}"
    for name, value in {"value": result, **verdict.figures}.items():
        print(f"  {name:18} {value}")
    print(verdict.sentence)
    if note := about_the_fit(study.integrand):
        print(note)
    failure = "FAIL: not reliably" if abs(verdict.error) <= args.tolerance else "FAIL: not"
    unless = ", but only on the fit" * bool(note and verdict.passed and verdict.grade != "good")
    print(f"{'PASS:' if verdict.passed else failure} within {nodes} nodes{unless}")
    return 0 if verdict.passed else NOT_GOOD_ENOUGH


def rule(args: argparse.Namespace) -> int:
    (source, theory), _ = one_member(args)
    x, q = args.x or [1e-3], args.q or [10.0]
    cautions = cautions_for(source, theory, x, q)
    subject = subject_of(args.distribution, args.quantity)
    place = f"{subject} {described(theory)}, Q = {', '.join(f'{each:g}' for each in q)} GeV"
    if len(x) == len(q) == 1:
        study = _study(args, source, theory, x[0], q[0])
        applied = study.sum(study.needed or GOOD_NODES if args.nodes is None else args.nodes)
        found, about = applied.rule, about_the_rule(study, applied, f"{place}, x = {x[0]:g}")
        about += filter(None, [about_the_fit(study.integrand)])
        good = args.nodes is not None or (study.needed and not fault(study))
    elif args.contour != TUNED or {args.nodes, args.c0, args.c2, args.c3} != {None}:
        raise InputError("Only --contour tuned, with no --nodes, serves a range of x or many Q.")
    else:
        analytic = source.analytic_at(checks.number("x", min(x), *X_RANGE))
        each = [
            evolved_moments(analytic, theory, args.distribution, scale, quantity=args.quantity)
            for scale in q
        ]
        tuned = tune(each, x, args.tolerance)
        cautions += tuned.cautions
        found, good = tuned.rule, tuned.error <= args.tolerance
        about = [
            f"{LABELS[TUNED]} with {tuned.nodes} nodes, made by evoldash for {place}.",
            range_and_error(tuned),
        ]
        if source.grid:
            about.append("A contour needs a formula, so that is for a fit to the grid.")
    print(rule_text(found, args.format, [*about, *caution_lines(announced(cautions))]), end="")
    return 0 if good else NOT_GOOD_ENOUGH


def export(args: argparse.Namespace) -> int:
    members, origin = all_members(args)
    extent = Extent(args.q_max, args.x_min, args.x_max, args.x_knots)
    print(write_set(args.folder, members, extent, origin, args.overwrite))
    return 0


def site(args: argparse.Namespace) -> int:
    from ..app.course.site import write_site

    print(write_site(checks.path("OUT", args.folder), args.lab))
    return 0


def serve(args: argparse.Namespace) -> int:
    from panel.io.server import get_server

    from ..app import create_page
    from ..app.serving.server import prepare_process

    port = checks.integer("--port", args.port, 1, 65535)
    origins = [f"{host}:{port}" for host in ("localhost", "127.0.0.1")]
    origins += map(_origin, args.allow_websocket_origin)
    prefix = "/".join(part for part in args.prefix.split("/") if part)
    if not re.fullmatch(r"[\w./~-]*", prefix, re.ASCII):
        raise InputError(
            f"--prefix = {checks.shown(args.prefix)} must be a path, such as /qcd/lab."
        )
    try:
        server = get_server(
            {"/": create_page},
            title="evoldash",
            address=args.address,
            port=port,
            prefix=prefix,
            websocket_origin=origins,
            num_procs=checks.integer("--num-procs", args.num_procs, 1, 256),
            http_server_kwargs={"max_header_size": _LONGEST_LINK},
            compress_response=True,
            show=args.show,
            verbose=True,
        )
    except OSError as error:
        hint = "; choose another with --port" if error.errno == errno.EADDRINUSE else ""
        raise InputError(
            f"Cannot listen on {args.address}:{port}: {error.strerror}{hint}."
        ) from None
    server.io_loop.add_callback(prepare_process)
    server.run_until_shutdown()
    return 0


def _origin(text: str) -> str:
    """Also from a whole address, as copied from a browser."""
    found = re.fullmatch(
        r"(?:(https?)://)?([\w.*-]+)(?::([0-9]{1,5}))?(?(1)(?:/.*)?|/?)", text.strip()
    )
    if not found or int(found[3] or 0) > 65535:
        raise InputError(
            f"--allow-websocket-origin = {checks.shown(text)} must be a host, with or without a "
            "port, such as lab.example:5006."
        )
    port = found[3] or {"https": "443"}.get(found[1])
    return found[2] + (f":{port}" if port else "")
