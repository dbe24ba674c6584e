"""Members and their bands, a set's check against itself, and its keys."""

import math
import shlex
import warnings
from dataclasses import replace

import numpy as np
import pytest
import yaml

import evoldash as ed
from evoldash import progress
from evoldash.cli import main
from evoldash.formats.lhapdf.reader import read_set

from .. import sets
from ..support import LES_HOUCHES

THEORY = ed.Theory(alpha_s=0.118, q_ref=91.1876, masses=(1.5, 4.75, math.inf))
X = np.append(np.geomspace(1e-5, 0.1, 25)[:-1], np.linspace(0.1, 1, 19))
Q = [1.6, 2.0, 2.5, 3.0, 4.0, 6.0, 10.0, 100.0]
IDS = {"g": 21, **{q: i for i, q in enumerate("duscbt", 1)}}
IDS |= {f"{q}bar": -i for i, q in enumerate("duscbt", 1)}
KEYS = {
    "OrderQCD": 1,
    "NumFlavors": 5,
    "MCharm": 1.5,
    "MBottom": 4.75,
    "AlphaS_MZ": 0.118,
    "ErrorType": "replicas",
}


def made(folder, factors=(1,), theory=THEORY, change=None, x=X, heads=(), **keys):
    """Member n is the Les Houches input, evolved with `theory`, times factors[n]."""
    table = ed.evolve(LES_HOUCHES, theory, np.minimum(x, 1), Q)
    grid = np.array([change(n, table[n]) if change else table[n] for n in IDS]).reshape(13, -1).T
    info = {"NumMembers": len(factors)} | KEYS | keys
    contents = {"Made.info": "".join(f"{k}: {v}\n" for k, v in info.items() if v is not None)}
    for number, factor in enumerate(factors):
        if factor is not None:
            rows = [x, Q, IDS.values(), *(grid * factor)]
            text = "\n".join(" ".join(f"{value:.12g}" for value in row) for row in rows)
            contents[f"Made_{number:04d}.dat"] = f"{dict(heads).get(number, '')}---\n{text}\n---\n"
    return sets.written(folder / "Made", {name: text.encode() for name, text in contents.items()})


def said(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call()
    return result, [str(each.message) for each in caught]


def used(path):
    return ed.evolve(ed.Input.from_lhapdf(path), ed.Theory.from_lhapdf(path), 0.1, 10)


@pytest.mark.parametrize(
    ("keys", "factors", "band"),
    [
        ({}, [1, 0.9, 1.0, 1.4], [1.1, 1.1 - 0.07**0.5, 1.1 + 0.07**0.5]),
        ({"ErrorType": "symmhessian"}, [1, 1.3, 0.6], [1, 0.5, 1.5]),
        ({"ErrorType": "hessian"}, [1, 1.3, 0.9, 1.1, 1.4], [1, 0.9, 1.5]),
        (
            {"ErrorType": "Hessian", "ErrorConfLevel": 90},
            [1, 0.8, 1.1],
            [1, 1 - 0.2 / 1.6448536, 1 + 0.1 / 1.6448536],
        ),
        ({"ErrorType": "symmhessian+as"}, [1, 1.3, 0.6, 1.0], [1, 0.5, 1.3]),
        ({"ErrorType": "replicas+as"}, [1, 1.1, 1.1, 1.0, 1.3], [1.1, 1.0, 1.3]),
    ],
)
def test_bands_follow_lhapdfs_formulae(tmp_path, keys, factors, band):
    path, x, q = made(tmp_path, factors, **keys), [1e-3, 0.1, 0.3], [2, 50]
    ensemble, one = ed.evolve_set(path, x, q), ed.evolve(ed.Input.from_lhapdf(path), THEORY, x, q)
    assert ensemble.members["g"] == pytest.approx(np.multiply.outer(factors, one["g"]))
    for part, factor in zip((ensemble.central, ensemble.lower, ensemble.upper), band, strict=True):
        assert part["uv"] == pytest.approx(factor * one["uv"])


def test_a_folder_that_lacks_members_says_so_and_keeps_pairs_together(tmp_path):
    path = made(tmp_path, [1, 5, None, 1.1, 0.8, None, None], ErrorType="hessian")
    ensemble, texts = said(lambda: ed.evolve_set(path, 0.1, 10))
    assert texts == ["Made lacks members: the band rests on 3 of its 7, and is too narrow."]
    assert ensemble.numbers == (0, 1, 3, 4)
    assert ensemble.upper["g"] == pytest.approx(1.1 * ensemble.central["g"])


def test_a_member_has_its_own_coupling_unless_a_theory_is_given(tmp_path):
    heads = {1: "AlphaS_MZ: 0.116\n", 2: "AlphaS_MZ: 0.120\n"}
    folder = made(tmp_path, [1, 1, 1], heads=heads, ErrorType="hessian+as")
    path = tmp_path / "Made.tar.gz"
    path.write_bytes(sets.packed({p.name: p.read_bytes() for p in sorted(folder.iterdir())[::-1]}))
    expected = ed.evolve(ed.Input.from_lhapdf(path), replace(THEORY, alpha_s=0.12), 1e-3, 50)["g"]
    assert ed.evolve_set(path, 1e-3, 50).upper["g"] == pytest.approx(expected)
    assert not np.ptp(ed.evolve_set(path, 1e-3, 50, theory=THEORY).members["g"])


def test_long_work_draws_a_bar_on_a_terminal_only(tmp_path, capsys, monkeypatch):
    path = made(tmp_path, [1, 1.1, 0.9])
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    ed.evolve_set(path, 0.1, 10)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    ed.evolve_set(path, 0.1, 10)
    assert "Reading [##########" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"theory": replace(THEORY, masses=(2.7, 4.75, math.inf))}, "shifted thresholds"),
        ({"NumFlavors": 4}, "another nf"),
        ({"theory": replace(THEORY, order="LO")}, "another order, LO"),
        ({"change": lambda n, y: y * (1 + 2e-5 / (X[:, None] + 1e-4) * np.log(Q))}, "at x = 1e-05"),
        ({"change": lambda n, y: -y / np.log(Q) if n == "d" else y}, "polarised"),
        ({"SetType": "fragfn"}, "misses its own grid"),
        ({"AlphaS_Qs": [2, 91.1876], "AlphaS_Vals": [0.33, 0.118]}, "α_s is 0.33 at 2 GeV"),
        ({"AlphaS_Qs": [2, 91.1876], "AlphaS_Vals": [0.118]}, "AlphaS_MZ is used"),
        ({"AlphaS_Type": "ode", "AlphaS_NumFlavors": 6}, "up to 6 flavours"),
    ],
)
@pytest.mark.slow
def test_a_real_mismatch_gives_one_warning_with_its_cause(tmp_path, options, words):
    path = made(tmp_path, **options)
    (text,) = said(lambda: ed.Theory.from_lhapdf(path))[1]
    assert words in text
    assert words in " ".join(said(lambda: used(path))[0].cautions)


@pytest.mark.parametrize(
    "options",
    [
        {"theory": replace(THEORY, solution="truncated")},
        {"change": lambda n, y: y + 2e-9 * np.sin(400 * X[:, None])},
        {"change": lambda n, y: y + 2e-4 * np.sin(400 * X[:, None]) * (n == "b")},
        {"NumFlavors": None},
        {"NumFlavors": None, "FlavorScheme": "fixed", "theory": replace(THEORY, nf=4, masses=None)},
        {"x": np.append(X[:-1], [0.999, 1.006, 1.013])},
    ],
    ids=[
        "another solution",
        "noise",
        "frozen noise",
        "no NumFlavors",
        "columns of zeros",
        "knots above 1",
    ],
)
def test_an_ordinary_set_gives_no_warning(tmp_path, options):
    table, texts = said(lambda: used(made(tmp_path, **options)))
    expected = ed.evolve(LES_HOUCHES, options.get("theory", THEORY), 0.1, 10)
    assert texts == []
    assert table["g"] == pytest.approx(expected["g"], rel=1e-2)


def test_another_kind_warns_with_the_users_own_theory_and_through_a_card(tmp_path):
    source = ed.Input.from_lhapdf(made(tmp_path, SetType="fragfn"))
    ed.write_card(tmp_path / "card.toml", source, THEORY)
    with pytest.warns(ed.AccuracyWarning, match="time-like"):
        ed.evolve(*ed.read_card(tmp_path / "card.toml"), 0.1, 10)


@pytest.mark.parametrize(
    ("keys", "q", "expected"),
    [
        ({"AlphaS_Type": "ode", "AlphaS_MassReference": 10, "AlphaS_Reference": 0.2}, 10, 0.2),
        ({"AlphaS_Qs": [10, 80], "AlphaS_Vals": [0.2, 0.13]}, 80, 0.13),
        # LHAPDF 6.5.3 gives this value, by its one-loop formula.
        ({"AlphaS_OrderQCD": 1, "AlphaS_Lambda5": 0.226, "AlphaS_MZ": None}, 91.1876, 0.136588),
        (
            {"AlphaS_OrderQCD": 2, "AlphaS_Lambda4": 0.326, "AlphaS_Lambda5": 0.226},
            10,
            ed.Theory.from_lambda(0.226, nf=5).alpha_s_at(10).item(),
        ),
    ],
)
def test_the_coupling_is_read_as_lhapdf_reads_it(tmp_path, keys, q, expected):
    theory = read_set(made(tmp_path, **keys)).bare_theory()
    assert theory.alpha_s_at(q) == pytest.approx(expected, rel=1e-5)


def test_lhapath_a_members_number_and_lhapdf_conf(tmp_path, monkeypatch):
    path = made(tmp_path, [1, 2], MCharm=None, MBottom=None)
    assert read_set(path).bare_theory().masses == (1.29, 4.19, math.inf)
    (tmp_path / "lhapdf.conf").write_text("MCharm: 1.5\nMBottom: 4.75\n")
    monkeypatch.setenv("LHAPATH", str(tmp_path))
    assert ed.Theory.from_lhapdf("Made") == THEORY
    assert ed.Input.from_lhapdf("Made/1") == ed.Input.from_lhapdf(path, member=1)
    assert ed.Input.from_lhapdf("Made/1") != ed.Input.from_lhapdf(path)
    with pytest.raises(ValueError, match="names member 1, but member = 2"):
        ed.Input.from_lhapdf("Made/1", member=2)


def test_the_commands_take_a_set(tmp_path, capsys):
    path = made(tmp_path, [1, 2])
    assert main(shlex.split(f"table {path}/1 --q0 3 --x 1d-1,.2 --q 10 --flavours gluon -2,1")) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[3].split()[3:] == ["g", "ubar", "d"]
    assert float(lines[4].split()[3]) == pytest.approx(2 * used(path)["g"].item(), rel=1e-4)
    assert main(shlex.split(f"check {path} --member 1 --distribution 21 --nodes 16")) == 0
    assert "The grid itself gives" in capsys.readouterr().out


def test_export_evolves_all_members_again(tmp_path, capsys):
    keys = {"ErrorType": "hessian+as", "ErrorConfLevel": 90, "Particle": -2212, "Authors": "'É: x'"}
    heads = {3: "AlphaS_MZ: 0.116\n", 4: "AlphaS_MZ: 0.120\n"}
    path, out = made(tmp_path, [1, 1.1, 0.8, 1, 1], heads=heads, **keys), tmp_path / "Again"
    out.mkdir()
    (out / ".DS_Store").touch()
    options = "--order nnlo --alpha-s 0.1 --q-max 4 --x-min 1d-4 --x-max 0.9 --x-knots 70"
    assert main(shlex.split(f"export {path} {out} {options}")) == 0
    assert capsys.readouterr().err == ""
    assert not any(b"\r" in each.read_bytes() for each in out.iterdir())
    info = yaml.safe_load((out / "Again.info").read_text())
    assert (info["Particle"], info["ErrorType"], info["ErrorConfLevel"]) == (
        -2212,
        "hessian+as",
        90,
    )
    assert (info["NumMembers"], info["XMin"], info["XMax"]) == (5, 1e-4, 0.9)
    assert "the set Made" in info["SetDesc"]
    assert info["Authors"].startswith("É: x")
    assert ed.Theory.from_lhapdf(out, 4).alpha_s == pytest.approx(0.1 * 0.120 / 0.118)
    source, theory = ed.Input.from_lhapdf(out, 4, 2), replace(THEORY, order="NNLO", alpha_s=0.1)
    x = source.grid.x[:-1]
    expected = ed.evolve(ed.Input.from_lhapdf(path, member=2), theory, x, 4)["g"][:, 0]
    assert x.size == 70
    assert source.xf("g", x) == pytest.approx(expected, rel=1e-6)


@sets.needs_published
@pytest.mark.parametrize(
    ("name", "words"),
    [
        *((name, None) for name in ("CT18NNLO", "JAM21PDF_proton_nlo", "NNPDF31_nnlo_as_0118")),
        *((name, None) for name in ("myMSTW2008nlo90cl", "xfitter-FFNS4")),
        ("xfitter-FONLL", "shifted thresholds"),
        ("JAM17_FF_pion_nlo", "time-like"),
        ("JAMpol25-PPDF_proton_nlo", "polarised"),
    ],
)
@pytest.mark.slow_after(2)
def test_published_sets_warn_only_when_they_should(name, words):
    table, texts = said(lambda: used(sets.PUBLISHED / name))
    assert words in table.cautions[0] if words else not texts
