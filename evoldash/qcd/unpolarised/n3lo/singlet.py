"""The four-loop singlet kernels, as approximated by Falcioni, Herzog, Moch, Pelloni and Vogt.

Pure singlet: arXiv:2302.07593. qg: 2307.04158. gq: 2512.10783. gg: 2410.08089. Each is its known
terms at small and large x, and the mean of two approximations to the rest, which span its error.
"""

import math

from ...transforms import D0, DELTA, L0, L1, NF, OVER_X, REST, Expression, X

_FLAVOURS = (3, 4, 5, 6)


def _mean_for_each_nf(*pairs: tuple[Expression, Expression]) -> Expression:
    """The cubic in nf through the means, which are published for these four nf one by one."""
    total = Expression({})
    for nf, (first, second) in zip(_FLAVOURS, pairs, strict=True):
        factors = [(NF - other) * (1 / (nf - other)) for other in _FLAVOURS if other != nf]
        total += math.prod(factors, start=0.5 * (first + second))
    return total


# fmt: off
# The pure singlet has these terms with the opposite sign.
_GG_LARGE_X = REST * NF * (
    (56.460905 - 3.6213992 * NF) * L1**4 + (247.55054 - 40.559671 * NF + 1.5802469 * NF**2) * L1**3
)
# The factors of ln³(x)/x and ln²(x)/x. Those of gq are gg's, times CF/CA.
_GG_FIRST, _GG_SECOND = -8308.6173, -106911.99 - 996.38304 * NF
_GQ_FIRST, _GQ_SECOND = 4 / 9 * _GG_FIRST, 4 / 9 * _GG_SECOND
_CUSP = 40880.330 - 11714.246 * NF + 440.04876 * NF**2 + 7.3627750 * NF**3

PURE_SINGLET = NF * (
    1749.2273 * L0**2 * OVER_X + (-7.5061728 + 0.79012346 * NF) * L0**6
    + (28.549794 + 3.7925926 * NF) * L0**5
    + (-854.80010 + 77.366255 * NF - 0.19753086 * NF**2) * L0**4
    + REST**2 * (-13.168724 * L1**4 + (-199.11111 + 13.695473 * NF) * L1**3)
) - _GG_LARGE_X + _mean_for_each_nf(
    (  # nf = 3
        67731 * REST * L0 * OVER_X + 274100 * REST * OVER_X - 104493 * REST * (1 + 2 * X)
        + 34403 * REST * X**2 + 353656 * REST * L0 + 10620 * L0**2 + 40006 * L0**3
        - 7412.1 * REST * L1 - 2365.1 * REST * L1**2 + 1533.0 * REST**2 * L1**2,
        54593 * REST * L0 * OVER_X + 179748 * REST * OVER_X - 195263 * REST
        + 12789 * REST * X * (1 + X) + 4700.0 * REST * L0 - 103604 * L0**2 - 2758.3 * L0**3
        - 2801.2 * REST * L1 - 1986.9 * REST * L1**2 - 6005.9 * REST**2 * L1**2,
    ),
    (  # nf = 4
        90154 * REST * L0 * OVER_X + 359084 * REST * OVER_X - 136319 * REST * (1 + 2 * X)
        + 45379 * REST * X**2 + 461167 * REST * L0 + 13869 * L0**2 + 52525 * L0**3
        - 7498.2 * REST * L1 - 2491.5 * REST * L1**2 + 1727.2 * REST**2 * L1**2,
        72987 * REST * L0 * OVER_X + 235802 * REST * OVER_X - 254921 * REST
        + 17138 * REST * X * (1 + X) + 5212.9 * REST * L0 - 135378 * L0**2 - 3350.9 * L0**3
        - 1472.7 * REST * L1 - 1997.2 * REST * L1**2 - 8123.3 * REST**2 * L1**2,
    ),
    (  # nf = 5
        112481 * REST * L0 * OVER_X + 440555 * REST * OVER_X - 166581 * REST * (1 + 2 * X)
        + 56087 * REST * X**2 + 562992 * REST * L0 + 16882 * L0**2 + 64577 * L0**3
        - 6570.1 * REST * L1 - 2365.7 * REST * L1**2 + 1761.7 * REST**2 * L1**2,
        91468 * REST * L0 * OVER_X + 289658 * REST * OVER_X - 311749 * REST
        + 21521 * REST * X * (1 + X) + 4908.9 * REST * L0 - 165795 * L0**2 - 3814.9 * L0**3
        + 804.5 * REST * L1 - 1760.8 * REST * L1**2 - 10295 * REST**2 * L1**2,
    ),
    (  # nf = 6
        134701 * REST * L0 * OVER_X + 518318 * REST * OVER_X - 195241 * REST * (1 + 2 * X)
        + 66517 * REST * X**2 + 658832 * REST * L0 + 19605 * L0**2 + 76125 * L0**3
        - 4734.5 * REST * L1 - 2035.2 * REST * L1**2 + 1633.1 * REST**2 * L1**2,
        110032 * REST * L0 * OVER_X + 341158 * REST * OVER_X - 365676 * REST
        + 25934 * REST * X * (1 + X) + 3614.4 * REST * L0 - 194868 * L0**2 - 4172.2 * L0**3
        + 3924.3 * REST * L1 - 1324.9 * REST * L1**2 - 12520 * REST**2 * L1**2,
    ),
)
QG = NF * (
    3935.7613 * L0**2 * OVER_X + (-19.588477 + 2.7654321 * NF) * L0**6
    + (21.573663 + 17.244444 * NF) * L0**5
    + (-2866.7643 + 301.22403 * NF + 4.1316872 * NF**2) * L0**4
    + (1.8518519 - 0.41152263 * NF) * L1**5
    + (35.687794 - 3.5116598 * NF - 0.082304527 * NF**2) * L1**4
    + (2.8806584 + 0.82304527 * NF) * REST * L1**5
    + (-40.511391 + 5.5418381 * NF + 0.16460905 * NF**2) * REST * L1**4
) + _mean_for_each_nf(
    (  # nf = 3
        187500 * OVER_X * L0 + 826060 * OVER_X * REST - 150474 + 226254 * X * (2 - X) + 577733 * L0
        - 180747 * L0**2 + 95411 * L0**3 + 119.8 * L1**3 + 7156.3 * L1**2 + 45790 * L1
        - 95682 * L0 * L1,
        135000 * OVER_X * L0 + 484742 * OVER_X * REST - 11627 - 187478 * X * (2 - X) + 413512 * L0
        - 82500 * L0**2 + 29987 * L0**3 - 850.1 * L1**3 - 11425 * L1**2 - 75323 * L1
        + 282836 * L0 * L1,
    ),
    (  # nf = 4
        250000 * OVER_X * L0 + 1089180 * OVER_X * REST - 241088 + 342902 * X * (2 - X) + 720081 * L0
        - 247071 * L0**2 + 126405 * L0**3 + 272.4 * L1**3 + 10911 * L1**2 + 60563 * L1
        - 161448 * L0 * L1,
        180000 * OVER_X * L0 + 634090 * OVER_X * REST - 55958 - 208744 * X * (2 - X) + 501120 * L0
        - 116073 * L0**2 + 39173 * L0**3 - 1020.8 * L1**3 - 13864 * L1**2 - 100922 * L1
        + 343243 * L0 * L1,
    ),
    (  # nf = 5
        312500 * OVER_X * L0 + 1345700 * OVER_X * REST - 350466 + 480028 * X * (2 - X) + 837903 * L0
        - 315928 * L0**2 + 157086 * L0**3 + 472.7 * L1**3 + 15415 * L1**2 + 75644 * L1
        - 244869 * L0 * L1,
        225000 * OVER_X * L0 + 776837 * OVER_X * REST - 119054 - 209530 * X * (2 - X) + 564202 * L0
        - 152181 * L0**2 + 48046 * L0**3 - 1143.8 * L1**3 - 15553 * L1**2 - 126212 * L1
        + 385995 * L0 * L1,
    ),
    (  # nf = 6
        375000 * OVER_X * L0 + 1595330 * OVER_X * REST - 477729 + 637552 * X * (2 - X) + 931556 * L0
        - 387017 * L0**2 + 187509 * L0**3 + 715.5 * L1**3 + 20710 * L1**2 + 91373 * L1
        - 346374 * L0 * L1,
        270000 * OVER_X * L0 + 912695 * OVER_X * REST - 200034 - 189918 * X * (2 - X) + 603114 * L0
        - 190521 * L0**2 + 56661 * L0**3 - 1224.3 * L1**3 - 16453 * L1**2 - 150856 * L1
        + 410661 * L0 * L1,
    ),
)
GQ = (
    (_GQ_FIRST * L0**3 + _GQ_SECOND * L0**2) * OVER_X + (52.235940 - 7.3744856 * NF) * L0**6
    + (-292.21399 + 1.8436214 * NF) * L0**5
    + (7310.6077 - 378.87135 * NF - 32.438957 * NF**2) * L0**4
    + (13.443073 - 0.54869684 * NF) * L1**5
    + (375.39831 - 34.494742 * NF + 0.87791495 * NF**2) * L1**4
    + (22.222222 - 0.54869684 * NF) * REST * L1**5
    + (662.42163 - 47.992684 * NF + 0.87791495 * NF**2) * REST * L1**4
) + _mean_for_each_nf(
    (  # nf = 3
        3.5 * _GQ_SECOND * OVER_X * L0 - 27891 * OVER_X * REST - 309124 + 1056866 * X * (2 - X)
        - 124735 * L0 - 16246 * L0**2 + 131175 * L0**3 + 4970.1 * L1**3 + 60041 * L1**2
        + 343181 * L1 - 958330 * L0 * L1,
        7 * _GQ_SECOND * OVER_X * L0 - 1139334 * OVER_X * REST + 143008 - 290390 * X * (2 - X)
        - 659492 * L0 + 303685 * L0**2 - 81867 * L0**3 + 1811.8 * L1**3 - 465.9 * L1**2 - 51206 * L1
        + 274249 * L0 * L1,
    ),
    (  # nf = 4
        3.5 * _GQ_SECOND * OVER_X * L0 - 8302.8 * OVER_X * REST - 347706 + 1105306 * X * (2 - X)
        - 127650 * L0 - 29728 * L0**2 + 137537 * L0**3 + 4658.1 * L1**3 + 59205 * L1**2
        + 345513 * L1 - 995120 * L0 * L1,
        7 * _GQ_SECOND * OVER_X * L0 - 1129822 * OVER_X * REST + 108527 - 254166 * X * (2 - X)
        - 667254 * L0 + 293099 * L0**2 - 77437 * L0**3 + 1471.3 * L1**3 - 1850.3 * L1**2
        - 52451 * L1 + 248634 * L0 * L1,
    ),
    (  # nf = 5
        3.5 * _GQ_SECOND * OVER_X * L0 + 14035 * OVER_X * REST - 384003 + 1152711 * X * (2 - X)
        - 126346 * L0 - 42967 * L0**2 + 144270 * L0**3 + 4385.5 * L1**3 + 58688 * L1**2
        + 348988 * L1 - 1031165 * L0 * L1,
        7 * _GQ_SECOND * OVER_X * L0 - 1117561 * OVER_X * REST + 76329 - 218973 * X * (2 - X)
        - 670799 * L0 + 282763 * L0**2 - 72633 * L0**3 + 1170.0 * L1**3 - 2915.5 * L1**2
        - 52548 * L1 + 223771 * L0 * L1,
    ),
    (  # nf = 6
        3.5 * _GQ_SECOND * OVER_X * L0 + 39203 * OVER_X * REST - 417914 + 1199042 * X * (2 - X)
        - 120750 * L0 - 55941 * L0**2 + 151383 * L0**3 + 4149.2 * L1**3 + 58466 * L1**2
        + 353589 * L1 - 1066510 * L0 * L1,
        7 * _GQ_SECOND * OVER_X * L0 - 1102470 * OVER_X * REST + 46517 - 184858 * X * (2 - X)
        - 670056 * L0 + 272689 * L0**2 - 67453 * L0**3 + 905.0 * L1**3 - 3686.2 * L1**2 - 51523 * L1
        + 199594 * L0 * L1,
    ),
)
GG = (
    (_GG_FIRST * L0**3 + _GG_SECOND * L0**2) * OVER_X
    + (144 - 27.786008 * NF + 0.79012346 * NF**2) * L0**6
    + (-144 - 162.08066 * NF + 14.380247 * NF**2) * L0**5
    + (26165.784 - 3344.7551 * NF + 91.522635 * NF**2 - 0.19753086 * NF**3) * L0**4
    + _CUSP * (D0 - 1)
    + (68587.64 - 18143.983 * NF + 423.81135 * NF**2 + 0.90672154 * NF**3) * DELTA
    + (85814.120 - 13880.515 * NF + 135.11111 * NF**2) * L1
    + 54482.808 - 4341.1337 * NF - 21.333333 * NF**2
) + _GG_LARGE_X + _mean_for_each_nf(
    (  # nf = 3
        -421311 * REST * L0 * OVER_X - 325557 * REST * OVER_X + 1679790 * REST - 1456863 * REST * X
        + 3246307 * REST * L0 + 2026324 * L0**2 + 549188 * L0**3 + 8337 * REST * L1
        + 26718 * REST * L1**2 - 27049 * REST**2 * L1**3,
        -700113 * REST * L0 * OVER_X - 2300581 * REST * OVER_X + 896407 * REST * (1 + 2 * X)
        - 162733 * REST * X**2 - 2661862 * REST * L0 + 196759 * L0**2 - 260607 * L0**3
        + 84068 * REST * L1 + 346318 * REST * L1**2 + 315725 * L0 * L1**2,
    ),
    (  # nf = 4
        -437084 * REST * L0 * OVER_X - 361570 * REST * OVER_X + 1696070 * REST - 1457385 * REST * X
        + 3195104 * REST * L0 + 2009021 * L0**2 + 544380 * L0**3 + 9938 * REST * L1
        + 24376 * REST * L1**2 - 22143 * REST**2 * L1**3,
        -706649 * REST * L0 * OVER_X - 2274637 * REST * OVER_X + 836544 * REST * (1 + 2 * X)
        - 199929 * REST * X**2 - 2683760 * REST * L0 + 168802 * L0**2 - 250799 * L0**3
        + 36967 * REST * L1 + 24530 * REST * L1**2 - 71470 * REST**2 * L1**2,
    ),
    (  # nf = 5
        -439426 * REST * L0 * OVER_X - 293679 * REST * OVER_X + 1916281 * REST - 1615883 * REST * X
        + 3648786 * REST * L0 + 2166231 * L0**2 + 594588 * L0**3 + 50406 * REST * L1
        + 24692 * REST * L1**2 + 174067 * REST**2 * L1,
        -705978 * REST * L0 * OVER_X - 2192234 * REST * OVER_X + 1730508 * REST * X
        + 353143 * REST * (2 - X**2) - 2602682 * REST * L0 + 178960 * L0**2 - 218133 * L0**3
        + 2285 * REST * L1 + 19295 * REST * L1**2 - 13719 * REST**2 * L1**2,
    ),
    (  # nf = 6
        -476018 * REST * L0 * OVER_X - 469289 * REST * OVER_X + 2049351 * REST - 1589000 * REST * X
        + 3185549 * REST * L0 + 1994521 * L0**2 + 527723 * L0**3 - 340674 * REST * L1
        + 22460 * REST * L1**2 - 394556 * L0 * L1,
        -709863 * REST * L0 * OVER_X - 2134347 * REST * OVER_X + 1605315 * REST * X
        + 360743 * REST * (2 - X**2) - 2426250 * REST * L0 + 230631 * L0**2 - 185804 * L0**3
        - 7992.9 * REST * L1 + 15918 * REST * L1**2 - 32771 * REST**2 * L1,
    ),
)
# fmt: on
