import re

import numpy as np
import pytest

import evoldash as ed

from ..support import PAPER, TOY


def test_x_moves_the_saddle_the_nodes_and_the_errors(visitor):
    visitor.open().type("x", 0.1)
    visitor.sees("0.47266")

    def check():
        assert visitor.series("plane", "marks", "c0")[0] == pytest.approx([1.3636], abs=1e-4)
        real, t = visitor.series("plane", "marks", "Kosower parabola: node")
        assert real == pytest.approx(1.3636 - 0.64809 / 2 * t**2, abs=2e-4)
        errors = visitor.series("convergence", "lines", "Kosower")[1]
        assert errors[[0, 1, 3]] == pytest.approx([3.8e-3, 5.2e-4, 7.4e-7], rel=0.05)
        t, shape = visitor.series("integrand", "lines", "Kosower")
        assert shape[t < 1] == pytest.approx(np.exp(-((t[t < 1] / 1.04894) ** 2)), abs=0.1)

    visitor.eventually(check)


def test_the_window_follows_the_saddle(visitor):
    visitor.open().type("x", 0.9)
    visitor.sees("x = 0.9,")

    def check():
        low, high = visitor.window("plane")
        assert low < visitor.series("plane", "marks", "c0")[0, 0] < high
        assert high > 40

    visitor.eventually(check)


def test_the_node_slider_changes_the_rule(visitor):
    visitor.open().page.locator(".slide-nodes input").press("ArrowLeft")
    visitor.sees("3 nodes give")

    def check():
        assert visitor.series("plane", "marks", "Kosower parabola: node").shape == (2, 3)

    visitor.eventually(check)


def test_a_bad_setting_is_explained_and_the_page_goes_on(visitor):
    visitor.open().type("q", 0.1)
    visitor.sees("Landau pole")
    visitor.page.locator(".figure-plane canvas").first.wait_for(state="hidden")
    visitor.type("q", "<b>ten</b>")
    visitor.sees("'<b>ten</b>' is not a number")
    visitor.type("q", 10)
    visitor.choose("distribution", "g (gluon)")
    visitor.sees("21.1125")
    visitor.page.locator(".figure-plane canvas").first.wait_for()


def test_variants_and_the_papers_table(visitor):
    visitor.open().go("Variants")
    visitor.choose("distribution", "g (gluon)")
    visitor.type("q", 100)

    def check():
        for name in ("truncated", "x-space"):
            x, y = visitor.series("differences", "lines", name)
            own, exact = (ed.evolve(TOY, PAPER.variant(n), x, 100)["g"] for n in (name, "exact"))
            assert exact[:, 0] + y / x == pytest.approx(own[:, 0], rel=1e-5)
            q, ratio = visitor.series("growth", "lines", name)
            own, exact = (ed.evolve(TOY, PAPER.variant(n), 1e-3, q)["g"] for n in (name, "exact"))
            assert ratio == pytest.approx((own / exact)[0], rel=1e-5)

    visitor.eventually(check)

    def ratios():
        x, ratio = visitor.series("ratios", "lines", "NNLO")
        nnlo, nlo = (ed.Theory(order, alpha_s=PAPER.alpha_s, q_ref=2) for order in ("NNLO", "NLO"))
        expected = ed.evolve(TOY, nnlo, x, 100)["g"] / ed.evolve(TOY, nlo, x, 100)["g"]
        assert ratio == pytest.approx(expected[:, 0], rel=1e-4)

    visitor.eventually(ratios)
    visitor.go("Paper's table")
    visitor.sees("32 of 32 values agree")
    visitor.go("Contour lab")
    visitor.sees(re.compile("x·g = .* at x = 0.001, Q = 100 GeV"))


def test_steps_and_crossing(visitor):
    visitor.open().choose("distribution", "g (gluon)")
    visitor.go("Steps")

    def steps():
        n, errors = visitor.series("operators", "lines", "first-order (8.21)")
        theory = PAPER.variant("exact")
        chained = ed.evolve(TOY, theory, 1e-3, 10, 1e-8, steps=ed.Steps("first-order", int(n[3])))[
            "g"
        ]
        expected = abs(chained / ed.evolve(TOY, theory, 1e-3, 10, 1e-8)["g"] - 1)
        assert errors[3] == pytest.approx(expected.item(), rel=1e-3)

    visitor.eventually(steps)

    visitor.go("Crossing")
    visitor.type("s_min", 0.05)

    def check():
        x, c = visitor.series("crossing", "lines", "x·C")
        assert c == pytest.approx(ed.crossing(TOY, PAPER, x, 10).c(0.05)["g"][:, 0])

    visitor.eventually(check)


def test_nnlo_and_back(visitor):
    visitor.open().unfold("Theory")
    visitor.unfold_details()
    visitor.choose("order", "NNLO")
    theory = ed.Theory("NNLO", "truncated", alpha_s=PAPER.alpha_s, q_ref=2)
    converged = f"Converged: {ed.evolve(TOY, theory, 1e-3, 10, 1e-9)['uv'].item():.8g}"
    visitor.sees(converged)
    visitor.choose("order", "NLO")
    visitor.sees("0.088077")
    visitor.open("?order=NNLO").unfold_details()
    visitor.sees(converged)


def test_observables_follow_the_energy_and_the_kind(visitor):
    visitor.open("?view=observables").sees("Quarks are massless here")
    visitor.type("sqrt_s", 7000)

    def check():
        mass, gg = visitor.series("luminosities", "lines", "gg")
        assert mass.max() < 7000
        assert gg == pytest.approx(ed.luminosities(TOY, PAPER, 7000, mass)["gg"], rel=1e-3)

    visitor.eventually(check)
    visitor.choose("input", "polarised (Δf)")
    visitor.page.wait_for_function("figure('ladder').title.text.startsWith('x·g1')")
    pion = visitor.page.locator(".set-input option:disabled", has_text="pion")
    pion.wait_for(state="attached")
    assert "F2 is not available for Kind “time-like”" in pion.text_content()


def test_a_refused_link_is_mended_by_a_button_and_undone(visitor):
    visitor.open("?view=observables&input=pion").sees("not available for Kind “time-like”")
    visitor.click("Set Input to toy")
    visitor.series("luminosities", "lines", "gg")
    visitor.page.get_by_role("button", name="Set Input to toy").wait_for(state="hidden")
    visitor.page.locator(".set-input option:disabled", has_text="pion").wait_for(state="attached")
    visitor.page.keyboard.press("Control+z")
    visitor.sees("not available for Kind “time-like”")
    assert visitor.page.locator(".set-input select").input_value() == "pion (fragmentation)"


def test_a_choice_that_cannot_work_is_disabled_with_its_reason(visitor):
    visitor.open().unfold("Theory")
    visitor.choose("nf", "5")
    visitor.choose("distribution", "b")
    visitor.page.locator(".set-nf option:disabled", has_text="4 — b is not active").wait_for(
        state="attached"
    )
    visitor.choose("order", "LO")
    visitor.page.locator(".set-mu_r_ratio input:disabled").wait_for()
    visitor.sees("no meaning with Order “LO”")


@pytest.mark.parametrize(("width", "has_causes"), [(390, False), (1366, True)])
def test_a_maps_words_fit_its_cells(visitor, width, has_causes):
    visitor.page.set_viewport_size({"width": width, "height": 844})
    visitor.open("?view=map&rule=gepard&order=LO").sees("misses 2e-4")
    measure = """() => {
        const map = figure("map"), texts = map.renderers.find(each => each.name === "texts")
        const pen = document.createElement("canvas").getContext("2d")
        pen.font = `${texts.glyph.text_font_size.value ?? texts.glyph.text_font_size} helvetica`
        const lines = texts.glyph.properties.text.array(texts.data_source)
            .flatMap(text => text.split("\\n"))
        const widest = Math.max(...lines.map(line => pen.measureText(line).width))
        return [widest / (map.inner_width / map.x_range.span), lines.includes("spacing")]
    }"""

    def check():
        share, names_causes = visitor.page.evaluate(measure)
        assert (0.3 < share < 0.95, names_causes) == (True, has_causes)

    visitor.eventually(check)


def test_the_papers_table_fits_a_phone(visitor):
    visitor.page.set_viewport_size({"width": 390, "height": 844})
    visitor.open("?view=table").sees("32 of 32 values agree")
    last = visitor.page.locator("table.paper td").last.bounding_box()
    assert 280 < last["x"] < last["x"] + last["width"] <= 390


def test_qed_is_turned_on_in_a_theory_that_is_taller_than_the_window(visitor):
    visitor.open("?view=distributions&nf=variable")
    visitor.unfold("Theory")
    visitor.choose("qed", "on")
    visitor.page.wait_for_url("**alpha_em=0.0075**")
    assert visitor.series("flavours", "lines", "γ")[1][0] > 0
    visitor.sees("not implemented with a matching scale")
    last = visitor.page.locator(".set-kind").bounding_box()
    assert (
        last["y"] < visitor.page.get_by_role("heading", name="Compare and play").bounding_box()["y"]
    )
