"""A quadrature rule as CSV, or as a function that needs nothing but the user's moments."""

import os
from collections.abc import Callable, Sequence

from ... import checks
from ...errors import InputError
from ...mellin.contours import Quadrature
from ...mellin.rule import Rule
from ...mellin.tune import TunedRule
from ..csv_text import caution_lines, csv_text
from ..placing import check_free, placed
from .columns import COLUMNS

_FORMULA = "x f(x) = sum over j of Im(w_j x^(1 - z_j) f^(z_j)), where f^z = int_0^1 dx x^(z-1) f(x)"

Pairs = Sequence[tuple[complex, complex]]


def _csv(nodes: Pairs, about: Sequence[str]) -> str:
    rows = [(z.real, z.imag, w.real, w.imag) for z, w in nodes]
    return csv_text(about, COLUMNS, rows)


def _python(nodes: Pairs, about: Sequence[str]) -> str:
    rows = "".join(f"    ({z!r}, {w!r}),\n" for z, w in nodes)
    return f'''{_comments("#", about)}RULE = [  # (z_j, w_j)
{rows}]


def xf(moments, x):
    """x f(x), from a function that gives f^z for one complex z."""
    return sum((w * x ** (1 - z) * moments(z)).imag for z, w in RULE)
'''


def _cpp(nodes: Pairs, about: Sequence[str]) -> str:
    def number(c: complex) -> str:
        return f"{{{c.real!r}, {c.imag!r}}}"

    rows = "".join(f"      {{{number(z)}, {number(w)}}},\n" for z, w in nodes)
    return f"""{_comments("//", about)}#include <cmath>
#include <complex>

// x f(x), from anything that gives f^z when it is called with a std::complex<double>.
template <class Moments>
double xf(Moments moments, double x) {{
  static const struct {{ std::complex<double> z, w; }} rule[] = {{
{rows}  }};
  double sum = 0;
  for (const auto& node : rule)
    sum += std::imag(node.w * std::exp((1.0 - node.z) * std::log(x)) * moments(node.z));
  return sum;
}}
"""


def _fortran(nodes: Pairs, about: Sequence[str]) -> str:
    # One statement for each number: a compiler need take only 255 continuation lines.
    rows = "".join(
        f"    {name}({j}) = ({c.real:.16e}_dp, {c.imag:.16e}_dp)\n"
        for j, pair in enumerate(nodes, 1)
        for name, c in zip("zw", pair, strict=True)
    )
    return f"""{_comments("!", about)}module evoldash_rule
  implicit none
  integer, parameter, private :: dp = kind(1.0d0)
contains
  ! x f(x), from a function that gives f^z for one complex z.
  real(dp) function xf(moments, x)
    interface
      complex(kind(1.0d0)) function moments(z)
        complex(kind(1.0d0)), intent(in) :: z
      end function moments
    end interface
    real(dp), intent(in) :: x
    complex(dp) :: z({len(nodes)}), w({len(nodes)})
    integer :: j
{rows}    xf = 0
    do j = 1, size(z)
      xf = xf + aimag(w(j) * exp((1 - z(j)) * log(x)) * moments(z(j)))
    end do
  end function xf
end module evoldash_rule
"""


def _comments(mark: str, about: Sequence[str]) -> str:
    return "".join(f"{mark} {' '.join(line.split())}\n" for line in about)


# By language: the writer, and the ending of the file's name.
LANGUAGES: dict[str, tuple[Callable[[Pairs, Sequence[str]], str], str]] = {
    "csv": (_csv, "csv"),
    "python": (_python, "py"),
    "cpp": (_cpp, "hpp"),
    "fortran": (_fortran, "f90"),
}
SUFFIXES = {
    **{f".{ending}": language for language, (_, ending) in LANGUAGES.items()},
    **dict.fromkeys((".h", ".hh", ".hxx", ".cpp", ".cc", ".cxx"), "cpp"),
    **dict.fromkeys((".f95", ".f03", ".f08"), "fortran"),
}


def rule_text(rule: Quadrature, language: str, about: Sequence[str]) -> str:
    """`about` says what the rule was made for, and how good it is."""
    nodes = list(zip(rule.z.tolist(), rule.weights.tolist(), strict=True))
    return LANGUAGES[language][0](nodes, [*about, _FORMULA])


def write_rule(
    path: str | os.PathLike[str], rule: Rule | TunedRule, *, overwrite: bool = False
) -> None:
    """Saves a rule to the last digit. The suffix picks CSV, Python, C++ or Fortran."""
    if not isinstance(rule, Rule | TunedRule):
        hint = " A report has None where it found or needs none: its advice says why." * (
            rule is None
        )
        raise InputError(
            f"rule = {checks.shown(rule)} must be an evoldash.Rule or a tuned rule.{hint}"
        )
    save_rule(path, rule, [], overwrite)


def save_rule(
    path: str | os.PathLike[str], rule: Rule | TunedRule, about: Sequence[str], overwrite: bool
) -> None:
    target, language = checks.path("path", path), language_for(path, overwrite)
    # The reader holds the file to this count.
    lines = [f"A rule with {rule.nodes} node{'s' * (rule.nodes > 1)}, written by evoldash.", *about]
    if isinstance(rule, TunedRule):
        lines += [range_and_error(rule), *caution_lines(rule.cautions)]
    text = rule_text(rule.rule if isinstance(rule, TunedRule) else rule, language, lines)
    with placed(target) as new:
        new.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def language_for(path: str | os.PathLike[str], overwrite: bool) -> str:
    """Of a file that may be written."""
    target = checks.path("path", path)
    if (language := SUFFIXES.get(target.suffix.lower())) is None:
        raise InputError(
            f"{target}: the suffix picks the language, and must be .csv, .py, .hpp (C++) or .f90 "
            "(free-form Fortran)."
        )
    check_free(target, overwrite)
    return language


def range_and_error(rule: TunedRule) -> str:
    low, high = rule.x_range
    return f"For x from {low:.4g} to {high:.4g}, its error is at most {rule.error:.1e}."
