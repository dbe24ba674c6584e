import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

import evoldash as ed

from ..support import LES_HOUCHES, MASSES, PAPER, TOY, distance, stacked

CASES = {
    "Nlo": (LES_HOUCHES, ed.Theory(masses=MASSES)),
    "Nnlo": (LES_HOUCHES, ed.Theory("NNLO", masses=MASSES, mu_r_ratio=1.5)),
    "Fixed": (TOY, PAPER),
}
X = np.geomspace(1e-5, 0.5, 37)
Q = np.array([2.01, 2.22, 4.4, 4.52, 5.4, 11.0, 91.0, 174.0, 176.0, 190.0, 3e3, 9.9e4])
IDS = [*range(-6, 0), 21, *range(1, 7)]
NEOPDF = """
import json, sys
from neopdf.pdf import PDF
name, ids, x, q = json.load(sys.stdin)
pdf = PDF.mkPDF(name)
values = [[[pdf.xfxQ2(i, a, b * b) if i in pdf.pids() else 0 for b in q] for a in x] for i in ids]
print(json.dumps([values, [pdf.alphasQ2(b * b) for b in q]]))
"""


@pytest.fixture(scope="module", params=CASES)
def exported(request, tmp_path_factory):
    source, theory = CASES[request.param]
    folder = ed.write_lhapdf(tmp_path_factory.mktemp("sets") / request.param, source, theory)
    return folder, theory, ed.evolve(source, theory, X, Q)


def test_neopdf_agrees_between_knots(exported):
    pytest.importorskip("neopdf")
    folder, _, table = exported
    job = json.dumps([folder.name, IDS, X.tolist(), Q.tolist()])
    environment = os.environ | {"NEOPDF_DATA_PATH": str(folder.parent)}
    output = subprocess.check_output(
        [sys.executable, "-c", NEOPDF], input=job, text=True, env=environment
    )
    values, alpha_s = json.loads(output)
    assert distance(np.array(values), stacked(table)) < 1e-3
    assert alpha_s == pytest.approx(table.alpha_s, rel=1e-3)


def test_parton_agrees_between_knots(exported):
    parton = pytest.importorskip("parton")
    folder, _, table = exported
    pdf = parton.mkPDF(folder.name, 0, pdfdir=str(folder.parent))
    held = pdf.pdfgrids[0].flavors
    values = np.zeros((13, X.size, Q.size))
    for (row, column), _ in np.ndenumerate(values[:, 0]):
        if IDS[row] in held:
            values[row, :, column] = np.ravel(pdf.xfxQ(IDS[row], X, Q[column : column + 1]))
    assert distance(values, stacked(table)) < 1e-3


@pytest.mark.slow_after(1)
def test_the_set_is_standard_and_reads_back(exported):
    folder, theory, table = exported
    info = yaml.safe_load((folder / f"{folder.name}.info").read_text())
    assert len(info["AlphaS_Qs"]) == len(info["AlphaS_Vals"])
    assert info["XMin"] == pytest.approx(1e-9)
    repeated = [q for q in set(info["AlphaS_Qs"]) if info["AlphaS_Qs"].count(q) == 2]
    assert sorted(repeated) == ([] if theory.nf else [4.5, 175.0])
    assert ed.Theory.from_lhapdf(folder) == theory
    again = ed.evolve(ed.Input.from_lhapdf(folder, 3.0), theory, X, Q[5:7], rtol=1e-5)
    if theory.solution == "exact":
        assert distance(stacked(again), stacked(table)[..., 5:7]) < 1e-3


def test_nothing_is_overwritten_unasked(tmp_path):
    folder = ed.write_lhapdf(tmp_path / "Set", TOY, PAPER, q_max=10)
    with pytest.raises(FileExistsError, match="overwrite=True"):
        ed.write_lhapdf(folder, TOY, ed.Theory(), q_max=10)
    assert ed.Theory.from_lhapdf(folder) == PAPER
    ed.write_lhapdf(folder, TOY, ed.Theory(), q_max=10, overwrite=True)
    assert ed.Theory.from_lhapdf(folder) == ed.Theory()
    (folder / "thesis.tex").write_text("mine")
    with pytest.raises(ValueError, match="more than a set"):
        ed.write_lhapdf(folder, TOY, PAPER, overwrite=True)


def test_a_failed_write_leaves_what_was_there(tmp_path, monkeypatch):
    folder = ed.write_lhapdf(tmp_path / "Old", TOY, PAPER, q_max=10)
    write_text = Path.write_text

    def full_disk(path, text, **options):
        if path.suffix == ".dat":
            raise OSError(28, "No space left on device")
        return write_text(path, text, **options)

    monkeypatch.setattr(Path, "write_text", full_disk)
    for name in ("Old", "New"):
        with pytest.raises(ValueError, match=f"{name}: cannot be written: No space"):
            ed.write_lhapdf(tmp_path / name, TOY, ed.Theory(), q_max=10, overwrite=True)
    assert list(tmp_path.iterdir()) == [folder]
    assert ed.Theory.from_lhapdf(folder) == PAPER
