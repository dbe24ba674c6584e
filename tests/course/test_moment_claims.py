"""From a splitting to the continued moment: what the lessons say, at every stop."""

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.special import beta

from evoldash.course.lesson import PROTON, SCALES, THEORY
from evoldash.tables.distribution import Evolved
from evoldash.tables.evolve import evolve

from .made import answered, drawn, goals, lacking, numbers, right_guess, scenes

NORM = 2 / beta(0.5, 4)


def xf(x):
    return NORM * np.sqrt(x) * (1 - x) ** 3


def area(z):
    return NORM * quad(lambda _: 1, 0, 1, weight="alg", wvar=(z - 1.5, 3))[0]


def continued(z):
    return complex(NORM * mpmath.beta(z - 0.5, 4))


def test_splitting_shares_multiply_and_no_momentum_is_lost():
    assert float(right_guess("splitting")) == 0.6 * 0.5
    for y, scene in scenes("splitting").items():
        quark, gluon = numbers(scene.reading)
        assert (quark, quark + gluon) == approx((0.6 * y, 0.6))
        assert [numbers(text.text) for text in scene.pictures[0].texts[-2:]] == [[quark], [gluon]]
        assert (not scene.lack) == (gluon == approx(3 * quark))
        assert ("gluon has too much" in scene.lack) == (gluon > 3.001 * quark)


def test_partons_splitting_drains_large_x_and_fills_small_x():
    table = evolve(PROTON, THEORY, [1e-3, 0.5], SCALES)
    quarks, gluons = (table[name] / table[name][:, :1] for name in ("uv", "g"))
    assert right_guess("partons") == "It falls"
    assert (np.diff(quarks[1]) < 0).all()
    assert (np.diff([quarks[0], gluons[0]]) > 0).all()
    for n, scene in enumerate(scenes("partons").values()):
        _, left, _, more, _ = numbers(scene.reading)
        assert (left, more) == (round(100 * quarks[1, n]), round(gluons[0, n], 1))
        assert ("More than half" in scene.lack) == (quarks[1, n] > 0.5)
        curves = drawn(scene, "valence up quarks"), drawn(scene, "gluons ÷ 30")
        assert np.interp(0.5, *curves[0]) == approx(table["uv"][1, n], rel=1e-4)
        assert 30 * curves[1][1][0] == approx(table["g"][0, n], rel=1e-4)
        assert curves[1][1].max() < scene.pictures[0].y.high
    assert goals("partons") == answered("partons")[:1] == [SCALES[np.argmax(quarks[1] < 0.5)]]


def test_moments_are_areas_that_shrink_as_z_rises():
    areas = [area(z) for z in scenes("moments")]
    assert right_guess("moments") == "It shrinks"
    assert (np.diff(areas) < 0).all()
    for (z, scene), true in zip(scenes("moments").items(), areas, strict=True):
        assert numbers(scene.reading) == approx([true], rel=5e-3)
        x, y = drawn(scene, "weighted")
        assert y == approx(x ** (z - 2) * xf(x))
        assert drawn(scene, "$f(x)$")[1] == approx(xf(x) / x)
        # Only there does x^(z−1) f grow without bound.
        assert ("above the frame" in scene.reading) == (z < 1.5)
        assert ("more than 1" in scene.lack, "less than 1" in scene.lack) == (z < 1, z > 1)
    assert [area(z) for z in goals("moments")] == approx([2])
    assert answered("moments")[-1] == round(100 * area(2))


def test_product_gain_less_loss_is_the_rate_of_change():
    theory, step = THEORY.changed(order="LO"), 1e-4
    q = PROTON.q0 * np.exp(step / 2)

    def rate(y):
        return theory.alpha_s_at(PROTON.q0).item() / (2 * np.pi) * 4 / 3 * (1 + y * y) / (1 - y)

    def gain_less_loss(y, x):
        return rate(y) * ((xf(x / y) / x if y > x else 0) - xf(x) / x)

    for x in (0.01, 0.1, 0.5):
        change = (evolve(PROTON, theory, x, q, rtol=1e-9)["uv"].item() - xf(x)) / (x * step)
        assert change == approx(quad(gain_less_loss, 0, 1, (x,), points=[x])[0], rel=1e-3)
    for z in scenes("product"):
        change = (Evolved(PROTON, theory, "uv", q)(z).real / area(z) - 1) / step
        said = quad(lambda y, z: rate(y) * (y ** (z - 1) - 1), 0, 1, (z,))[0]
        assert change == approx(said, rel=1e-3, abs=1e-7)


def test_product_moments_rise_below_one_and_fall_faster_above():
    assert right_guess("product") == "Some at small $z$ rise"
    assert goals("product") == [1]
    ends = []
    for z, scene in scenes("product").items():
        q, factors = drawn(scene, "by one multiplication")
        assert factors == approx(drawn(scene, "as the area under the evolved curve")[1], rel=1e-4)
        assert numbers(scene.reading)[2:] == approx([factors[q == 100].item()] * 2, abs=6e-4)
        assert (np.sign(np.diff(factors).round(6)) == np.sign(1 - z)).all()
        assert ("rises" in scene.lack, "falls" in scene.lack) == (z < 1, z > 1)
        ends.append(factors[-1])
    assert (np.diff([scene.pictures[0].y.high, *ends]) < 0).all()


def test_waves_come_from_complex_moments_and_the_steep_fall_comes_last():
    assert "steep fall" in right_guess("waves")
    total, misses = 0, {}
    for count, scene in scenes("waves").items():
        (x, wave), (_, t) = drawn(scene, "the latest wave"), drawn(scene, "used")
        z, step = 1 + 1j * t[-1], 0.4
        assert t == approx(step * np.arange(count))
        # F dz/2πi, with the mirror image below the axis
        assert wave == approx((x ** (1 - z) * continued(z)).real * step / np.pi / (1 + (z == 1)))
        total = total + wave
        assert drawn(scene, "the waves, added")[1] == approx(total)
        assert drawn(scene, "the true $x·f$")[1] == approx(xf(x))
        misses[count] = abs(total - xf(x)).max() / xf(1 / 7)
        assert numbers(scene.reading) == approx([1, t[-1], 100 * misses[count]], rel=0.05)
        assert ("still misses" in scene.lack) == (misses[count] > 0.01)
        assert count < 3 or x[abs(total - xf(x)).argmax()] > 0.7
    fewest = min(count for count, miss in misses.items() if miss < 0.01)
    assert goals("waves") == answered("waves") == [fewest]
    assert np.ptp(drawn(scenes("waves")[1], "the latest wave")[1]) == 0  # "The first wave is flat"
    assert misses[count] > 0.001  # "more digits cost many more"


def test_poles_lie_at_one_less_a():
    for (z, a), scene in scenes("poles").items():
        x, y = drawn(scene, "weighted")
        power = round(z - 1 + a, 6)
        assert y == approx(x**power * (1 - x) ** 3)
        assert ("infinite" in scene.reading) == (power <= 0)
        assert numbers(scene.reading) == approx([beta(power, 4)] if power > 0 else [], rel=5e-3)
        assert ("First set" in scene.lack) == (a != 0.3)
        if a == 0.3:
            assert ("is finite" in scene.lack, "too" in scene.lack) == (power > 0, power < 0)
    assert right_guess("poles") == "To a larger $z$"
    assert goals("poles") == [(answered("poles")[0], 0.3)] == [(0.7, 0.3)]
    assert answered("poles")[-2:] == [0.5, 0.5]


def test_continuation_agrees_with_the_areas_and_goes_on():
    poles = [-0.5, 0.5]
    for z, scene in scenes("continuation").items():
        assert ("divides by zero" in scene.reading) == (z in poles)
        assert ("area is infinite" in scene.reading) == (z <= 0.5)
        said = [area(z)] if z > 0.5 else []
        said += [] if z in poles else [continued(z).real]
        assert numbers(scene.reading) == approx(said, rel=5e-3)
    assert lacking("continuation", "the first") == [0.5]
    assert goals("continuation") == answered("continuation")[:1] == [-0.5]
    assert "negative" in right_guess("continuation")
    assert continued(0.49).real < -100


@pytest.mark.parametrize("stop", [-1.2, 0.4, 0.9])
def test_continuation_draws_a_sum_of_fractions_as_far_as_the_slider(stop):
    scene = scenes("continuation")[stop]
    z, formula = drawn(scene, "the formula")
    fractions = NORM * sum(c / (z - 0.5 + k) for k, c in enumerate([1, -3, 3, -1]))
    breaks = np.isnan(formula)
    assert formula[~breaks] == approx(fractions[~breaks], rel=1e-6)
    assert z[breaks] == approx([pole for pole in (0.5, -0.5) if pole > stop], abs=0.006)
    assert z.min() == approx(stop, abs=0.006)
    z, areas = drawn(scene, "areas")
    assert areas == approx([area(each) for each in z])
