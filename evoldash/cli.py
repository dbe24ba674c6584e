"""The `evoldash` command."""

import argparse
import errno
import sys
from collections.abc import Sequence
from typing import NoReturn

from . import __version__, checks
from .errors import InputError

BAD_INPUT = 2


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _serve(args: argparse.Namespace) -> int:
    import panel as pn

    from .app import create_page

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


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="evoldash", description="Parton evolution in Mellin space.")
    parser.add_argument("--version", action="version", version=f"evoldash {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str, *examples: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=summary,
            epilog="examples:\n" + "\n".join(f"  evoldash {name} {each}" for each in examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    serve = command(
        "serve",
        "Serve the dashboard.",
        "--show",
        "--address 0.0.0.0 --allow-websocket-origin lab.example:5006 --num-procs 4",
    )
    serve.set_defaults(run=_serve)
    serve.add_argument("--port", type=int, default=5006, help="default: 5006")
    serve.add_argument("--address", default="127.0.0.1", help="default: this machine only")
    serve.add_argument(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST:PORT",
        help="a name under which others open the page; may be repeated",
    )
    serve.add_argument("--num-procs", type=int, default=1, metavar="N", help="server processes")
    serve.add_argument("--show", action="store_true", help="open a browser")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    try:
        args = _parser().parse_args(argv)
        return int(args.run(args))
    except InputError as error:
        print(f"evoldash: error: {' '.join(str(error).split())}", file=sys.stderr)
        return BAD_INPUT
