"""Text files as people really have them. Every reader gets its text from here."""

import codecs
import re
from pathlib import Path, PurePath

from ..errors import FileError, MissingFileError

MEGABYTE = 1_000_000
_LONGEST_LABEL = 60

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What word processors and old editors leave behind.
_PLAIN = {"\xa0": " ", "\u202f": " ", "−": "-", "\ufeff": "", "\u200b": "", "\x1a": ""}


def read_bytes(path: Path, most: int, advice: str = "") -> bytes:
    try:
        with path.open("rb") as file:
            return within_limit(file.read(most + 1), most, str(path), advice)
    except FileNotFoundError:
        raise MissingFileError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise FileError(f"{path}: cannot be read: {error.strerror}.") from None


def within_limit(data: bytes, most: int, name: str, advice: str = "") -> bytes:
    if len(data) > most:
        raise too_large(name, most, advice)
    return data


def too_large(name: str, most: int, advice: str = "") -> FileError:
    return FileError(f"{name}: larger than the limit of {most / MEGABYTE:g} MB. {advice}".rstrip())


def decoded(data: bytes, name: str, *, keep_tabs: bool = False) -> str:
    """With plain spaces and newlines. Names in a Western code page are read as Windows-1252."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise FileError(f"{name}, byte {error.start}: broken {encoding} text.") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise FileError(f"{name}: this is not a text file.")
    for odd, plain in _PLAIN.items():
        text = text.replace(odd, plain)
    return re.sub(r"\r+\n?", "\n", text if keep_tabs else text.replace("\t", " "))


def table_text(data: bytes, name: str, most: int, advice: str, what: str = "table") -> str:
    """With its tabs, which may part the cells."""
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise FileError(f"{name}: this is a workbook or an archive. Save the {what} as CSV.")
    return decoded(within_limit(data, most, name, advice), name, keep_tabs=True)


def quoted(text: str) -> str:
    """As a string of TOML or YAML, in ASCII, on one line. Half a surrogate pair becomes "?"."""

    def escape(found: re.Match[str]) -> str:
        code = ord(found[0])
        return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"

    plain = re.sub(r'(["\\])', r"\\\1", text.encode(errors="replace").decode())
    return '"' + re.sub("[^ -~]", escape, plain) + '"'


def as_label(text: str) -> str:
    """Somebody's name for a thing, on one short line, with nothing in it that does not print."""
    plain = " ".join("".join(c if c.isprintable() else " " for c in text[:1000]).split())
    return plain[:_LONGEST_LABEL].rstrip()


def is_hidden(name: str) -> bool:
    """Such as the .DS_Store and ._NAME that macOS leaves in folders and archives."""
    parts = PurePath(name).parts
    return bool(parts) and (parts[-1].startswith(".") or "__MACOSX" in parts)
