"""A quadrature rule as CSV, or as a function that needs nothing but the user's moments."""

from collections.abc import Callable, Sequence

from ..mellin.contours import Quadrature
from .csv_text import csv_text

_FORMULA = "x f(x) = sum over j of Im(w_j x^(1 - z_j) f^(z_j)), where f^z = int_0^1 dx x^(z-1) f(x)"

Pairs = Sequence[tuple[complex, complex]]


def _csv(nodes: Pairs, about: Sequence[str]) -> str:
    rows = [(z.real, z.imag, w.real, w.imag) for z, w in nodes]
    return csv_text(about, ("re_z", "im_z", "re_w", "im_w"), rows)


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


def rule_text(rule: Quadrature, language: str, about: Sequence[str]) -> str:
    """`about` says what the rule was made for, and how good it is."""
    nodes = list(zip(rule.z.tolist(), rule.weights.tolist(), strict=True))
    return LANGUAGES[language][0](nodes, [*about, _FORMULA])
