"""The commands' options and help."""

import argparse
import itertools
import math
import re
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any, NoReturn

from .. import __version__, typed
from ..errors import InputError
from ..evolution.theory import MASS_SCHEMES, ORDERS, RUNNINGS, SOLUTIONS, VARIANTS
from ..formats.rules.columns import COLUMNS
from ..formats.rules.writer import LANGUAGES
from ..inputs.presets import PRESETS
from ..mellin.codes import CODES
from ..qcd.flavours import ALL_DISTRIBUTIONS
from ..qcd.registry import KINDS
from ..studies.contours.schemes import CONTOURS, TUNED
from ..studies.contours.study import GOOD_NODES, PAPER_TOLERANCE
from ..tables.readings import OBSERVABLES, QUANTITIES
from . import commands
from .check_rule import check_rule
from .table import table

_DEFAULT = " (default: %(default)s)"


def _typed(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """So that argparse shows our message, after the option's name."""

    def convert(text: str) -> Any:
        try:
            return read(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).removeprefix(": ")) from None

    return convert


_number, _whole = (_typed(partial(read, "")) for read in (typed.number, typed.whole_number))
_flavour = _typed(lambda text: typed.choice("flavour", text, ALL_DISTRIBUTIONS))
_column = _typed(lambda text: typed.choice("flavour", text, (*ALL_DISTRIBUTIONS, *OBSERVABLES)))


_mass = _typed(partial(typed.number, "", unbounded=True))


def _alpha_em(text: str) -> float:
    """Also as 1/137. False stands for no QED."""
    if text.strip().lower() in ("off", "none", "no", "false"):
        return False
    inverse = re.fullmatch(r"\s*1\s*/(.+)", text)
    value = _number(inverse[1] if inverse else text)
    if inverse:
        return 1 / value if value else math.inf
    return value or False


def _one_of(name: str, options: Collection[str]) -> dict[str, Any]:
    return {"type": _typed(lambda text: typed.choice(name, text, options)), "choices": options}


def _each(read: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    return lambda text: [read(item) for item in typed.listed(text)]


class _Extend(argparse.Action):
    """Gathers the items of every word, and of every use of the option."""

    def __call__(self, _parser: Any, namespace: Any, lists: Any, _option: Any = None) -> None:
        earlier = getattr(namespace, self.dest) or []
        setattr(namespace, self.dest, [*earlier, *itertools.chain(*lists)])


class _Refuse(argparse.Action):
    """For an option of the command's other form. `const` says why."""

    def __call__(self, parser: Any, _namespace: Any, _values: Any, option: Any = None) -> None:
        parser.error(f"{option} {self.const}")


class _Parser(argparse.ArgumentParser):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # also -2,-1, which is no option

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def parsed(words: Sequence[str]) -> argparse.Namespace:
    top = _Parser(prog="evoldash", description="Parton evolution in Mellin space.")
    top.add_argument("--version", action="version", version=f"evoldash {__version__}")
    group = top.add_subparsers(required=True, metavar="COMMAND")
    # Only with --rule are --x and --q lists. Without it, `--x 0,1 toy` is one x and the source.
    has_rule = any(word.partition("=")[0] == "--rule" for word in words)
    for add in (_serve, _table, _check_rule if has_rule else _check, _rule, _export, _site):
        add(group)
    return top.parse_args(words)


def _command(
    group: Any, run: Callable[[argparse.Namespace], int], summary: str, *examples: str
) -> Any:
    command = group.add_parser(
        run.__name__,
        help=summary.split("\n")[0],
        description=summary,
        epilog="examples:\n" + "\n".join(f"  evoldash {run.__name__} {each}" for each in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    command.set_defaults(run=run)
    return command


def _add_source(command: Any, usual: str | None = None) -> None:
    command.add_argument(
        "source",
        nargs="?" if usual else None,
        default=usual,
        metavar="SOURCE",
        help="a card; an LHAPDF set's folder, archive, name or Name/3; or a "
        f"preset: {', '.join(PRESETS)}{_DEFAULT if usual else ''}",
    )
    add = command.add_argument_group("for a set").add_argument
    add("--q0", type=_number, metavar="GEV", help="where its grid is taken (default: 2)")
    add("--member", type=_whole, metavar="N", help="default: 0, and for export all")
    add = command.add_argument_group(
        "theory",
        "These change the source's theory. The presets les-houches, polarised and pion have\n"
        "their own kind, at NLO, exact, with variable nf. The others have the theory of the\n"
        "paper's table (NLO, truncated, nf = 4).",
    ).add_argument
    add("--kind", **_one_of("kind", KINDS))
    add("--order", **_one_of("order", ORDERS), help="NNLO and N3LO bring the exact running")
    add("--variant", **_one_of("variant", VARIANTS), help="a solution together with a running")
    add("--solution", **_one_of("solution", SOLUTIONS))
    add("--running", **_one_of("running", RUNNINGS))
    add("--alpha-s", type=_number, help="the coupling at --q-ref")
    add("--q-ref", type=_number, metavar="GEV")
    add("--nf", type=_whole, help="a fixed number of flavours")
    add(
        "--mu-r-ratio",
        type=_number,
        metavar="RATIO",
        help="renormalisation over factorisation scale",
    )
    add_list = partial(add, nargs="+", action=_Extend)
    add_list("--masses", type=_each(_mass), metavar="GEV", help="of c, b and t, for a variable nf")
    add("--mass-scheme", **_one_of("mass scheme", MASS_SCHEMES), help="msbar: the masses are m(m)")
    add_list(
        "--matching-ratios",
        type=_each(_number),
        metavar="RATIO",
        help="c, b and t are matched at these multiples of their masses",
    )
    add(
        "--intrinsic",
        action=argparse.BooleanOptionalAction,
        help="keep a heavy quark below its threshold, frozen",
    )
    add(
        "--alpha-em",
        type=_alpha_em,
        metavar="ALPHA",
        help="QED and the photon, with this coupling at --q-ref, such as 1/133; or 'off'",
    )


def _add_q1(command: Any) -> None:
    words = "the scale of Kosower's singlet contour" + _DEFAULT
    command.add_argument("--q1", type=_number, default=100.0, metavar="GEV", help=words)


def _serve(group: Any) -> None:
    add = _command(
        group,
        commands.serve,
        "Serve the dashboard.",
        "--show",
        "--address 0.0.0.0 --allow-websocket-origin lab.example:5006 --num-procs 4",
    ).add_argument
    add("--port", type=_whole, default=5006, help="the port" + _DEFAULT)
    add("--address", default="127.0.0.1", help="where to listen (default: this machine only)")
    add(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST:PORT",
        help="a name under which others open the page; may be repeated",
    )
    add("--num-procs", type=_whole, default=1, metavar="N", help="server processes" + _DEFAULT)
    add("--prefix", default="", metavar="PATH", help="serve under this path, as behind a proxy")
    add("--show", action="store_true", help="open a browser")


def _site(group: Any) -> None:
    add = _command(
        group,
        commands.site,
        "Write the course as static files, which need no server.",
        "course",
        "public/qcd --lab https://lab.example/",
    ).add_argument
    add("folder", metavar="OUT", help="a new or empty folder, or one that this command wrote")
    add("--lab", metavar="URL", help="a served dashboard, for “See it in the lab”")


def _table(group: Any) -> None:
    command = _command(
        group,
        table,
        "Print evolved distributions x f, structure functions or luminosities.",
        "toy --x 1e-5 0.1 --q 10 --flavours uv g",
        "les-houches --order NNLO --q 10 100 --format csv",
        "les-houches --alpha-em 1/133 --flavours photon g",
        "les-houches --columns gg qqbar --sqrt-s 13600 --q 125 1000",
    )
    _add_source(command)
    add = command.add_argument
    add_list = partial(add, nargs="+", action=_Extend)
    add_list("--x", type=_each(_number), help="default: 11 points, 1e-7 to 0.9")
    add_list("--q", type=_each(_number), metavar="GEV", help="default: 100")
    add_list(
        "--flavours",
        "--flavors",
        "--columns",
        type=_each(_column),
        metavar="NAME",
        help=f"g, u, ubar, uv, singlet, photon... (default: active), or {', '.join(OBSERVABLES)}",
    )
    add("--sqrt-s", type=_number, metavar="GEV", help="in place of --x: take x = τ = Q²/s")
    add(
        "--format",
        **_one_of("format", ("text", "csv")),
        default="text",
        help="CSV keeps every digit",
    )
    add("--errors", action="store_true", help="add each value's estimated absolute error")
    add("--rtol", type=_number, default=1e-6, help="relative tolerance" + _DEFAULT)
    add("--nodes", type=_whole, metavar="N", help="use Kosower's rule with N nodes instead")
    _add_q1(command)


def _add_goal(command: Any) -> None:
    add = command.add_argument
    add(
        "--quantity",
        **_one_of("quantity", QUANTITIES),
        default="f",
        help="the integrand" + _DEFAULT,
    )
    add("--tolerance", type=_number, default=PAPER_TOLERANCE, help="relative error" + _DEFAULT)


def _add_contour(command: Any, usual: str) -> None:
    add = command.add_argument
    add(
        "--distribution", type=_flavour, default="uv", metavar="NAME", help="g, uv, s..." + _DEFAULT
    )
    _add_goal(command)
    add("--contour", **_one_of("contour", CONTOURS), default=usual, help="which one" + _DEFAULT)
    _add_q1(command)
    own = command.add_argument_group("a parabola of your own, as in the lab, in place of --contour")
    for name, meaning in (("c0", "vertex"), ("c2", "spacing of the nodes"), ("c3", "curvature")):
        own.add_argument(f"--{name}", type=_number, help=f"its {meaning}")


def _check_command(group: Any) -> Any:
    return _command(
        group,
        commands.check,
        "Judge a contour, or the nodes of any code.\n\n"
        "The exit status is 0 if it reaches the tolerance (a contour: within --nodes),\n"
        "1 if it does not or does not exist, and 2 for bad input.",
        "toy --distribution g --x 1e-5 --q 10",
        "toy --contour textbook --tolerance 1e-3 --nodes 32",
        "--rule pegasus --distribution g --x 1e-3 0.5 --q 10 100",
        "toy --rule mela --x 0.01 --tolerance 1e-6 --write-tuned better.f90",
    )


def _add_rule(command: Any, write: dict[str, Any], overwrite: dict[str, Any]) -> None:
    add = command.add_argument_group(
        "a code's nodes, in place of a contour",
        "With --rule, SOURCE may be left out (les-houches), and --distribution, --x and --q take\n"
        "lists. Two x or Q are the ends of a range. The defaults are then x from 1e-5 (time-like:\n"
        "0.01) to 0.9, and Q from 10 to 1000.",
    ).add_argument
    add(
        "--rule",
        action="append",
        metavar="NAME-or-FILE",
        help=f"{', '.join(CODES)}, or a CSV file with the columns {', '.join(COLUMNS)}",
    )
    words = "save the fewest nodes for the same ranges, as .csv, .py, .hpp or .f90"
    add("--write-tuned", metavar="FILE", help=words, **write)
    add("--overwrite", help="replace that file", **overwrite)


def _check(group: Any) -> None:
    command = _check_command(group)
    _add_source(command)
    add = command.add_argument
    add("--x", type=_number, default=1e-3, help="momentum fraction" + _DEFAULT)
    add("--q", type=_number, default=10.0, metavar="GEV", help="scale" + _DEFAULT)
    add("--nodes", type=_whole, default=GOOD_NODES, metavar="N", help="the most allowed" + _DEFAULT)
    _add_contour(command, "kosower")
    refused = {"action": _Refuse, "const": "goes with --rule"}
    _add_rule(command, refused, {**refused, "nargs": 0})


def _check_rule(group: Any) -> None:
    command = _check_command(group)
    command.set_defaults(run=check_rule)
    _add_source(command, "les-houches")
    add_list = partial(command.add_argument, nargs="+", action=_Extend)
    add_list("--x", type=_each(_number), help="momentum fractions")
    add_list("--q", type=_each(_number), metavar="GEV", help="scales")
    add_list(
        "--distribution",
        "--flavours",
        "--flavors",
        type=_each(_flavour),
        metavar="NAME",
        help="g, uv, s... (default: uv)",
    )
    _add_goal(command)
    _add_rule(command, {}, {"action": "store_true"})
    command.add_argument(
        *("--contour", "--nodes", "--q1", "--c0", "--c2", "--c3"),
        action=_Refuse,
        const="does not go with --rule, which brings its own contour and nodes",
        help=argparse.SUPPRESS,
    )


def _rule(group: Any) -> None:
    command = _command(
        group,
        commands.rule,
        "Print a contour's nodes and weights, as data or as code.\n\n"
        "The exit status is 1 if no count of nodes reaches the tolerance.",
        "toy --distribution g --x 1e-4 --q 3 30 1000 --format fortran",
        "toy --contour kosower --nodes 4 --format csv",
    )
    _add_source(command)
    add = command.add_argument
    add_list = partial(add, nargs="+", action=_Extend, type=_each(_number))
    add_list("--x", help="one, or the ends of a range (default: 0.001)")
    add_list("--q", metavar="GEV", help="the scales to serve (default: 10)")
    add("--nodes", type=_whole, metavar="N", help="default: the fewest for the tolerance")
    add("--format", **_one_of("format", LANGUAGES), default="csv", help="the language" + _DEFAULT)
    _add_contour(command, TUNED)


def _export(group: Any) -> None:
    command = _command(
        group, commands.export, "Write an LHAPDF set.", "les-houches MySet --order NNLO --q-max 1e4"
    )
    _add_source(command)
    add = command.add_argument
    add("folder", metavar="FOLDER", help="the set's own folder, which also names it")
    add("--q-max", type=_number, default=1e5, metavar="GEV", help="the highest scale" + _DEFAULT)
    add("--x-min", type=_number, help="default: 1e-9, or a set's first knot")
    add("--x-max", type=_number, default=1.0, help="the last knot" + _DEFAULT)
    add("--x-knots", type=_whole, default=240, metavar="N", help="how many" + _DEFAULT)
    add("--overwrite", action="store_true", help="replace an earlier set of that name")
