"""Finding a set's .info and its members' .dat: in a folder, an archive or an upload."""

import contextlib
import io
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from ... import checks
from ...errors import FileError, InputError, MissingFileError
from ..text import MEGABYTE, is_hidden, read_bytes, too_large, within_limit
from .archive import entries

LARGEST_FILE = 32 * MEGABYTE
_LARGEST_IN_A_FOLDER = 256 * MEGABYTE  # more than any that evoldash writes
LARGEST_UPLOAD = 64 * MEGABYTE
LARGEST_UNPACKED_UPLOAD = 512 * MEGABYTE
_LARGEST_UNPACKED = 64_000 * MEGABYTE
_MEMBER = re.compile(r"_(\d{4})\.dat$", re.IGNORECASE)
_SEARCH_PATHS = ("LHAPDF_DATA_PATH", "LHAPATH")


class NamedBytes(NamedTuple):
    name: str
    data: bytes


# Gives the files with these names, in any order.
Fetch = Callable[[Collection[str]], Iterable[NamedBytes]]


class SetFiles:
    """One set among the files `names`. A member is read when it is asked for."""

    configuration: NamedBytes | None = None  # the user's lhapdf.conf

    def __init__(self, where: str, names: Iterable[str], fetch: Fetch) -> None:
        visible = [name for name in names if not is_hidden(name)]
        infos = sorted(name for name in visible if name.lower().endswith(".info"))
        if len(infos) != 1:
            count = f"{len(infos)} .info files" if infos else "no .info file"
            raise FileError(f"{where}: holds {count}; a set has one, beside its _0000.dat.")
        self._where, self._fetch, self._stem = where, fetch, infos[0][: -len(".info")]
        own = (name for name in visible if name[:-9].lower() == self._stem.lower())
        self._names = {int(found[1]): name for name in own if (found := _MEMBER.search(name))}
        self.numbers = sorted(self._names)
        (self.info,) = fetch(infos)

    def member(self, number: int) -> NamedBytes:
        if number not in self._names:
            present = self.numbers
            held = f"{len(present)}, from {present[0]} to {present[-1]}" if present else "none"
            raise MissingFileError(
                f"{self._where}: member {number} is missing: there is no "
                f"{PurePosixPath(self._stem).name}_{number:04d}.dat. Members present: {held}."
            )
        return next(iter(self._fetch([self._names[number]])))

    def members(self, numbers: Iterable[int]) -> Iterator[tuple[int, NamedBytes]]:
        by_name = {self._names[number]: number for number in sorted(numbers)}
        return ((by_name[each.name], each) for each in self._fetch(by_name))


def on_disk(path: str | os.PathLike[str], member: int) -> tuple[SetFiles, int | None]:
    """`path` is a set's folder, its archive, or its name, and may end in /3 for a member.

    Also returns the member that was named either way, or None.
    """
    given, number = checks.path("path", path), member or None
    with _readable(given):
        if re.fullmatch(r"[0-9]{1,4}", given.name) and len(given.parts) > 1 and not given.exists():
            given, number = given.parent, int(given.name)
            if member not in (0, number):
                raise InputError(f"{path} names member {number}, but member = {member} is given.")
        found = _resolved(given)
        if found.suffix.lower() == ".dat":
            raise FileError(f"{found} is one member: give its set's folder, and member=.")
        if found.suffix.lower() == ".info":
            found = found.parent
        if found.is_dir():
            files = SetFiles(str(found), map(str, found.iterdir()), _from_folder)
        else:
            files = _in_archive(lambda: found.open("rb"), str(found), member, _LARGEST_UNPACKED)
        configurations = (folder / "lhapdf.conf" for folder in _search_path())
        files.configuration = next(
            iter(_from_folder([str(c) for c in configurations if c.is_file()])), None
        )
    return files, number


def names_a_set(text: str) -> bool:
    """As opposed to a card, or to nothing."""
    try:
        path = checks.path("path", text)
        found = _resolved(path.parent if path.name.isdigit() and not path.exists() else path)
        return (
            found.is_dir() or _is_archive(found.name) or found.suffix.lower() in (".info", ".dat")
        )
    except (InputError, OSError):
        return False


@contextlib.contextmanager
def _readable(path: object) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except OSError as error:
        raise FileError(f"{path}: cannot be read: {error.strerror}.") from None


def _from_folder(names: Collection[str]) -> Iterator[NamedBytes]:
    return (NamedBytes(name, read_bytes(Path(name), _LARGEST_IN_A_FOLDER)) for name in names)


def _is_archive(name: str) -> bool:
    return name.lower().endswith((".gz", ".tgz", ".tar", ".zip"))


def newest_set(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Of files in the order of their upload, those that belong with the last."""

    def owner(name: str) -> str:
        return name if _is_archive(name) else _MEMBER.sub("", name).lower().removesuffix(".info")

    names = [name for name in files if not is_hidden(name)]
    return {name: files[name] for name in names if owner(name) == owner(names[-1])}


def in_upload(files: Mapping[str, bytes]) -> SetFiles:
    """One archive, or loose files. Their names are only labels: the disk is never touched."""
    if sum(map(len, files.values())) > LARGEST_UPLOAD:
        raise too_large("The upload", LARGEST_UPLOAD)
    if archives := [name for name in files if _is_archive(name) and not is_hidden(name)]:
        opened = partial(io.BytesIO, files[archives[-1]])
        return _in_archive(opened, archives[-1], 0, LARGEST_UNPACKED_UPLOAD)
    return SetFiles(
        "The upload",
        files,
        lambda names: (NamedBytes(n, within_limit(files[n], LARGEST_FILE, n)) for n in names),
    )


def _search_path() -> list[Path]:
    folders = (
        each for name in _SEARCH_PATHS for each in os.environ.get(name, "").split(os.pathsep)
    )
    return [Path(each) for each in folders if each]


def _resolved(path: Path) -> Path:
    if path.exists():
        return path
    folders = _search_path() if len(path.parts) == 1 else []
    held = [e for f in (*folders, path.parent) if f.is_dir() for e in sorted(f.iterdir())]
    for spelling in (str, str.lower):
        for ending in ("", ".tar.gz", ".zip"):
            for entry in held:
                if spelling(entry.name) == spelling(path.name + ending):
                    return entry
    where = os.pathsep.join(map(str, _search_path())) or "not set"
    raise MissingFileError(
        f"{path}: no such folder, archive, or set on {' or '.join(_SEARCH_PATHS)} ({where})."
    )


def _in_archive(opened: Callable[[], IO[bytes]], name: str, member: int, most: int) -> SetFiles:
    """One pass lists it, and keeps the .info and `member`. Other members take a second."""

    def passed(wanted: Callable[[str], bool]) -> Iterator[tuple[str, bytes | None]]:
        with _readable(name), opened() as file:
            yield from entries(file, name, wanted, LARGEST_FILE, most)

    def is_first(label: str) -> bool:
        return label.lower().endswith((".info", f"_{member:04d}.dat")) and not is_hidden(label)

    listing, kept = {}, 0
    for label, data in passed(is_first):
        listing[label], kept = data, kept + len(data or b"")
        if kept > LARGEST_FILE:
            raise too_large(label, LARGEST_FILE)

    def fetch(names: Collection[str]) -> Iterator[NamedBytes]:
        found = [(each, listing[each]) for each in names]
        at_hand = all(data is not None for _, data in found)
        for label, data in found if at_hand else passed(names.__contains__):
            if data is not None:
                yield NamedBytes(label, data)

    return SetFiles(name, listing, fetch)
