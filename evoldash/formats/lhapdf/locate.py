"""Finding a set's .info and one member's .dat: in a folder, an archive or an upload."""

import gzip
import io
import os
import re
import tarfile
import zlib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from ... import checks
from ...errors import FileError, MissingFileError
from ..text import MEGABYTE, read_bytes, too_large, within_limit

LARGEST_FILE = 32 * MEGABYTE
LARGEST_UPLOAD = 64 * MEGABYTE
LARGEST_UNPACKED_UPLOAD = 512 * MEGABYTE
_LARGEST_UNPACKED = 64_000 * MEGABYTE
_MOST_ENTRIES = 25_000
_MEMBER = re.compile(r"_(\d{4})\.dat$", re.IGNORECASE)


class NamedBytes(NamedTuple):
    name: str
    data: bytes


Files = tuple[NamedBytes, NamedBytes]


def from_disk(path: str | os.PathLike[str], member: int) -> Files:
    """`path` is a set's folder, its archive, or its name on LHAPDF_DATA_PATH."""
    try:
        found = _resolved(checks.path("path", path))
        if found.suffix.lower() == ".dat":
            raise FileError(f"{found} is one member: give its set's folder, and member=.")
        if found.suffix.lower() == ".info":
            found = found.parent
        if found.is_dir():
            names = [str(each) for each in found.iterdir()]
            return _pick(
                str(found), names, member, lambda name: read_bytes(Path(name), LARGEST_FILE)
            )
        with found.open("rb") as file:
            return _from_archive(file, str(found), member, _LARGEST_UNPACKED)
    except FileError:
        raise
    except OSError as error:
        raise FileError(f"{path}: cannot be read: {error.strerror}.") from None


def _is_archive(name: str) -> bool:
    return name.lower().endswith((".gz", ".tgz", ".tar"))


def newest_set(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Of files in the order of their upload, those that belong with the last."""

    def owner(name: str) -> str:
        return name if _is_archive(name) else _MEMBER.sub("", name).lower().removesuffix(".info")

    return {name: data for name, data in files.items() if owner(name) == owner([*files][-1])}


def from_upload(files: Mapping[str, bytes], member: int) -> Files:
    """One archive, or loose files. Their names are only labels: the disk is never touched."""
    if sum(map(len, files.values())) > LARGEST_UPLOAD:
        raise too_large("The upload", LARGEST_UPLOAD)
    archives = [name for name in files if _is_archive(name)]
    if archives:
        file = io.BytesIO(files[archives[-1]])
        return _from_archive(file, archives[-1], member, LARGEST_UNPACKED_UPLOAD)
    return _pick(
        "The upload", files, member, lambda name: within_limit(files[name], LARGEST_FILE, name)
    )


def _resolved(path: Path) -> Path:
    if path.exists():
        return path
    listed = [
        Path(each) for each in os.environ.get("LHAPDF_DATA_PATH", "").split(os.pathsep) if each
    ]
    folders = listed if len(path.parts) == 1 else []
    entries = [
        e for folder in (*folders, path.parent) if folder.is_dir() for e in sorted(folder.iterdir())
    ]
    for spelling in (str, str.lower):
        for ending in ("", ".tar.gz"):
            for entry in entries:
                if spelling(entry.name) == spelling(path.name + ending):
                    return entry
    where = os.pathsep.join(map(str, listed)) or "not set"
    raise MissingFileError(
        f"{path}: no such folder, archive, or set on LHAPDF_DATA_PATH ({where})."
    )


def _member_number(name: str) -> int | None:
    found = _MEMBER.search(name)
    return int(found[1]) if found else None


def _pick(where: str, names: Iterable[str], member: int, read: Callable[[str], bytes]) -> Files:
    # macOS leaves a hidden twin beside each file.
    visible = [name for name in names if not PurePosixPath(name).name.startswith(".")]
    infos = sorted(name for name in visible if name.lower().endswith(".info"))
    if len(infos) != 1:
        count = f"{len(infos)} .info files" if infos else "no .info file"
        raise FileError(f"{where}: holds {count}; a set has one, beside its _0000.dat.")
    stem = infos[0][: -len(".info")]
    members = {_member_number(name): name for name in visible if name[:-9].lower() == stem.lower()}
    if member not in members:
        present = sorted(number for number in members if number is not None)
        held = f"{len(present)}, from {present[0]} to {present[-1]}" if present else "none"
        raise MissingFileError(
            f"{where}: member {member} is missing: there is no {PurePosixPath(stem).name}_"
            f"{member:04d}.dat. Members present: {held}."
        )
    return NamedBytes(infos[0], read(infos[0])), NamedBytes(members[member], read(members[member]))


class _Metered:
    """A stream that refuses to give more than `most` bytes."""

    def __init__(self, stream: Any, most: int, name: str) -> None:
        self._stream, self._left, self._error = stream, most, too_large(f"{name}, unpacked", most)

    def read(self, size: int) -> bytes:
        data = bytes(self._stream.read(size))
        self._left -= len(data)
        if self._left < 0:
            raise self._error
        return data


def _from_archive(file: IO[bytes], name: str, member: int, most: int) -> Files:
    """Reads it once, in memory. Links and other special entries are passed over."""
    zipped = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    stream: Any = _Metered(gzip.GzipFile(fileobj=file) if zipped else file, most, name)
    contents: dict[str, bytes] = {}
    kept = 0
    try:
        with tarfile.open(fileobj=stream, mode="r|") as archive:
            for count, entry in enumerate(archive):
                label = f"{name}/{entry.name}"
                wanted = label.lower().endswith(".info") or _member_number(label) == member
                kept += entry.size * wanted
                if kept > LARGEST_FILE:
                    raise too_large(label, LARGEST_FILE)
                if count > _MOST_ENTRIES:
                    raise FileError(f"{name}: holds more than {_MOST_ENTRIES} entries.")
                if entry.isreg():
                    part = archive.extractfile(entry) if wanted else None
                    contents[label] = part.read() if part else b""
        while stream.read(MEGABYTE):  # gzip checks its sum at the very end
            pass
    except (tarfile.TarError, EOFError, zlib.error, gzip.BadGzipFile, RecursionError) as error:
        raise FileError(f"{name}: not a whole .tar.gz archive: {error}.") from None
    return _pick(name, contents, member, contents.__getitem__)
