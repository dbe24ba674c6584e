"""Ways in which people's editors and programs change a text file without changing its meaning."""

import re

from hypothesis import strategies as st

EDITS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "no last newline": str.rstrip,
    "upper case": str.upper,
    "lower case": str.lower,
    "fortran": lambda text: re.sub(r"(?<=\d)[eE](?=[+-]\d)", "D", text),
}
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1")


@st.composite
def respellings(draw):
    """A function from text to bytes."""
    edits = draw(st.lists(st.sampled_from(sorted(EDITS)), max_size=3, unique=True))
    encoding = draw(st.sampled_from(ENCODINGS))

    def respell(text):
        for edit in edits:
            text = EDITS[edit](text)
        return text.encode(encoding)

    return respell


@st.composite
def damaged(draw, data):
    """`data` with a stretch cut out, and some bytes put in its place."""
    start = draw(st.integers(0, min(len(data), 700)) | st.integers(0, len(data)))
    length = draw(st.integers(0, 12) | st.just(len(data)))
    filler = st.binary(max_size=4) | st.text("[]{}-:=,.&*!'\"#\n 019einfa", max_size=5).map(
        str.encode
    )
    return data[:start] + draw(filler) + data[start + length :]
