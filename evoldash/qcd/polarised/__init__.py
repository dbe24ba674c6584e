"""Helicity distributions Δf, in the usual polarised MS-bar scheme (the M scheme)."""

from ..kind import LUMINOSITIES, SINGLET, Budget, Kind, Singularity, SumRule, weights

KIND = Kind(
    "polarised",
    "helicity distributions",
    __name__,
    singlet=Singularity(0.0, ((12,), (0, 250, 300), (0, 9000, 8000, 14000, 10000))),
    non_singlet=Singularity(0.0, ((3.3,), (), (0, 0, 0, 0, 170))),
    # Evolution conserves both. The decays of the neutron and of hyperons give about 1.27 and 0.59.
    sum_rules=(
        SumRule("a3 (Δu − Δd)", 1, weights(u=1, d=-1), 1.15, 1.4),
        SumRule("a8 (Δu + Δd − 2Δs)", 1, weights(u=1, d=1, s=-2), 0.35, 0.75),
    ),
    budget=Budget(
        "The proton's spin",
        "spin, in units of ħ",
        "The proton's spin is ½. What the spins of quarks and gluons leave is orbital motion.",
        1,
        {"g: Δg": weights(1), "quarks: ΔΣ/2": SINGLET / 2, "total": weights(1) + SINGLET / 2},
    ),
    most_loops_with_masses=2,
    why_no_more_loops="the published two-loop matchings at a quark mass disagree",
    structure_functions=("xg1",),
    most_loops_of_coefficients=2,
    luminosities=LUMINOSITIES,
    symbol="Δf",
    notation="Δ{}",
    lowest_plotted_x=1e-4,
    keywords=r"(?<!un)polari[sz]ed|helicity",
)
