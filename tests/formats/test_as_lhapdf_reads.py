"""What LHAPDF reads is read, to the same numbers or with a caution. What is written is readable."""

import csv
import io
import math
import stat
import zipfile
from dataclasses import replace

import numpy as np
import pytest
import yaml

import evoldash as ed
from evoldash.cli import main
from evoldash.formats.csv_text import csv_text
from evoldash.formats.lhapdf import archive, locate, writer
from evoldash.formats.lhapdf.locate import in_upload, newest_set
from evoldash.formats.lhapdf.reader import read_member, read_set
from evoldash.tables import ensemble

from .. import sets
from ..made_sets import IDS, LIGHT, NLO, SOURCE, Q, X, alpha_s_table, evolved, made, said

TABLE = alpha_s_table()
LOWER, UPPER = Q[:4], Q[4:]
THREE_COUPLINGS = ("", "AlphaS_MZ: 0.116\n", "AlphaS_MZ: 0.120\n")
SMALL = ["--x-knots", "10", "--q-max", "4"]


def assert_is_read(path, q0=2.0):
    table, expected = evolved(path, 0.1, 100, q0), ed.evolve(SOURCE, NLO, 0.1, 100)
    assert table.cautions == ()
    assert table.array == pytest.approx(expected.array, rel=2e-3)


def edited(path, change):
    file = path / "Made_0000.dat"
    before = file.read_text()
    assert change(before) != before
    file.write_text(change(before))
    return path


@pytest.mark.parametrize(
    "options",
    [
        {"x": np.append(X[0], X)},
        {"x": np.append(np.insert(X, 20, X[20]), 1)},
        {"blocks": ([*LOWER, 4.75, 4.75, *UPPER],)},
        {"blocks": ([1.6, *LOWER, 4.75, 4.75, 4.75, *UPPER, 100],)},
        {"blocks": ([*LOWER, 4.75, 4.75 + 1e-10, *UPPER],)},
        {"blocks": ([*LOWER, 4.749], [4.751, *UPPER])},
        {"blocks": ([*LOWER, 4.75], [4.7499, *UPPER])},
        {"blocks": ([*LOWER, 4.75], [4.75, 4.75], [4.75, *UPPER])},
        {"ids": (0, *IDS)},
        {"ids": (*IDS, 21)},
        {"FlavorScheme": "VFNS"},
        {"NumFlavors": 14},
        {"NumFlavors": 11, "AlphaS_NumFlavors": ""},
        {"AlphaS_MZ": "0.118 # at the Z", "MBottom": "4.75#GeV", "FlavorScheme": "variable # nf"},
        *(TABLE | {key: blank} for key, blank in [("AlphaS_Lambda4", "null"), ("AlphaS_MZ", "")]),
        *({key: ""} for key in ("QMax", "AlphaS_OrderQCD", "AlphaS_Type", "MZ", "NumFlavors")),
        {"AlphaS_Lambda5": "n/a", "ThresholdCharm": "~", "AlphaS_Vals": "[]", "QMax": "none"},
        *(
            TABLE | {"AlphaS_Vals": f"[{odd}, {str(TABLE['AlphaS_Vals'][1:])[1:]}"}
            for odd in ("nan", ".NaN", "-nan", "inf")
        ),
    ],
    ids=lambda options: " ".join(options)[-40:],
)
@pytest.mark.slow_after(3)
def test_an_unusual_set_gives_the_usual_numbers(tmp_path, options):
    path = made(tmp_path, **options)
    for q0 in (2.0, 7.0):
        assert_is_read(path, q0)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n0 0 0 0 0", "\n0.0e+000.0e+00 0 0 0"),
        lambda text: text.replace("\n0 0 0 0 0", "\n0.0E+00-1.0E-30-0.0E+00 0 0"),
        lambda text: text.replace("\n", " # a remark, 1 2\n"),
    ],
    ids=["zeros that run together", "signs that run together", "comments"],
)
def test_unusual_rows(tmp_path, change):
    assert_is_read(edited(made(tmp_path), change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        # LHAPDF would take the first for 1.5e-10.
        (lambda text: text.replace("\n0 0 0", "\n1.5e-010.0e+00 0"), "is not a number"),
        (lambda text: text.replace("5 21\n", "4 21\n"), "PDG id 4 stands twice"),
        (lambda text: text.replace("\n4.75 6", "\n5.5 6"), "starts at Q = 5.5, not at 4.75"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, change, message):
    path = edited(made(tmp_path, blocks=([*LOWER, 4.75], [4.75, *UPPER])), change)
    with pytest.raises(ed.InputError, match=message):
        ed.Input.from_lhapdf(path)


def test_a_repeated_q_knot_keeps_the_two_sides_apart(tmp_path):
    def jump(name, x, q, values):
        return values * np.where(np.arange(q.size) > 4, 2, 1)

    published = read_set(made(tmp_path, blocks=([*LOWER, 4.75, 4.75, *UPPER],), change=jump))
    expected = ed.evolve(SOURCE, NLO, 0.1, [4.7, 4.8])["g"][0] * [1, 2]
    found = [published.bare_source(q).xf("g", 0.1).item() for q in (4.7, 4.8)]
    assert found == pytest.approx(expected, rel=1e-3)


def test_q_max_beyond_the_grid_is_read_with_a_caution(tmp_path):
    table = evolved(made(tmp_path, QMax=1e5), 0.1, 100)
    assert table["g"] == pytest.approx(ed.evolve(SOURCE, NLO, 0.1, 100)["g"], rel=1e-3)
    assert "may be truncated" in table.cautions[0]


@pytest.mark.parametrize("own", ["", "AlphaS_MZ: 0.118\n"], ids=["the set's", "a stale one"])
def test_a_members_own_table_counts_before_alpha_s_mz(tmp_path, own):
    couplings = [0.118, 0.1178, 0.119]
    heads = [f"{own}AlphaS_Vals: {alpha_s_table(a)['AlphaS_Vals']}\n" for a in couplings]
    path = made(tmp_path, heads=heads, ErrorType="symmhessian+as", **TABLE)
    source = ed.Input.from_lhapdf(path)
    expected = [ed.evolve(source, replace(NLO, alpha_s=a), 1e-3, 100)["g"] for a in couplings]
    band = said(lambda: ed.evolve_set(path, 1e-3, 100))[0]
    assert band.members["g"] == pytest.approx(np.array(expected), rel=1e-6)


def test_a_members_alpha_s_mz_that_the_table_overrules_is_told_of(tmp_path):
    path = made(
        tmp_path,
        heads=THREE_COUPLINGS,
        ErrorType="symmhessian+as",
        **alpha_s_table(scales=[2, 91.1876]),
    )
    assert "member 1: the α_s table has 0.118" in said(lambda: ed.evolve_set(path, 0.1, 10))[1]


@pytest.mark.parametrize(("loops", "warns"), [(1, True), (2, False), (3, True)])
def test_the_order_of_an_ode_coupling_counts_loops(tmp_path, loops, warns):
    path = made(tmp_path, AlphaS_Type="ode", AlphaS_OrderQCD=loops)
    assert [f"α_s has {loops}-loop" in text for text in evolved(path, 0.1, 10).cautions] == [
        True
    ] * warns


def test_force_positive_is_told_of_where_it_matters_and_is_exported(tmp_path):
    assert_is_read(made(tmp_path, ForcePositive=1))
    path = made(tmp_path, source=ed.Input(1.3, LIGHT | {"s": [(-0.2, 0, 3)]}), ForcePositive=1)
    with pytest.warns(ed.AccuracyWarning, match="ForcePositive"):
        ed.Input.from_lhapdf(path)
    assert main(["export", str(path), str(tmp_path / "Out"), *SMALL]) == 0
    assert yaml.safe_load((tmp_path / "Out/Out.info").read_text())["ForcePositive"] == 1


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"NumMembers": 1, "ErrorType": "symmhessian"}, "holds 3 members, but NumMembers is 1"),
        ({"NumMembers": 2, "ErrorType": "hessian"}, "member 1 has no partner"),
        ({}, "has no band"),
        ({"ErrorType": "custom"}, "has no band"),
    ],
)
def test_members_that_make_no_band_are_evolved_with_a_caution(tmp_path, keys, words):
    band, text = said(
        lambda: ed.evolve_set(made(tmp_path, heads=THREE_COUPLINGS, **keys), 1e-3, 100)
    )
    assert words in text == " ".join(band.cautions)
    assert np.argsort(band.members["g"].ravel()).tolist() == [1, 0, 2]


def test_replicas_need_no_confidence_level(tmp_path):
    path = made(tmp_path, heads=THREE_COUPLINGS, ErrorType="replicas", ErrorConfLevel="")
    band = ed.evolve_set(path, 1e-3, 100)
    assert (band.upper["g"] - band.central["g"]) == pytest.approx(band.members["g"][1:].std(ddof=1))


def test_a_series_in_alpha_s_is_exported_as_one(tmp_path, capsys):
    assert (
        main(["export", str(made(tmp_path, heads=THREE_COUPLINGS)), str(tmp_path / "Out"), *SMALL])
        == 0
    )
    assert capsys.readouterr().err == ""
    assert read_set(tmp_path / "Out", 2).bare_theory().alpha_s == 0.12
    assert "no band" in said(lambda: ed.evolve_set(tmp_path / "Out", 0.1, 3))[1]


def test_members_keep_their_variations_under_another_theory(tmp_path):
    path = made(tmp_path, heads=THREE_COUPLINGS, ErrorType="symmhessian+as")
    theory = replace(NLO, order="LO", alpha_s=0.13)
    band = ed.evolve_set(path, 1e-3, 100, theory=theory, keep_variations=True)
    own = replace(theory, alpha_s=0.13 * 0.120 / 0.118)
    assert band.upper["g"] == pytest.approx(
        ed.evolve(ed.Input.from_lhapdf(path), own, 1e-3, 100)["g"]
    )


@pytest.mark.parametrize("spelling", ["\U0001d6fc", r"\ud835\udefc"])
def test_text_is_exported_without_surrogates(tmp_path, spelling):
    path = made(tmp_path, SetDesc=f'"A fit with {spelling} fixed"')
    assert main(["export", str(path), str(tmp_path / "Out"), *SMALL]) == 0
    text = (tmp_path / "Out/Out.info").read_text()
    assert yaml.safe_load(text)["SetDesc"].endswith("with \U0001d6fc fixed")


def test_an_export_too_large_for_an_upload_says_so_and_is_read_from_its_folder(
    tmp_path, monkeypatch
):
    for module in (locate, writer):
        monkeypatch.setattr(module, "LARGEST_FILE", 1000)
    with pytest.warns(UserWarning, match="from an archive or an upload only up to 0.001 MB"):
        path = ed.write_lhapdf(tmp_path / "Out", SOURCE, NLO, q_max=1.4)
    assert read_set(path).bare_source(1.3).xf("g", 0.1) == pytest.approx(SOURCE.xf("g", 0.1))


def test_the_largest_export_is_within_the_limit_of_a_folder():
    scales = writer._ranges(0.3, 1e9, replace(NLO, masses=(1.3, 4.75, 172)))
    rows = writer.MOST_KNOTS * sum(writer._q_knots(*ends).size for ends in scales)
    assert rows * 13 * len("-1.00000000e-100 ") < locate._LARGEST_IN_A_FOLDER


def test_members_times_points_has_a_limit(tmp_path, monkeypatch):
    path = made(tmp_path, heads=("",) * 9, ErrorType="replicas")
    with pytest.raises(
        ed.InputError, match="9 members on 20000 x by 200 q are too many: the limit"
    ):
        ed.evolve_set(path, np.linspace(0.1, 0.9, 20000), np.linspace(3, 9, 200))
    with pytest.raises(ed.InputError, match="too many: the limit"):
        ed.Evolver(NLO, 1.3, np.linspace(0.1, 0.9, 100), np.linspace(3, 4, 10)).many(
            [SOURCE] * 40_000
        )

    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(ensemble, "default_tables", exhausted)
    with pytest.raises(ed.InputError, match="memory"):
        ed.evolve_set(path, 0.1, 10)


def zipped(contents, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        for name, data in contents.items():
            file.writestr(name, data, method)
    return buffer.getvalue()


@pytest.mark.parametrize("prefix", ["", "Made/", "sets\\Made\\"])
@pytest.mark.slow_after(1)
def test_a_zipped_set_on_disk_and_uploaded(tmp_path, prefix):
    folder = made(tmp_path / "plain", heads=THREE_COUPLINGS, ErrorType="hessian")
    contents = {prefix + file.name: file.read_bytes() for file in folder.iterdir()}
    data = zipped(contents | {"__MACOSX/Made/._Made.info": b"\0\5"})
    (tmp_path / "Made.zip").write_bytes(data)
    expected = ed.evolve_set(folder, 0.1, 10).members
    assert ed.evolve_set(tmp_path / "Made", 0.1, 10).members == expected
    files = in_upload(newest_set({"Other.info": b"", "MADE.ZIP": data}))
    assert read_member(files, 2).theory().alpha_s == 0.12


@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [
        (locate, "LARGEST_UNPACKED_UPLOAD", "unpacked: larger than"),
        (locate, "LARGEST_FILE", "info: larger than"),
        (archive, "_MOST_ENTRIES", "more than 1 entries"),
    ],
)
def test_a_zip_has_the_limits_of_a_tar(module, limit, message, monkeypatch):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(ed.InputError, match=message):
        in_upload({"Small.zip": zipped(sets.files())})


def test_a_zip_that_is_damaged_or_holds_a_link():
    whole = zipped(sets.files())
    for data in (whole[:-30], whole[:300] + bytes(40) + whole[340:], b"text"):
        with pytest.raises(ed.InputError, match=r"Small\.zip: not a whole \.zip"):
            in_upload({"Small.zip": data})
    with pytest.raises(ed.InputError, match="unusual compression"):
        in_upload({"Small.zip": zipped(sets.files(), zipfile.ZIP_BZIP2)})
    link = zipfile.ZipInfo("Small_0000.dat")
    link.external_attr = stat.S_IFLNK << 16
    assert in_upload({"Small.zip": zipped({"Small.info": sets.INFO, link: "other"})}).numbers == []


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize(
    "name", ["=1+1", "+A1", "-A1", "@SUM(1)", " =1", 'a,"=1', "a, =1", "a;=1", "a\n=1"]
)
def test_users_text_stays_text_in_a_csv(name, delimiter):
    text = csv_text(
        [f"set {name}", f"sets a,{name}"], [name, "y"], [[name, -1.5], ["-2e-3", -math.inf]]
    )
    rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))
    assert [row[0][0] for row in rows[:2]] == ["#", "#"]
    cells = [cell.strip() for row in rows[:-1] for cell in row]
    assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} <= {"-1.5"}
    assert text.endswith(",-1.5\n-2e-3,-inf\n")


def test_the_name_of_a_set_stays_text_in_a_tables_header(tmp_path, capsys):
    path = made(tmp_path, QMax=1e5)
    for file in path.iterdir():
        file.rename(path / file.name.replace("Made", "a,=1+1"))
    assert main(["table", str(path), "--x", "0.1", "--format", "csv"]) == 0
    assert "# Caution: a,'=1+1: its grid ends" in capsys.readouterr().out
