"""Four-loop and QED kernels, and the three-loop and intrinsic matching."""

import subprocess
import sys

import numpy as np
import pytest

from evoldash.qcd.harmonic import harmonic_sums
from evoldash.qcd.splitting import Nodes
from evoldash.qcd.unpolarised import intrinsic, matching_n3lo, qed
from scripts import fit_matching

from ..support import ROOT
from .listed import listed

FIELDS = {"ns": "plus", "ns+": "plus", "ns-": "minus"}


def sums_at(*z):
    return harmonic_sums(np.array(z, dtype=complex))


def entry(moments, label):
    return getattr(moments, FIELDS.get(label, label.lower())).item()


def test_four_loop_moments_match_the_file():
    rows = listed("n3lo")
    assert len(rows) == 28
    for z, name, expected in rows:
        kernels = Nodes(np.array([z]), 4).kernels(4)
        plus, minus, valence = kernels.non_singlet[3, :, 0]
        qq, qg, gq, gg = kernels.singlet[3].ravel()
        found = {"ns+": plus, "ns-": minus, "nss": valence - minus, "ps": qq - plus}
        found |= {"qg": qg, "gq": gq, "gg": gg}
        # The file's gq and gg have some coefficients in single precision.
        within = 1e-6 if name[3] == "g" else 1e-9
        assert found[name[3:]] == pytest.approx(expected, rel=within), (z, name)


@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_four_loop_kernels_conserve_momentum_and_number(nf):
    with np.errstate(all="ignore"):  # the singlet has a pole at z = 1
        kernels = Nodes(np.array([2 + 0j, 1 + 0j]), 4).kernels(nf)
    # The singlet's coefficients, of up to 3e6, are published as whole numbers.
    assert abs(kernels.singlet[3, ..., 0].sum(axis=0)).max() < 0.25
    assert abs(kernels.non_singlet[3, 1:, 1]).max() < 2e-6
    assert np.isfinite(kernels.non_singlet[3, 0, 1])


def test_qed_moments_match_the_file():
    rows = listed("qed")
    assert len(rows) == 56
    for z, name, expected in rows:
        found = entry(qed.splitting(sums_at(z))[int(name[1])], name[4:])
        assert found == pytest.approx(expected, rel=1e-9), (z, name)


@pytest.mark.parametrize("order", [0, 1])
def test_qed_kernels_conserve_momentum_and_number(order):
    p = qed.splitting(sums_at(2))[order]
    columns = p.plus + p.gq + p.yq, 2 * p.qg + p.gg + p.yg, 2 * p.qy + p.gy + p.yy
    assert abs(np.hstack(columns)).max() < 1e-12
    with np.errstate(all="ignore"):
        first = qed.splitting(sums_at(1))[order]
    assert abs(first.minus) < 1e-12
    assert np.isfinite(np.hstack([first.plus, first.qg, first.qy, first.gq])).all()


def test_three_loop_matching_matches_the_file():
    rows = listed("n3lo_matching")
    assert len(rows) == 72
    for z, name, expected in rows:
        _, label, nf = name.split("_")
        found = entry(matching_n3lo.matching(sums_at(z), int(nf[-1])), label)
        assert found == pytest.approx(expected, rel=1e-8, abs=1e-8), (z, name)


@pytest.mark.parametrize("nf", [3, 4, 5])
def test_three_loop_matching_conserves_momentum_and_number(nf):
    with np.errstate(all="ignore"):
        first, second = (matching_n3lo.matching(sums_at(z), nf) for z in (1, 2))
    assert abs(first.minus) + abs(first.hv) < 1e-9
    assert abs(second.plus + second.ps + second.gq + second.hq) < 1e-8
    assert abs(second.qg + second.gg + second.hg) < 2e-6


@pytest.mark.parametrize("name", matching_n3lo.ELEMENTS)
@pytest.mark.slow_after(2)
def test_the_fit_follows_libome_and_can_be_made_again(name):
    pytest.importorskip("hoppet")
    for expression in matching_n3lo.ELEMENTS[name], fit_matching.total(fit_matching.fit(name)):
        in_x, in_moments = fit_matching.errors(name, expression)
        assert in_x < 5e-8
        assert in_moments < 1e-8


def test_intrinsic_matching_matches_the_file():
    rows = [row for row in listed("intrinsic") if row[1].endswith("L0")]
    assert len(rows) == 8
    for z, name, expected in rows:
        found = entry(intrinsic.matching(sums_at(z), 3), name.split("_")[1])
        assert found == pytest.approx(expected, rel=1e-9), (z, name)


def test_intrinsic_matching_conserves_momentum_and_number():
    with np.errstate(all="ignore"):
        found = intrinsic.matching(sums_at(1, 2), 3)
    assert [found.hh[0], found.hh[1] + found.gh[1]] == pytest.approx([0, 0], abs=1e-13)


@pytest.mark.slow
def test_none_of_it_is_loaded_until_it_is_needed():
    code = (
        "import sys, evoldash as ed;"
        "theory = ed.Theory('NNLO', masses=(1.5, 4.5, 175));"
        "ed.evolve(ed.Input.preset('les-houches'), theory, 0.1, 9);"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    package = "evoldash.qcd.unpolarised"
    assert f"{package}.nnlo" in loaded
    late = {f"{package}.{name}" for name in ("n3lo", "matching_n3lo", "qed", "intrinsic")}
    assert not late & set(loaded)
