"""A small LHAPDF set written without evoldash, and ways to pack it."""

import io
import tarfile

import numpy as np
import pytest

from .support import ROOT

PUBLISHED = ROOT.parent / "shared" / "lhapdf"
needs_published = pytest.mark.skipif(not PUBLISHED.is_dir(), reason="no published sets at hand")

X = np.append(np.geomspace(1e-5, 0.1, 12)[:-1], np.linspace(0.1, 1, 10))
BLOCKS = ([1.5, 2.0, 3.0, 4.5], [4.5, 10.0, 30.0, 100.0])
INFO = """SetDesc: 'A small set'
Authors: Émile Müller
Format: lhagrid1
NumMembers: 7
Flavors: [-2, 2, 5, 21]
OrderQCD: 1
FlavorScheme: variable
NumFlavors: 5
XMin: 1e-05
QMax: 100
MZ: 9.11876e+01
MCharm: 1.4
MBottom: 4.5
MTop: 172
AlphaS_MZ: 1.18e-01
"""


def value(pdg, x, q, block=0):
    """Linear in ln Q, so that any interpolation is exact. Bottom is in the upper block alone."""
    sea = 0.2 * x**-0.1 * (1 - x) ** 7
    shapes = {-2: sea, 2: sea + 3 * x**0.6 * (1 - x) ** 3, 21: 2 * x**-0.15 * (1 - x) ** 5}
    return (shapes | {5: 0.1 * sea * block, 22: 0.01 * sea})[pdg] * (1 + 0.1 * np.log(q))


def member(ids=(-2, 2, 5, 21)):
    lines = ["PdfType: central", "Format: lhagrid1", "---"]
    for block, scales in enumerate(BLOCKS):
        lines += [" ".join(f"{knot:.12e}" for knot in knots) for knots in (X, scales)]
        lines.append(" ".join(map(str, ids)))
        lines += [" ".join(f"{value(i, x, q, block):.10e}" for i in ids) for x in X for q in scales]
        lines.append("---")
    return "\n".join(lines) + "\n"


def files(info=INFO, data=None, encoding="utf-8"):
    return {
        "Small.info": info.encode(encoding),
        "Small_0000.dat": (data or member()).encode(encoding),
    }


def written(folder, contents):
    folder.mkdir(exist_ok=True)
    for name, data in contents.items():
        (folder / name).write_bytes(data)
    return folder


def packed(contents, *more_entries):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, data in contents.items():
            entry = tarfile.TarInfo(f"Small/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
        for entry in more_entries:
            archive.addfile(entry)
    return buffer.getvalue()
