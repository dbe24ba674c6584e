"""Reading an uploaded set, a member at a time."""

from collections.abc import Generator, Mapping
from typing import Any, NamedTuple

from ... import checks, typed
from ...errors import InputError, collected_warnings
from ...formats.lhapdf.locate import in_upload
from ...formats.lhapdf.reader import PublishedSet, read_member
from ...formats.lhapdf.theory import RefusedTheoryError
from ...formats.lhapdf.whole import WholeSet
from ...studies.sets.bands import Members
from ...tables.ensemble import NO_BAND, ErrorType, Member

_USUAL_Q0 = 2.5


class Choice(NamedTuple):
    """`changes` are to the set's own theory. The member and Q0 are as they were typed."""

    files: dict[str, bytes]
    changes: Mapping[str, Any]
    member: str = ""
    q0: str = ""


class Loaded(NamedTuple):
    choice: Choice
    published: PublishedSet
    members: Members


def loading(choice: Choice, is_input: bool) -> Generator[float, None, Loaded | RefusedTheoryError]:
    """A set that is only compared with is taken for the kind that it appears to be."""
    files = in_upload(choice.files)
    number = checks.integer("Member", typed.whole_number("Member", choice.member or "0"), 0, 9999)
    published = read_member(files, number)
    q0 = published.usual_q0(published.grid.nearest_knot(_USUAL_Q0))
    q0 = typed.number("Q0", choice.q0) if choice.q0.strip() else q0
    changes = {"kind": None if is_input else published.kind, **choice.changes}
    try:
        own = Member(published.source(q0), published.theory(**changes))
    except RefusedTheoryError as refusal:
        return refusal
    try:
        whole = WholeSet.opened(files, q0)
        for done, _ in enumerate(whole.read(**changes), 1):
            yield done / len(files.numbers)
        found, (errors, remarks) = whole.members, _band_of(whole)
    except InputError as error:
        found, errors, remarks = {}, None, [f"There is no band. {error}"]
    members = Members(
        published.name, found | {number: own}, errors, number, published.bare_source, remarks
    )
    if is_input:
        with collected_warnings():
            assert own.source.fit  # made now, with its residuals plotted instead of warned of
    return Loaded(choice, published, members)


def _band_of(whole: WholeSet) -> tuple[ErrorType | None, list[str]]:
    """The formula of its band, if the members give one, and what must be said of that."""
    name, errors, numbers = whole.central.name, whole.errors, list(whole.members)
    if errors.core == NO_BAND:
        return None, [f"{name} has no band, since its ErrorType names no formula for one."]
    varied = any(errors.last_of_core < number < errors.total for number in numbers)
    # One replica has no spread.
    if varied or len(errors.in_core(numbers)) > (errors.core == "replicas"):
        return errors, whole.cautions
    if errors.total > 1:
        return None, [f"{name} has too few members here for a band."]
    return None, whole.cautions
