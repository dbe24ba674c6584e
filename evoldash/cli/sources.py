"""What a command works on: a preset, a card or a set, with the theory options applied."""

import argparse
from pathlib import Path
from typing import Any

from .. import checks
from ..cautions import REMEDY_KEYS
from ..errors import InputError, MissingFileError
from ..evolution.theory import VARIANTS, Theory
from ..formats.card import LARGEST_CARD, parse_card, set_name_in
from ..formats.lhapdf.info import Origin
from ..formats.lhapdf.locate import names_a_set, on_disk
from ..formats.lhapdf.reader import PublishedSet, given, read_set
from ..formats.lhapdf.theory import as_settings
from ..formats.lhapdf.whole import read_whole
from ..formats.text import read_bytes
from ..inputs.presets import LES_HOUCHES_MASSES, PRESET_KINDS, PRESETS
from ..inputs.source import Input
from ..studies.contours.paper_table import paper_theory
from ..tables.ensemble import Member, under

_USUAL_Q0 = 2.0
_BENCHMARKS = ("les-houches", "polarised", "pion")


def _is_preset(name: str) -> bool:
    return name.lower() in PRESETS and not Path(name).is_file()


def _is_set(name: str) -> bool:
    return not _is_preset(name) and names_a_set(name)


def _q0(args: argparse.Namespace, published: PublishedSet) -> float:
    lowest, highest = published.grid.knots[[0, -1]]
    usual = published.usual_q0(_USUAL_Q0 if lowest <= _USUAL_Q0 <= highest else lowest)
    return usual if args.q0 is None else args.q0


def one_member(args: argparse.Namespace) -> tuple[Member, Origin]:
    name, origin = args.source, Origin()
    if _is_set(name):
        published = read_set(name, args.member or 0)
        source = published.source(_q0(args, published))
        theory = published.theory(**_to_read(args, published))
        origin = Origin.of(published.name, published.header, None)
    elif _is_preset(name):
        benchmark = Theory(masses=LES_HOUCHES_MASSES, kind=PRESET_KINDS[name.lower()])
        theory = benchmark if name.lower() in _BENCHMARKS else paper_theory()
        source = Input.preset(name.lower())
    else:
        try:
            data = read_bytes(path := checks.path("path", name), LARGEST_CARD)
            (source, theory), named = parse_card(data, str(path)), set_name_in(data)
            origin = Origin(f"The input is from the set {named}.", name=named) if named else origin
        except MissingFileError:
            raise InputError(
                f"{name}: there is no such card, and no such set here or on LHAPDF_DATA_PATH or "
                f"LHAPATH. {checks.unknown('preset', name, PRESETS)}"
            ) from None
    if not _is_set(name) and (args.q0, args.member) != (None, None):
        raise InputError(f"--q0 and --member choose from an LHAPDF set, which {name} is not.")
    return Member(source, _changed(args, theory)), origin


def all_members(args: argparse.Namespace) -> tuple[list[Member], Origin]:
    """Every member that the band of a set can use, unless one was named."""
    if (
        not _is_set(args.source)
        or args.member is not None
        or on_disk(args.source, 0)[1] is not None
    ):
        member, origin = one_member(args)
        return [member], origin
    published = read_set(args.source)
    whole = read_whole(args.source, _q0(args, published), **_to_read(args, published))
    source, theory = whole.members[0]
    whole.members[0] = Member(source.with_cautions([*source.cautions, *whole.cautions]), theory)
    errors, header, central = whole.errors, whole.central.header, whole.members[0].theory
    core, variations = (
        errors.in_core(list(whole.members)),
        range(errors.last_of_core + 1, errors.total),
    )
    complete = all(number in whole.members for number in variations)
    error_type = header.text("ErrorType", errors.core) if complete else errors.core
    changed = under(whole.members, _changed(args, central))
    members = [changed[number] for number in (0, *core, *(variations if complete else ()))]
    return members, Origin.of(whole.central.name, header, error_type)


def _to_read(args: argparse.Namespace, published: PublishedSet) -> dict[str, Any]:
    """The options without which the set's theory cannot be read or checked, or be changed."""
    changes = _changes(args)
    needed = published.needed_of(given(kind=args.kind, order=args.order, nf=args.nf))
    return needed | published.given_up_for(changes)


def _changes(args: argparse.Namespace) -> dict[str, Any]:
    options = (*REMEDY_KEYS, "alpha_s", "q_ref", "mu_r_ratio", "masses")
    changes = given(**{key: getattr(args, key) for key in options})
    if args.variant:
        changes = dict(zip(("solution", "running"), VARIANTS[args.variant], strict=True)) | changes
    if args.masses is not None and args.nf is not None:
        raise InputError("Give --nf or --masses, not both.")
    return changes if args.masses is None else changes | {"nf": None}


def _changed(args: argparse.Namespace, theory: Theory) -> Theory:
    changes = as_settings(_changes(args))
    if theory.alpha_em and args.q_ref is not None:
        # --q-ref is there to say where α_s is given, and must not change QED in passing.
        changes.setdefault("alpha_em", theory.alpha_em_at(checks.scale("q_ref", args.q_ref)).item())
    return theory.changed(**changes)
