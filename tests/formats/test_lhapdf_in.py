import math
import tarfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evoldash as ed
from benchmarks.published_sets import mismatches
from evoldash.formats.lhapdf import locate
from evoldash.formats.lhapdf.locate import in_upload
from evoldash.formats.lhapdf.reader import read_member

from .. import sets
from ..spellings import damaged, respellings
from ..support import distance, stacked

# The small set is linear in ln Q, as no evolution is.
pytestmark = pytest.mark.filterwarnings("ignore:.*misses its own grid")

THEORY = ed.Theory(alpha_s=0.118, q_ref=91.1876, masses=(1.4, 4.5, math.inf))
CLEAN = sets.files()
X = np.geomspace(2e-5, 0.8, 15)


def parsed(contents):
    return read_member(in_upload(contents), 0)


@pytest.mark.parametrize("form", ["folder", "archive", "name", "archive by name"])
@pytest.mark.slow_after(1)
def test_a_set_is_found_in_any_form(form, tmp_path, monkeypatch):
    contents = {"._Small.info": b"\0\5", "SMALL.INFO": CLEAN["Small.info"]}
    contents["small_0003.DAT"] = CLEAN["Small_0000.dat"]
    path = tmp_path / ("Small.tar.gz" if "archive" in form else "Small")
    path.write_bytes(sets.packed(contents)) if "archive" in form else sets.written(path, contents)
    if "name" in form:
        monkeypatch.setenv("LHAPDF_DATA_PATH", f"{tmp_path / 'absent'}:{tmp_path}")
        path = "small"
    assert ed.Theory.from_lhapdf(path, member=3) == THEORY
    source = ed.Input.from_lhapdf(path, q0=2.3, member=3)
    for name, pdg in (("g", 21), ("u", 2), ("ubar", -2)):
        assert source.xf(name, sets.X) == pytest.approx(sets.value(pdg, sets.X, 2.3), rel=1e-9)
    assert source.fit.residual < 1e-5
    assert source.fit.x_range == pytest.approx((1e-5, 0.9))
    with pytest.raises(ValueError, match=r"member 0 is missing.*present: 1, from 3 to 3"):
        ed.Input.from_lhapdf(path)


def test_at_a_threshold_the_upper_block_counts():
    published = parsed(CLEAN)
    assert "b" not in published.source(4.4).terms
    assert published.source(4.5).xf("b", 0.1) == pytest.approx(sets.value(5, 0.1, 4.5, 1))
    with pytest.raises(ValueError, match=r"q0 = 1 is outside the set's grid, 1\.5 to 100"):
        published.source(1.0)


def test_the_members_header_overrides_the_info():
    data = "---\nAlphaS_MZ: 0.12\n# a remark\n" + sets.member()
    assert parsed(sets.files(data=data)).theory().alpha_s == 0.12


def test_leptons_give_a_warning(tmp_path):
    data = sets.member((21, 22)).replace("\n21 22\n", "\n21 11\n")
    with pytest.warns(ed.AccuracyWarning, match="not evolved.*leptons"):
        ed.Input.from_lhapdf(sets.written(tmp_path, sets.files(data=data)))


@given(respellings())
def test_other_spellings_give_the_same_set(respell):
    clean = parsed(CLEAN)
    other = parsed({name: respell(data.decode()) for name, data in CLEAN.items()})
    assert other.bare_theory() == THEORY
    assert other.header.text("Authors").lower() == "émile müller"
    np.testing.assert_equal(other.grid.at(20), clean.grid.at(20))


@pytest.mark.slow
@settings(max_examples=300)
@given(st.sampled_from(sorted(CLEAN)), st.data())
@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
def test_damage_is_read_or_refused_with_the_files_name(name, data):
    try:
        published = parsed(CLEAN | {name: data.draw(damaged(CLEAN[name]))})
        assert published.theory().alpha_s > 0
    except ed.InputError as error:
        assert "Small" in str(error)


@given(st.integers(0, len(CLEAN["Small_0000.dat"]) - 2))
def test_a_grid_cut_anywhere_is_refused(length):
    with pytest.raises(ValueError, match=r"Small_0000\.dat"):
        parsed(CLEAN | {"Small_0000.dat": CLEAN["Small_0000.dat"][:length]})


def with_line(number, change):
    lines = sets.member().split("\n")
    lines[number - 1] = change(lines[number - 1])
    return sets.files(data="\n".join(lines))


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (
            with_line(5, lambda _: "1.5 3 2 4.5"),
            "dat, line 5: the Q knots are not sorted: 2 follows 3",
        ),
        (with_line(4, lambda line: "0.5 " + line), "dat, line 4: the x knots are not sorted"),
        (with_line(9, lambda line: line + " 1"), "line 9: the row has 5 values"),
        (with_line(9, lambda _: "1 2 x3 4"), "line 9: 'x3' is not a number"),
        (with_line(9, lambda _: "1 2 nan 4"), "line 9: a value is not finite"),
        (with_line(9, lambda _: ""), "line 90: the grid is truncated: 83 rows for 21 x by 4 Q"),
        (sets.files(data=sets.member().rsplit("---", 2)[0] + "---"), "truncated.*QMax is 100"),
        (sets.files(sets.INFO.replace("QCD: 1", "QCD: 4")), "info, line 6: OrderQCD = '4'"),
        (sets.files(sets.INFO.replace("OrderQCD", "Ord")), "info: the key OrderQCD is missing"),
        (sets.files(sets.INFO.replace("set'", "set")), r"info, line \d+: not valid YAML"),
        ({"Small.tar.gz": sets.packed(CLEAN)[:-40]}, "Small.tar.gz: not a whole"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_fault_is_named_with_its_place(contents, message):
    with pytest.raises(ValueError, match=message):
        parsed(contents).theory()


def test_an_upload_cannot_point_at_the_servers_files(tmp_path):
    folder = sets.written(tmp_path / "Small", CLEAN)
    link = tarfile.TarInfo("Small/Small_0000.dat")
    link.type, link.linkname = tarfile.SYMTYPE, str(folder / "Small_0000.dat")
    with pytest.raises(ValueError, match="member 0 is missing"):
        parsed({"Small.tar.gz": sets.packed({"Small.info": CLEAN["Small.info"]}, link)})
    with pytest.raises(ValueError, match="member 0 is missing"):
        parsed({str(folder / "Small.info"): CLEAN["Small.info"]})


@pytest.mark.parametrize("limit", ["LARGEST_UPLOAD", "LARGEST_UNPACKED_UPLOAD", "LARGEST_FILE"])
def test_uploads_have_limits_packed_and_unpacked(limit, monkeypatch):
    monkeypatch.setattr(locate, limit, 1000)
    with pytest.raises(ValueError, match=r"larger than the limit of 0\.001 MB"):
        parsed({"Small.tar.gz": sets.packed(CLEAN)})


@sets.needs_published
@pytest.mark.parametrize(
    ("name", "within"),
    [("CT18NLO", 1e-4), ("myMSTW2008nlo90cl", 1e-2), ("NNPDF40_nnlo_as_01180", 1e-2)],
)
@pytest.mark.slow
def test_published_sets_match_their_own_grids(name, within):
    off = mismatches(sets.PUBLISHED / name)
    assert len(off) == 11
    assert max(off.values()) < within


@sets.needs_published
@pytest.mark.parametrize("q0", [1.295, 1.3, 4.5, 4.75])
@pytest.mark.slow
def test_a_set_without_threshold_blocks_starts_near_a_mass(q0):
    path = sets.PUBLISHED / "CT18NLO"
    table = ed.evolve(ed.Input.from_lhapdf(path, q0), ed.Theory.from_lhapdf(path), 0.01, 100)
    expected = ed.evolve(
        ed.Input.from_lhapdf(path, 2.50067), ed.Theory.from_lhapdf(path), 0.01, 100
    )
    assert distance(stacked(table), stacked(expected)) < 2e-3


def test_at_nnlo_a_threshold_knot_without_the_quark_is_not_interpolated_across():
    lines = sets.member().split("\n")
    for row in range(94, 94 + 4 * sets.X.size, 4):
        lines[row] = " ".join([*lines[row].split()[:2], "0", lines[row].split()[3]])
    published = parsed(sets.files(sets.INFO.replace("QCD: 1", "QCD: 2"), "\n".join(lines)))
    assert published.source(5.0).xf("b", 0.1) == pytest.approx(sets.value(5, 0.1, 5.0, 1))


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ("ThresholdCharm: 28", "ThresholdCharm differs"),
        ("AlphaS_OrderQCD: 2", "another order"),
        ("AlphaS_Qs: [10, 90]\nAlphaS_Vals: [0.2, 0.13]", "table has 0.13 at 90 GeV"),
    ],
)
def test_what_the_theory_cannot_follow_gives_a_warning(extra, words, tmp_path):
    with pytest.warns(ed.AccuracyWarning, match=words):
        ed.Theory.from_lhapdf(sets.written(tmp_path, sets.files(sets.INFO + extra)))
