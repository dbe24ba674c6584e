"""Archives, .tar, .tar.gz and .zip, read in memory."""

import gzip
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from ...errors import FileError
from ..text import MEGABYTE, too_large

_MOST_ENTRIES = 25_000

Entries = Iterator[tuple[str, bytes | None]]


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


def entries(
    file: IO[bytes], name: str, wanted: Callable[[str], bool], largest: int, most_unpacked: int
) -> Entries:
    """Each file's label, with its contents if it is `wanted`. Links and the like are skipped."""
    mark = file.read(4)
    file.seek(0)
    if mark in (b"PK\3\4", b"PK\5\6") or (name.lower().endswith(".zip") and not _is_gzip(mark)):
        return _of_zip(file, name, wanted, largest, most_unpacked)
    stream = gzip.GzipFile(fileobj=file) if _is_gzip(mark) else file
    return _of_tar(_Metered(stream, most_unpacked, name), name, wanted, largest)


def _is_gzip(mark: bytes) -> bool:
    return mark.startswith(b"\x1f\x8b")


def _too_many(name: str) -> FileError:
    return FileError(f"{name}: holds more than {_MOST_ENTRIES} entries.")


def _of_zip(
    file: IO[bytes], name: str, wanted: Callable[[str], bool], largest: int, most_unpacked: int
) -> Entries:
    """`zipfile` never gives more than the size that an entry states."""
    try:
        with zipfile.ZipFile(file) as archive:
            if len(listing := archive.infolist()) > _MOST_ENTRIES:
                raise _too_many(name)
            if sum(entry.file_size for entry in listing) > most_unpacked:
                raise too_large(f"{name}, unpacked", most_unpacked)
            for entry in listing:
                label = f"{name}/{entry.filename}".replace("\\", "/")
                if not label.endswith("/") and not stat.S_ISLNK(entry.external_attr >> 16):
                    yield (
                        label,
                        _unzipped(archive, entry, label, largest) if wanted(label) else None,
                    )
    except FileError:
        raise
    except (zipfile.BadZipFile, EOFError, zlib.error, ValueError, RuntimeError) as error:
        raise FileError(f"{name}: not a whole .zip archive: {error}.") from None


def _unzipped(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, label: str, largest: int) -> bytes:
    if entry.file_size > largest:
        raise too_large(label, largest)
    # With other methods, the memory that unpacking takes has no bound.
    usual = entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if entry.flag_bits & 1 or not usual:
        raise FileError(f"{label}: has a password or an unusual compression. Unpack it first.")
    with archive.open(entry) as part:
        return part.read(entry.file_size + 1)


def _of_tar(stream: Any, name: str, wanted: Callable[[str], bool], largest: int) -> Entries:
    try:
        with tarfile.open(fileobj=stream, mode="r|", bufsize=1 << 16) as archive:
            for count, entry in enumerate(archive):
                label = f"{name}/{entry.name}"
                if count > _MOST_ENTRIES:
                    raise _too_many(name)
                if entry.isreg():
                    part = archive.extractfile(entry) if wanted(label) else None
                    if part and entry.size > largest:
                        raise too_large(label, largest)
                    yield label, part.read() if part else None
        while stream.read(MEGABYTE):  # gzip checks its sum at the very end
            pass
    except (tarfile.TarError, EOFError, zlib.error, gzip.BadGzipFile, RecursionError) as error:
        raise FileError(f"{name}: not a whole .tar.gz archive: {error}.") from None
