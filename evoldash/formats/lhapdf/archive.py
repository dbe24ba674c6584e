"""Archives, read as a stream and in memory."""

import gzip
import tarfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from ...errors import FileError
from ..text import MEGABYTE, too_large

_MOST_ENTRIES = 25_000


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
) -> Iterator[tuple[str, bytes | None]]:
    """Each file's label, with its contents if it is `wanted`. Links and the like are skipped."""
    zipped = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    stream: Any = _Metered(gzip.GzipFile(fileobj=file) if zipped else file, most_unpacked, name)
    try:
        with tarfile.open(fileobj=stream, mode="r|", bufsize=1 << 16) as archive:
            for count, entry in enumerate(archive):
                label = f"{name}/{entry.name}"
                if count > _MOST_ENTRIES:
                    raise FileError(f"{name}: holds more than {_MOST_ENTRIES} entries.")
                if entry.isreg():
                    part = archive.extractfile(entry) if wanted(label) else None
                    if part and entry.size > largest:
                        raise too_large(label, largest)
                    yield label, part.read() if part else None
        while stream.read(MEGABYTE):  # gzip checks its sum at the very end
            pass
    except (tarfile.TarError, EOFError, zlib.error, gzip.BadGzipFile, RecursionError) as error:
        raise FileError(f"{name}: not a whole .tar.gz archive: {error}.") from None
