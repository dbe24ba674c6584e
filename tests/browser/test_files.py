import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import evoldash as ed
from evoldash.formats.card import card_text, parse_card

from .. import sets
from ..app.uploads import files_of, named_set
from ..formats.test_whole_sets import THEORY
from ..support import LES_HOUCHES, MASSES, PAPER, ROOT, TOY


def upload(visitor, contents, which=0):
    files = [{"name": n, "mimeType": "text/plain", "buffer": data} for n, data in contents.items()]
    visitor.page.locator("label.upload input").nth(which).set_input_files(files)


def test_a_card_is_saved_and_loaded(visitor):
    visitor.open("?view=input")
    assert parse_card(visitor.download("Save card"), "saved") == (TOY, PAPER)
    theory = ed.Theory("NNLO", masses=MASSES)
    text = card_text(LES_HOUCHES, theory)
    upload(visitor, {"typo.toml": text.replace("alpha_s", "alphas").encode()})
    visitor.sees("Did you mean 'alpha_s'")
    upload(visitor, {"huge.toml": b" " * 1_000_001})
    visitor.sees("larger than the limit of 1 MB")
    upload(visitor, {"mine.toml": text.encode("utf-16")})
    visitor.page.wait_for_url("**5.1072**")
    visitor.go("Contour lab")
    visitor.unfold_details()
    visitor.sees(f"Converged: {ed.evolve(LES_HOUCHES, theory, 1e-3, 10, 1e-9)['uv'].item():.8g}")


def test_a_set_is_uploaded_compared_studied_and_linked(visitor, tmp_path):
    theory = ed.Theory(masses=MASSES)
    folder = ed.write_lhapdf(tmp_path / "Small", LES_HOUCHES, theory, q_max=200)
    contents = {path.name: path.read_bytes() for path in folder.iterdir()}
    contents["Small.info"] = contents["Small.info"].replace(b"Evolved", b"<img src=x onerror=f()>")
    visitor.open("?view=lhapdf&q=100")
    upload(visitor, {"Broken.tar.gz": sets.packed(contents)[:5000]})
    visitor.sees("Broken.tar.gz: not a whole")
    upload(visitor, {"Small.tar.gz": sets.packed(contents)})
    visitor.sees("Small: <img src=x onerror=f()> from Q0")
    for figure in ("fit", "grid"):
        x, difference = visitor.series(figure, "lines", "g")
        assert x.size > 100
        assert difference[x < 0.5].max() < 1e-3

    visitor.unfold("Export")
    visitor.click("Show the Python")
    command = [sys.executable, "-c", visitor.page.locator("pre.code").inner_text()]
    assert subprocess.check_output(command, cwd=tmp_path).startswith(b"[[")

    visitor.go("Contour lab")
    visitor.page.wait_for_url(lambda url: "terms=" in url and "view=" not in url)
    visitor.page.reload()
    visitor.sees("nodes give")
    visitor.page.get_by_text("not the original grid").wait_for(state="hidden")
    shown = visitor.page.locator(".unfolded").text_content().split(" ±")[0].split()[-1]
    assert float(shown) == pytest.approx(
        ed.evolve(LES_HOUCHES, theory, 1e-3, 100)["uv"].item(), 1e-3
    )

    visitor.page.evaluate("sessionStorage.clear()")
    visitor.page.reload()
    visitor.sees("nodes give")
    visitor.unfold("Export")
    assert b"not the original grid" in visitor.download("Data (CSV)")


def test_a_zipped_set_is_mended_and_outlives_reset_and_reload(visitor, tmp_path):
    theory = replace(THEORY, kind="polarised")
    archive = shutil.make_archive(
        tmp_path / "Set", "zip", named_set(tmp_path, "One", theory=theory)
    )
    visitor.open("?view=lhapdf")
    upload(visitor, {"One.zip": Path(archive).read_bytes()})
    visitor.click("Evolve it as polarised")
    visitor.page.wait_for_url("**kind=polarised**")
    visitor.series("band", "marks", "One, published grid: Δg")
    visitor.click("Reset")
    visitor.page.wait_for_url(lambda url: "terms=" not in url)
    visitor.page.reload()
    visitor.go("Input")
    visitor.choose("input", "One")
    visitor.sees("This input is a grid")
    card = parse_card(visitor.download("Save card"), "saved")
    assert card == (ed.Input.from_lhapdf(tmp_path / "One", 2.5), theory)


def test_loose_files_and_a_missing_member(visitor):
    visitor.open("?view=lhapdf")
    upload(visitor, sets.files(encoding="latin-1"))
    visitor.sees("Small: A small set")
    visitor.type("member", 2)
    visitor.sees("member 2 is missing")
    visitor.sees("Small: A small set")


def test_bands_a_second_set_and_the_fit_in_the_lab(visitor, tmp_path):
    def files(name, factors):
        return files_of(named_set(tmp_path, name, factors=factors, ErrorType="symmhessian"))

    visitor.open("?view=lhapdf&distribution=g")
    upload(visitor, files("One", [1, 1.1, None]))
    visitor.sees("the band rests on 2 of its 3")
    upload(visitor, files("Two", [1.2, 1.25]), which=1)
    assert visitor.series("ratio", "lines", "Two")[1] == pytest.approx(1.2, rel=1e-2)
    visitor.go("Distributions")
    visitor.series("flavours", "lines", "Two")
    edges = visitor.page.evaluate("[...plotted('ratio', 'patches').ys[0][0][0]]")
    assert (min(edges), max(edges)) == pytest.approx((0.9, 1.1))
    visitor.go("Contour lab")
    visitor.unfold_details()
    visitor.sees("this is a fit to the grid")
    visitor.series("plane", "marks", "pole of the fit")


def test_a_table_is_overlaid_exported_and_cleared(visitor):
    reference = ROOT / "tests" / "reference" / "toy_nlo_truncated_lambda.csv"
    spreadsheet = reference.read_text().replace(",", ";").replace(".", ",").encode("utf-16")
    visitor.open("?view=distributions")
    upload(visitor, {"bad.csv": b"x,Q,g\n0.1,10,<b>one</b>\n"})
    visitor.sees("bad.csv, line 2: g = '<b>one</b>' is not a number")
    upload(visitor, {"<i>mine.csv": spreadsheet})
    visitor.sees("<i>mine.csv, read as x·f, differs from ours")
    assert abs(visitor.series("overlay", "marks", "g")[1]).max() < 1e-7
    visitor.choose("table_point", "100")

    def on_the_curve():
        x, y = visitor.series("flavours", "marks", "<i>mine.csv: g")
        assert y == pytest.approx(ed.evolve(TOY, PAPER, x, 100)["g"][:, 0], rel=1e-5)

    visitor.eventually(on_the_curve)
    visitor.unfold("Export")
    for name in ("Data (CSV)", "Image (SVG)", "Save as a page"):
        assert "differs from ours" in visitor.download(name).decode()
    visitor.click("Reset")
    visitor.page.locator(".figure-overlay").wait_for(state="hidden")
    visitor.page.keyboard.press("Control+z")
    visitor.sees("differs from ours")


def test_a_long_term_is_rounded_to_fit_a_phone_and_edited_whole(visitor):
    visitor.page.set_viewport_size({"width": 390, "height": 844})
    visitor.open("?view=input&terms=g:-1.234567891e-7:0.5:5")
    field = visitor.page.get_by_label("A of term 1", exact=True)

    def fits():
        assert field.evaluate("each => each.scrollWidth <= each.clientWidth")
        assert float(field.input_value()) == pytest.approx(-1.2346e-7, rel=1e-2)

    visitor.eventually(fits)
    field.focus()
    assert field.input_value() == "-1.234567891e-07"
    field.blur()
    fits()
    field.fill("2")
    field.press("Enter")
    visitor.page.wait_for_url("**terms=g:2:0.5:5*")
