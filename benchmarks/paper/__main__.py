"""Measures the paper's numerical claims, and prints docs/paper.md: `make paper`."""

import warnings
from pathlib import Path

import mpmath as mp
import numpy as np

import evoldash as ed
from evoldash.mellin.contours import Ray
from evoldash.qcd.splitting import Nodes
from evoldash.studies.contours.integrand import Integrand
from evoldash.studies.contours.paper_table import paper_table
from evoldash.studies.contours.schemes import DIAGONAL, on_ray
from evoldash.studies.contours.study import ContourStudy, first_that_stays, study_contour
from evoldash.tables.distribution import Evolved
from tests.independent import odes, printed
from tests.support import PAPER, TOY

X = np.array([1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.7])
WIDE_X = np.array([*X[:-1], 0.5, 0.7, 0.9])
TOLERANCE = 2e-4
EXACT, X_SPACE = PAPER.variant("exact"), PAPER.variant("x-space")
STEP_COUNTS = [*range(1, 41), 48, 56, 64, 80, 100, 128, 160, 200, 256, 320, 400, 512]

Claim = tuple[str, str, bool]


def toy_set(table: ed.Table) -> np.ndarray:
    """u_v, d_v, the sea, charm and the gluon, at the first scale."""
    sea = table["singlet"] - table["uv"] - table["dv"]
    return np.array([table["uv"], table["dv"], sea, table["c"], table["g"]])[..., 0]


def listed(counts: list[int | None]) -> str:
    return ", ".join("more" if count is None else str(count) for count in counts)


def counts_needed(counts: list[int], errors: list[np.ndarray]) -> list[int | None]:
    return [first_that_stays(counts, column, TOLERANCE) for column in np.array(errors).T]


def worst(counts: list[int | None]) -> float:
    return max(np.inf if count is None else count for count in counts)


def nodes(name: str, key: str, q: float = 10.0, x: np.ndarray = X) -> list[int | None]:
    """`key` "fixed" is the diagonal from one vertex for all x."""
    found = []
    for point in x:
        integrand = Integrand(Evolved(TOY, PAPER, name, q), point)
        if key == "fixed":
            ray = Ray(0.8 if name == "uv" else 1.8, DIAGONAL)
            study = ContourStudy(
                "diagonal", integrand, on_ray(integrand, ray, TOLERANCE), TOLERANCE
            )
            errors = [abs(each.error) for each in study.sums(range(1, 161))]
            found.append(first_that_stays(range(1, 161), np.array(errors), TOLERANCE))
        else:
            found.append(study_contour(integrand, key).needed)
    return found


def section_6() -> list[Claim]:
    entries = paper_table()
    off = max(abs(entry.units_off) for entry in entries)
    valence, gluon = nodes("uv", "kosower", x=WIDE_X), nodes("g", "kosower")
    fixed, far = nodes("uv", "fixed"), nodes("uv", "fixed", 1e4)
    fixed_gluon, fixed_charm = nodes("g", "fixed"), nodes("c", "fixed")
    exact = toy_set(ed.evolve(TOY, PAPER, X, 10, 1e-9))
    counts = list(range(1, 21))
    rules = (toy_set(ed.evolve(TOY, PAPER, X, 10, method=ed.Kosower(n))) for n in counts)
    whole = counts_needed(counts, [abs(rule / exact - 1).max(axis=0) for rule in rules])

    def both(name: str, from_fixed: list[int | None]) -> str:
        return (
            f"fixed vertex: {listed(from_fixed)}; at the saddle: {listed(nodes(name, 'diagonal'))}"
        )

    return [
        ("The 32 values of the table", f"at most {off:.2f} units of the last digit off", off <= 1),
        (
            "Parabola, non-singlet: 3 or 4 nodes for 1e-5 < x < 0.9",
            f"u_v: {listed(valence)} (with x = 0.5 and 0.9 added)",
            worst(valence) <= 4,
        ),
        ("Parabola, singlet: typically 4 nodes", f"g: {listed(gluon)}", worst(gluon) <= 4),
        (
            "Parabola, toy set: 5 nodes for most x, 7 at the largest",
            listed(whole),
            worst(whole[:-1]) <= 5 and worst(whole) <= 7,
        ),
        (
            "Diagonal, non-singlet: about 30 nodes at small x, 80 at x = 0.7",
            "u_v, " + both("uv", fixed),
            20 <= worst(fixed[:1]) <= 40 and 60 <= worst(fixed[-1:]) <= 100,
        ),
        (
            "Diagonal: about 10% more at large x for Q = 10 TeV",
            f"u_v, fixed vertex: {listed(far)}",
            1.03 <= worst(far[-1:]) / worst(fixed[-1:]) <= 1.25,
        ),
        (
            "Diagonal, singlet: as the non-singlet at small x, somewhat more at large x",
            "g, " + both("g", fixed_gluon),
            worst(fixed_gluon[-1:]) > worst(fixed[-1:]),
        ),
        (
            "Diagonal, toy set: 30 nodes at small x, over 120 at the largest",
            "charm, " + both("c", fixed_charm),
            worst(fixed_charm[-1:]) > 120,
        ),
    ]


def newton_error(q_ref: float, q: np.ndarray, nf: int = 4) -> np.ndarray:
    alpha_s = 0.118 if nf == 5 else PAPER.alpha_s_at(q_ref).item()
    newton, exact = (
        ed.Theory(running=running, alpha_s=alpha_s, q_ref=q_ref, nf=nf).alpha_s_at(q)
        for running in ("newton", "exact")
    )
    return abs(newton / exact - 1)


def couplings() -> list[Claim]:
    q = np.geomspace(2, 1e5, 4000)
    up, low = newton_error(2, q), newton_error(1.5, q).max()
    down = newton_error(91.1876, np.geomspace(4, 91, 200), nf=5).max()
    apart = abs(PAPER.alpha_s_at(10) / EXACT.alpha_s_at(10) - 1).item()
    return [
        ("8.2 is within 1e-4 of 8.3 for Q0 ≥ 1.5 GeV", f"{low:.1e} from 1.5 GeV", low < 1e-4),
        (
            "From Q0 = 2 GeV the error of 8.2 peaks near 27 GeV",
            f"{up.max():.1e} at {q[up.argmax()]:.0f} GeV",
            abs(q[up.argmax()] - 27) < 3,
        ),
        (
            "From M_Z down, 8.2 is within 2e-4 for Q > 4 GeV",
            f"{down:.1e} (α_s(M_Z) = 0.118, nf = 5)",
            down < 2e-4,
        ),
        ("8.1 and 8.3 differ by about 1% at 10 GeV", f"{apart:.2%}", 0.005 < apart < 0.015),
    ]


def chain_errors(operator: str, n: int, q: float, rows: slice = slice(None)) -> np.ndarray:
    theory = X_SPACE if operator.startswith("lambda") else EXACT
    chained = ed.evolve(TOY, theory, X, q, steps=ed.Steps(operator, n))
    errors = abs(toy_set(chained) / toy_set(ed.evolve(TOY, theory, X, q, 1e-9)) - 1)
    return errors[rows].max(axis=0)


def subintervals(operator: str, q: float = 10.0, rows: slice = slice(None)) -> list[int | None]:
    return counts_needed(STEP_COUNTS, [chain_errors(operator, n, q, rows) for n in STEP_COUNTS])


def operators() -> list[Claim]:
    valence = slice(2)
    simple = subintervals("first-order", 15, valence)
    two = max(chain_errors("first-order", 2, q, valence).max() for q in (10, 100, 1e3, 1e4))
    first, resummed = subintervals("first-order"), subintervals("resummed")
    in_lambda, with_t2 = subintervals("lambda-first-order"), subintervals("lambda-second-order")
    stuck = chain_errors("truncated", 512, 10)
    return [
        (
            "Chaining 2.11 and 2.13 does not reach the exact solution",
            f"{stuck.min():.1e} to {stuck.max():.1e} off with n = 512",
            stuck.min() > TOLERANCE,
        ),
        (
            "8.17, to 15 GeV: n = 1 suffices, but n = 3 at the smallest x",
            f"u_v and d_v: {listed(simple)}",
            worst(simple) <= 3 and worst(simple[2:]) == 1,
        ),
        ("8.17 with n = 2 is within 6e-4 up to 10 TeV", f"{two:.1e}", two < 6.5e-4),
        ("8.21 needs many subintervals at small and large x", listed(first), worst(first) > 100),
        (
            "8.25: 20 at x = 1e-5, 10 or fewer in between, over 100 at 0.7",
            listed(resummed),
            worst(resummed[:1]) <= 20 and worst(resummed[2:-1]) <= 10 < 100 < worst(resummed),
        ),
        ("8.27 needs many subintervals", listed(in_lambda), worst(in_lambda) > 100),
        (
            "8.27 with T2: 3 or 4 for most x, 30 at x = 0.7",
            listed(with_t2),
            sorted(with_t2, key=lambda n: n or np.inf)[3] in (3, 4) and 20 <= worst(with_t2) <= 40,
        ),
    ]


def variants() -> list[Claim]:
    truncated, exact, x_space = (toy_set(ed.evolve(TOY, t, X, 10)) for t in (PAPER, EXACT, X_SPACE))
    wide, close = abs(truncated / x_space - 1)[:, :-1], abs(x_space / exact - 1)
    charm, light = wide[3].max(), np.delete(wide, 3, axis=0).max()
    return [
        (
            "Truncated and x-space differ by up to several percent, even at moderate x",
            f"for x ≤ 0.3, up to {light:.1%}; for charm, {charm:.1%}",
            0.02 < light < 0.1,
        ),
        (
            "x-space and exact are typically within a few parts in 1000",
            f"median {np.median(close):.1e}, largest {close.max():.1e}",
            np.median(close) < 5e-3,
        ),
    ]


def evidence() -> dict[str, str]:
    with np.errstate(all="ignore"):
        kernels = Nodes(np.array([3 + 2j, 1 + 0j]), 2).kernels(4)
    matrices, beta = kernels.singlet[..., 0], kernels.beta
    found = {
        "number_plus": abs(kernels.non_singlet[1, 0, 1]),
        "number_minus": abs(kernels.non_singlet[1, 1, 1]),
    }
    for name, formula, solver, span in (
        ("8_25", printed.eq_8_25, odes.in_coupling, (0.0215, 0.018)),
        ("8_27", printed.eq_8_27, odes.in_log_scale, (4.2, 5.0)),
    ):
        exact = solver(matrices, beta, *span)
        for word, corrected in (("printed", False), ("corrected", True)):
            found[f"{word}_{name}"] = abs(formula(matrices, beta, *span, corrected) - exact).max()
    z = 4.5
    integral = -mp.quad(lambda x: x ** (z - 3) * (1 - x) * mp.polylog(2, x).real, [0, 1])
    first = -mp.zeta(2) / ((z - 1) * (z - 2))
    rest = 1 / (z - 1) ** 3 - (1 / (z - 2) ** 2 - 1 / (z - 1) ** 2) * mp.harmonic(z - 2)
    found["printed_i_5"] = abs(first + rest - integral)
    found["corrected_i_5"] = abs(first - rest - integral)
    return {name: f"{float(value):.0e}" for name, value in found.items()}


def table(claims: list[Claim]) -> str:
    rows = (f"| {said} | {found} | {'yes' if same else '**no**'} |" for said, found, same in claims)
    return "\n".join(["| The paper | evoldash | Agrees |", "|---|---|---|", *rows])


def main() -> None:
    warnings.simplefilter("ignore", ed.AccuracyWarning)
    template = Path(__file__).with_name("template.md").read_text(encoding="utf-8")
    section_8 = table(couplings() + operators() + variants())
    print(template.format(section_6=table(section_6()), section_8=section_8, **evidence()), end="")


if __name__ == "__main__":
    main()
