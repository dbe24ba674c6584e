"""No dead ends: what cannot work is disabled, and what is refused anyway can be mended."""

import random
import re
from urllib.parse import parse_qsl

import panel as pn
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.controls.labels import option_label
from evoldash.app.controls.restricted import Menu
from evoldash.app.refusals.wording import in_page_words
from evoldash.app.view import Shown, View
from evoldash.app.views import VIEW_CLASSES as VIEWS
from evoldash.cautions import advice
from evoldash.models.history import History
from evoldash.models.link import NAMES, from_query, to_query
from evoldash.models.settings import HANDED_OVER

from .wandering import PYTHON, random_link, random_value

GRID = ed.Input.from_function({"g": lambda x: x**0.5 * (1 - x) ** 5}, 2, x_min=1e-3)


@pytest.fixture
def undrawn(monkeypatch):
    """Rendering a view's charts takes far longer than computing them."""
    monkeypatch.setattr(View, "_draw", lambda *_: None)


def linked(query):
    return from_query(dict(parse_qsl(query, keep_blank_values=True)))[0]


def unfolded(settings):
    page = app.Dashboard(settings)
    for fold in page.__panel__().select(pn.Card):
        fold.collapsed = False
    return page


def mend_button(view):
    offer = view._mender.__panel__()
    assert offer.visible, (to_query(view.settings), view.notices.texts)
    return offer[0]


def check_no_dead_end(view, opened):
    """`opened` gives the view that is open. True if a mend was needed; it is then undone."""
    s = view.settings
    assert not [text for text in view.notices.texts if PYTHON.search(text)], to_query(s)
    if view.shown.charts or not view.figures:
        assert not view._mender.__panel__().visible
        return False
    assert view.notices.texts or view._headline.object
    before, history, button = s.state(), History(s), mend_button(view)
    watcher = s.param.watch(lambda *_: history.record(), list(before), precedence=3)
    assert not PYTHON.search(button.label)
    button.clicks += 1
    assert opened().shown.charts, (before, button.label)
    history.undo()
    assert (s.state(), history.can_undo) == (before, False)
    s.param.unwatch(watcher)
    return True


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("key", [key for key, kind in VIEWS.items() if kind.captions])
@pytest.mark.slow_after(1)
def test_a_random_link_shows_plots_or_a_button_that_brings_them(key):
    rng, mended = random.Random(key), 0
    for _ in range(10):
        settings = from_query(random_link(rng, [key]))[0]
        view = VIEWS[key](settings)

        def opened(view=view, s=settings):
            return view if s.view == key else VIEWS[s.view](s.trial())

        mended += check_no_dead_end(view, opened)
    assert mended or key == "input"


def walk(page, rng, steps):
    """Over the tabs, the menus' enabled options and the boxes. Counts the mends."""
    s, mended = page.settings, 0
    widgets = page._controls.__panel__().select(pn.widgets.Widget)
    menus = [each for each in widgets if isinstance(each, pn.widgets.Select) and each.options]
    named = {each.css_classes[0][4:]: each for each in widgets if each.css_classes}
    boxes = {n: w for n, w in named.items() if isinstance(w, pn.widgets.TextInput) and n in s.param}
    menus = [each for each in menus if each.css_classes[0][4:] in s.param]
    for _ in range(steps):
        move = rng.random()
        if move < 0.2:
            page._act("view", rng.choice(list(VIEWS)))
        elif move < 0.7:
            menu = rng.choice([each for each in menus if not each.disabled])
            menu.value = rng.choice([v for v in menu.values if v not in menu.disabled_options])
        elif move < 0.95:
            name = rng.choice([name for name, box in boxes.items() if not box.disabled])
            boxes[name].value = random_value(name, rng)
        else:
            page._act("undo", None)
        if check_no_dead_end(page.view, lambda: page.view):
            mended += 1
            if rng.random() < 0.7:
                mend_button(page.view).clicks += 1
    return mended


@pytest.mark.usefixtures("undrawn")
@pytest.mark.slow
def test_a_random_walk_over_the_controls_meets_no_dead_end(caplog):
    assert walk(unfolded(app.Settings()), random.Random(2), 70)
    assert [record for record in caplog.records if record.levelname == "ERROR"] == []


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize(
    ("query", "why", "label"),
    [
        ("view=observables&input=pion", "for Kind “time-like”", "Set Input to toy"),
        ("mu_r_ratio=2&order=LO", "μR / μF = 2 has no meaning with Order “LO”", "Set μR / μF to 1"),
        ("view=crossing&q=0.1", "Landau pole", "Set Q to 10 GeV"),
        ("view=map&distribution=t", "not active", "Set Flavour to uv"),
        ("view=map&rule=jam&distribution=b", "not active", "Set Flavour to uv"),
        ("view=input&nf=variable&mb=1", "mc = 1.41421, mb = 1.0 and", "Set mb to 4.5 GeV"),
        ("view=crossing&input=hard-and-steep&nf=3", "holds the c quark", "Set Flavours nf to 4"),
        ("view=variants&terms=g:2:0.1:4&q0=2", "uv is zero", "Set Flavour to g"),
        (
            "view=crossing&order=NNLO&terms=u:1:0.5:3,b:0.1:0.5:6&q0=5",
            "holds the b quark",
            "Set Flavours nf to 5",
        ),
        ("rule=file", "file with the rule", "Go back to the contours"),
        ("rule=ray&ray_angle=180", "Angle = 180", "Set Angle to 135°"),
        ("view=crossing&q=0.1&input=pion", "Landau|Kind", "Set Input to toy, and Q to 10 GeV"),
        ("view=lhapdf", "^$", "See the input in Distributions"),
    ],
)
def test_a_refusal_names_its_cause_and_the_least_change(query, why, label):
    settings = linked(query)
    view = VIEWS[settings.view](settings)
    assert re.search(why, " ".join(view.notices.texts))
    assert mend_button(view).label == label
    with pytest.raises(ed.InputError):
        view.plot(next(iter(view.figures)))


@pytest.mark.usefixtures("undrawn")
def test_a_mend_goes_back_to_the_last_value_that_worked():
    view = app.CrossingView(app.Settings(q=55.0))
    view.settings.q = -3.0
    assert mend_button(view).label == "Set Q to 55 GeV"


@pytest.mark.usefixtures("undrawn")
def test_a_mend_keeps_a_set_and_does_not_pass_it_off_as_another_kind():
    settings = app.Settings(view="crossing")
    theory = ed.Theory("LO", alpha_s=0.3, kind="time-like")
    settings.use(GRID, theory, name="<b>Mine</b>")
    view = app.CrossingView(settings)
    assert "“&lt;b&gt;Mine&lt;/b&gt;”" in view._mender.__panel__()[1].object
    mend_button(view).clicks += 1
    assert (settings.input, bool(view.shown.charts)) == ("toy", True)
    settings.input = "custom"
    assert (settings.source(), settings.theory()) == (GRID, theory)


@pytest.mark.usefixtures("undrawn")
def test_a_mend_keeps_bad_terms_for_their_author_to_correct():
    view = app.InputEditor(linked("terms=g:1:-2:5,u:1:0.5:3"))
    mend_button(view).clicks += 1
    assert view.shown.charts
    view.settings.input = "custom"
    assert view.settings.terms == [("g", 1, -2, 5), ("u", 1, 0.5, 3)]


@pytest.mark.usefixtures("undrawn")
def test_a_new_view_is_mended_with_no_rule_of_its_own():
    class Picky(app.CrossingView):
        def _compute(self, s) -> Shown:
            if s.order != "LO":
                raise ed.InputError(f"This needs order='LO', not order={s.order!r}.")
            if s.q < 15:
                raise ed.InputError(f"q = {s.q:g} is too low.")
            return super()._compute(s)

    view = Picky(app.Settings(s_min=3.0))
    assert view.notices.texts == ["This needs Order “LO”, not Order “NLO”."]
    assert mend_button(view).label == "Set Order to LO, and Q to 20 GeV"


@pytest.mark.parametrize(
    ("engine", "page"),
    [
        (
            f"It is off: {advice((('order', 'NLO'), ('nf', 4)))}.",
            "It is off: use Order “NLO”, nf = 4.",
        ),
        (advice((("matching_ratios", (2.0, 1.5, 1.0)),)), "use μ/m = (2.0, 1.5, 1.0)"),
        ("start from q0 = 1.3 (--q0 1.3)", "start from Q0 = 1.3"),
        ("Unknown coupling 'a'. Did you mean 'alpha_s'? Allowed: lambda_qcd, alpha_s.", None),
        ("It was read from “q_ref=2 q0.csv”.", None),
        ("NNPDF31_nnlo_as_0118/q0 has an order, a kind and q + q̄.", None),
    ],
)
def test_wording_changes_arguments_and_nothing_else(engine, page):
    assert in_page_words(engine) == (page or engine)


def disabled(page):
    controls = page._controls._availability.controls.items()
    menus = {name: control for name, control in controls if isinstance(control, Menu)}
    return {
        (name, value): why for name, menu in menus.items() for value, why in menu.reasons.items()
    }


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize(
    "query",
    [
        "mu_r_ratio=2&distribution=c&quantity=A&contours=textbook",
        "view=observables&input=hard-and-steep",
        "view=crossing&order=NNLO&nf=variable&lambda_qcd=0.7",
        "view=map&input=polarised&quantity=xg1",
    ],
)
def test_every_disabled_option_is_one_that_the_view_refuses(query):
    page = unfolded(linked(query))
    found = disabled(page)
    assert page.view.shown.charts
    assert len(found) > 2
    for (name, value), why in found.items():
        assert why
        assert not PYTHON.search(why)
        menu = page._controls._availability.controls[name].widget
        assert f"{option_label(name, value)} — {why}" in menu.disabled_options
        if value != "other" and (name in page.view.uses or name == "variant"):
            with pytest.raises(ed.InputError):
                page.view.try_out(page.settings.trial({name: value}))


@pytest.mark.usefixtures("undrawn")
def test_disabling_follows_the_settings_and_locks_nobody_in():
    page = unfolded(app.Settings(view="crossing", order="LO"))
    s, controls = page.settings, page._controls._availability.controls
    assert "no meaning with Order “LO”" in controls["mu_r_ratio"].layout[1].object
    assert disabled(page)["input", "pion"].endswith("not available for Kind “time-like”")
    s.param.update(mu_r_ratio=2.0, input="pion")  # as a link would
    assert (controls["mu_r_ratio"].widget.disabled, controls["input"].widget.value) == (
        False,
        "pion (fragmentation)",
    )
    assert not disabled(page).keys() & {("order", "NLO"), ("input", "toy")}


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize(
    ("name", "label"), [("Mine", "Mine"), ("les-houches", "les-houches (loaded)")]
)
def test_the_input_menu_has_a_set_under_its_name(name, label):
    settings = app.Settings()
    menu = app.Controls(settings)._inputs.widget
    settings.use(GRID, name=name)
    assert menu.value == label
    menu.value = "les-houches"
    menu.value = label
    assert settings.source() == GRID


@pytest.mark.usefixtures("undrawn")
def test_reset_clears_every_setting_and_undo_brings_the_work_back():
    rng, page = random.Random(0), unfolded(app.Settings(view="table"))
    s = page.settings
    s.follow(from_query(random_link(rng, ["table"], range(30, 40)))[0])
    s.param.update(rule="ray", pinned=True, locked=True, knobs={"poles": {"x": 0.1}})
    s.param.update({name: object() for name in HANDED_OVER if name != "adopted"})
    page._controls.show_only(NAMES)
    page._controls._rule._boxes["ray_edges"].value = "nonsense"
    page.view._complaints.show("That is not a number.")
    before = s.state()
    page._act("reset", None)
    kept = {"name", "view", "theme", "mode", "resets"}
    fresh = app.Settings()
    assert {n for n in s.param if getattr(s, n) != getattr(fresh, n)} - kept == set()
    assert page._controls._rule._boxes["ray_edges"].value == "0, 0.5, 1, 2, 4, 8, 16, 32"
    assert page._controls._rule.notices.texts == page.view._complaints.texts == []
    page._act("undo", None)
    assert s.state() == before
