"""The ranges that are typed for a plot's axes."""

import holoviews as hv
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.parts.ranges import Ends, ends_from, with_ends
from evoldash.plots.chart import Axis

LINEAR, LOG = Axis("y", -1, 3), Axis("x", 1e-4, 1, log=True)
EMPTY = ("", " ")


@pytest.mark.parametrize(
    ("axis", "texts", "cause"),
    [
        (LINEAR, ("2", "1"), "y: the range is reversed, as 2 is above 1"),
        (LINEAR, ("1", "1.0"), "the ends are equal"),
        (LINEAR, ("0", "0"), "the ends are equal"),
        (LINEAR, ("", "nan"), "'nan' is not a number"),
        (LINEAR, ("-inf", ""), "'-inf' is not a number"),
        (LINEAR, ("0", "1e200"), "cannot be drawn"),
        (LOG, ("0", "1"), "x: a log axis cannot reach 0"),
        (LOG, ("", "-2"), "a log axis cannot reach -2"),
    ],
)
def test_a_bad_range_is_refused_by_cause(axis, texts, cause):
    with pytest.raises(ed.InputError, match=cause):
        ends_from(axis, texts)


@pytest.mark.parametrize(
    ("axis", "ends", "window"),
    [
        (LINEAR, Ends(0, None), (0, 3)),
        (LINEAR, Ends(5, None), (5, 9)),
        (LINEAR, Ends(None, -1), (-5, -1)),
        (LOG, Ends(None, 1e-5), (1e-9, 1e-5)),
        (LOG, Ends(-1, 0.5), (1e-4, 0.5)),
    ],
)
def test_an_end_that_is_not_typed_gives_way(axis, ends, window):
    found = with_ends(axis, ends)
    assert (found.low, found.high) == pytest.approx(window)


def test_a_range_stays_with_its_axis_until_it_is_cleared():
    view = app.DistributionsView(app.Settings(y_scale="linear"))
    settings, figure = view.settings, view.figures["flavours"]
    usual = figure.chart
    figure.ranges.take({"x": ("1e-8", "0.5"), "y": ("-1", "2")})
    with pytest.raises(ed.InputError):
        figure.ranges.take({"x": ("0.1", "0.2"), "y": ("3", "2")})
    settings.q = 50.0
    drawn = hv.render(view.plot("flavours"))
    assert (drawn.x_range.start, drawn.y_range.end) == (1e-8, 2)
    assert figure.chart.guides[0].x[0] == 1e-8
    settings.against = "q"
    assert (figure.chart.x.low, figure.chart.y.high) == (2, 2)
    settings.param.update(against="x", q=10.0)
    assert figure.chart.x.high == 0.5
    settings.locked = True
    figure.ranges.take({"x": EMPTY, "y": EMPTY})
    assert (figure.chart.x, figure.chart.y) == (usual.x, usual.y)

    figure.ranges.take({"x": ("0.1", ""), "y": EMPTY})
    view.active = False
    settings.reset()
    view.active = True
    assert figure.chart.x == usual.x
