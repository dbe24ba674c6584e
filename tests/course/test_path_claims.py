"""From the landscape to the nodes: what the lessons say, at every stop."""

from functools import cache

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx
from scipy.integrate import cumulative_trapezoid, quad
from scipy.optimize import minimize_scalar
from scipy.special import beta, gamma, roots_hermite

from evoldash.course.lesson import PROTON, THEORY
from evoldash.course.pictures.things import NEGATIVE, POSITIVE
from evoldash.mellin.contours import laguerre_nodes
from evoldash.plots.contours.plane import hues
from evoldash.tables.distribution import Evolved
from evoldash.tables.evolve import evolve

from .made import answered, drawn, goals, lacking, lesson, numbers, right_guess, scenes

X, Q, POLE = 1e-3, 10.0, 0.5
MOMENTS = Evolved(PROTON, THEORY, "uv", Q)


def big_f(z):
    z = np.asarray(z, dtype=complex)
    return X ** (1 - z) * MOMENTS(z)


@cache
def true_value():
    return evolve(PROTON, THEORY, X, Q, rtol=1e-9)["uv"].item()


@cache
def by_formula():
    """The saddle, the width and the bend, from finite differences."""
    c = minimize_scalar(lambda c: big_f(c).real, bounds=(0.55, 1.2), options={"xatol": 1e-7}).x
    near = np.linspace(-0.02, 0.02, 9)
    f = Polynomial.fit(near, big_f(c + near).real, 6)
    f0, f2, f3 = (f.deriv(n)(0) for n in (0, 2, 3))
    return c, np.sqrt(2 * f0 / f2), -f3 / (3 * f2)


def integrand(c, b, t):
    return (big_f(c + 1j * t - b * t**2 / 2) * (1j - b * t) / (2j * np.pi)).real


def checked_integrand(scene, c, b):
    """Each plot along the path is what its title says."""
    real, t = drawn(scene, "the path")
    assert real == approx(c - b * t**2 / 2, abs=1e-3)
    heights = drawn(scene, "integrand")[1]
    assert heights == approx(integrand(c, b, t), abs=2e-4)
    assert drawn(scene, "adds")[1][1:-1] == approx(heights.clip(min=0))
    assert drawn(scene, "subtracts")[1][1:-1] == approx(heights.clip(max=0))
    titles = [chart.title for chart in scene.pictures]
    if "The phase of $F$" in titles:
        turn = np.exp(1j * np.radians(drawn(scene, "phase")[1]))
        assert turn == approx(np.exp(1j * np.angle(big_f(real + 1j * t))), abs=1e-5)
    if "The running sum" in titles:
        sums = drawn(scene, "the running sum")[1]
        assert sums - sums[0] == approx(cumulative_trapezoid(heights, t, initial=0), abs=5e-4)
        assert drawn(scene, "the true $x·f$")[1] == approx(true_value())
    return t, heights


def test_landscape_the_highest_point_sinks_to_the_saddle_and_then_rises():
    t, peaks = np.linspace(-3, 3, 61), {}
    for c, scene in scenes("landscape").items():
        sizes = abs(big_f(c + 1j * t))
        assert t[sizes.argmax()] == approx(0)
        peaks[c] = sizes.max()
        assert numbers(scene.reading) == approx([peaks[c]], abs=6e-4)
        _, along, up = np.transpose(scene.pictures[0].path)
        assert up == approx(np.tanh(abs(big_f(c + 1.2j * along)) / 4), abs=4e-3)
    lowest = min(peaks, key=peaks.get)
    assert right_guess("landscape") == "Sink, and then rise"
    assert ((np.diff([*peaks.values()]) > 0) == (np.array([*peaks])[:-1] >= lowest)).all()
    assert goals("landscape") == answered("landscape")[:1] == [lowest]
    assert lowest == approx(by_formula()[0], abs=0.005)


def test_landscape_yellow_is_positive_and_blue_negative():
    yellow, blue = hues(np.array([1, -1 + 0j])).round().astype(int)
    assert [f"#{bytes(rgb.tolist()).hex()}" for rgb in (yellow, blue)] == [POSITIVE, NEGATIVE]
    assert (yellow.argmin(), blue.argmax()) == (2, 2)


@pytest.mark.slow
def test_saddle_the_phase_turns_going_up_as_the_size_grows_going_right():
    for c, scene in scenes("saddle").items():
        checked_integrand(scene, c, 0)
        growth = np.degrees(np.diff(np.log(big_f([c - 1e-4, c + 1e-4]).real)).item() / 2e-4)
        assert numbers(scene.reading)[0] == round(growth / 10)
        t, degrees = drawn(scene, "the slope in the middle")
        assert degrees == approx(growth * t, abs=0.05)
        sides = "falls" in scene.lack, "rises" in scene.lack
        assert sides == (growth < -5, growth > 5)
    first, *_, last = (numbers(scene.reading)[0] for scene in scenes("saddle").values())
    assert first < -last < 0
    assert right_guess("saddle") == "Fall"
    assert goals("saddle") == answered("saddle")[:1] == goals("landscape")


def test_saddle_one_hump_lies_between_a_spike_and_waves():
    ripples, widths = {}, {}
    for c, scene in scenes("saddle").items():
        t, heights = drawn(scene, "integrand")
        ripples[c] = -heights.min() / heights.max()
        widths[c] = t[(t > 0) & (heights < heights.max() / 2)][0]
    (saddle,) = goals("saddle")
    assert ripples[saddle] < 0.15
    assert (np.diff([ripples[c] for c in ripples if c >= saddle]) > 0).all()
    assert max(ripples.values()) > 0.5
    assert widths[min(widths)] < widths[saddle] / 2


def test_bend_the_end_of_the_sum_stays_as_the_ripples_go():
    c, width, best = by_formula()
    assert right_guess("bend") == "It stays exactly"
    for b, scene in scenes("bend").items():
        _, heights = checked_integrand(scene, c, b)
        t = np.linspace(0, width, 40)
        stray = np.degrees(abs(np.angle(big_f(c + 1j * t - b * t**2 / 2)))).max()
        said, *ends = numbers(scene.reading)
        assert said == approx(stray, abs=0.06)
        assert ends == approx([true_value()] * 2, abs=6e-6)
        assert (not scene.lack) == (stray < 4)
        assert not scene.lack or ("more" in scene.lack) == (b < best)
        assert scene.lack or heights.min() > -0.002 * heights.max()  # "The ripples are gone"
    # "Yellow goes with the blue"
    straight, bent = (drawn(scenes("bend")[b], "adds")[1].sum() for b in (0, goals("bend")[0]))
    assert bent < straight


def test_bend_the_derivatives_give_the_bend_and_the_width():
    _, width, best = by_formula()
    said = answered("bend", 1)
    assert (said[1], said[3]) == (round(best, 2), round(width, 2))
    assert min(scenes("bend"), key=lambda b: abs(b - best)) in goals("bend")
    edges = drawn(scenes("bend")[0], "the hump's width")[0]
    assert np.nanmax(edges) == approx(width, rel=1e-3)


def test_residue_the_sum_stays_and_then_jumps_by_the_residue():
    # The input's leading term, N/(z − ½), times what evolution makes of it there.
    start, near = Evolved(PROTON, THEORY, "uv", PROTON.q0), POLE + 1e-7
    residue = X ** (1 - POLE) * 2 / beta(0.5, 4) * (MOMENTS(near) / start(near)).real
    assert answered("residue", 1)[-1] == approx(residue, abs=6e-6)
    assert right_guess("residue") == "It stays, and then jumps"
    for c, scene in scenes("residue").items():
        checked_integrand(scene, c, by_formula()[2])
        ends = [true_value() - residue * (c < POLE), true_value()]
        assert numbers(scene.reading) == approx(ends, abs=6e-6)
    assert lacking("residue", "still right") == [c for c in scenes("residue") if c > POLE]
    first = max(c for c in scenes("residue") if c < POLE)
    assert goals("residue") == answered("residue")[:1] == [first]


def test_nodes_the_sum_is_the_area_of_the_gaussian_times_the_polynomial():
    c, width, b = by_formula()
    errors = {}
    for n, scene in scenes("nodes").items():
        t, heights = checked_integrand(scene, c, b)
        gaussian = drawn(scene, "the Gaussian")[1]
        assert gaussian == approx(heights.max() * np.exp(-((t / width) ** 2)), abs=1e-5)
        assert drawn(scene, "what is left")[1] == approx(heights / gaussian)
        polynomial = Polynomial.fit(t**2, drawn(scene, "the polynomial")[1], n - 1)
        at, left = drawn(scene, "nodes", 2)
        assert at == approx(width * roots_hermite(2 * n)[0], rel=1e-3)
        assert polynomial(at**2) == approx(left, abs=1e-7)
        assert drawn(scene, "nodes", 1)[1] == approx(integrand(c, b, at), abs=1e-5)
        area = quad(lambda t, p: np.exp(-((t / width) ** 2)) * p(t * t), -3, 3, (polynomial,))[0]
        stairs = drawn(scene, "by the nodes")[1][-1]
        assert heights.max() * area == approx(stairs, rel=1e-5)
        errors[n] = abs(stairs / true_value() - 1)
        assert numbers(scene.reading)[:3] == approx([n, stairs, true_value()], abs=6e-7)
        assert numbers(scene.reading)[3] == approx(100 * errors[n], rel=0.05)
        assert ("still larger" in scene.lack) == (errors[n] > 2e-4)
    fewest = min(n for n, error in errors.items() if error < 2e-4)
    assert goals("nodes") == [fewest]
    on_the_way = [100 * errors[n + 1] for n in range(fewest)]
    assert answered("nodes") == approx([fewest, *on_the_way], rel=0.05)
    assert (right_guess("nodes"), fewest <= 5) == ("Five or fewer", True)


@pytest.mark.parametrize("n", range(1, 7))
def test_nodes_are_exact_to_degree_2n_less_1_and_no_further(n):
    s, weights = laguerre_nodes(n)
    degrees = np.arange(2 * n + 1)
    sums = 2 * (s ** (2 * degrees[:, None]) * np.exp(-s * s)) @ weights
    misses = abs(sums / gamma(degrees + 0.5) - 1)
    assert misses[:-1].max() < 1e-12 < 1e-4 < misses[-1]


def test_nodes_what_is_left_is_nearly_flat_where_the_gaussian_matters_and_of_degree_seven():
    t, left = drawn(scenes("nodes")[1], "what is left")
    width = by_formula()[1]
    assert left[abs(t) < width] == approx(1, abs=0.05)
    assert left[abs(t) < drawn(scenes("nodes")[1], "Gaussian below 1%")[0][4]].min() > 0
    gaussian = np.exp(-((t / width) ** 2))
    polynomial = Polynomial.fit(t**2, left, 7, w=np.sqrt(gaussian))
    assert abs((polynomial(t**2) - left) * gaussian).max() < 2e-3


def test_nodes_on_the_straight_line_no_spacing_lets_ten_suffice():
    assert numbers(lesson("nodes").guess.question)[0] > 10
    widths, errors = np.geomspace(0.05, 2, 80)[:, None], []
    for s, weights in map(laguerre_nodes, (10, 11, 12)):
        heights = integrand(by_formula()[0], 0, (widths * s).ravel()).reshape(len(widths), -1)
        errors.append(abs(2 * (widths * heights) @ weights / true_value() - 1))
    assert np.max(errors, axis=0).min() > 2e-4
