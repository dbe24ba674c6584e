"""A rule that is taken away gives the number that the lab shows."""

import runpy
import shlex
import shutil
import subprocess

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.cli import main
from evoldash.formats.rules.writer import rule_text
from evoldash.studies.contours.schemes import CONTOURS

from ..support import PAPER, TOY

X = 0.01
CPP = """#include "rule.hpp"
#include <cstdio>
int main() {
  auto moments = [](std::complex<double> z) { return std::exp(4.0 / (z - 1.0)) / (z - 1.0); };
  std::printf("%.15e", xf(moments, 0.01));
}
"""
FORTRAN = """program main
  use evoldash_rule
  print *, xf(moments, 0.01d0)
contains
  complex(kind(1.0d0)) function moments(z)
    complex(kind(1.0d0)), intent(in) :: z
    moments = exp(4 / (z - 1)) / (z - 1)
  end function moments
end program main
"""


def moments(z):
    return np.exp(4 / (z - 1)) / (z - 1)


def from_csv(text, function=moments, x=X):
    rows = np.loadtxt([line for line in text.splitlines() if line[0] != "#"][1:], delimiter=",")
    z, w = np.atleast_2d(rows).view(complex).T
    return (w * x ** (1 - z) * function(z)).imag.sum()


def computed(language, text, folder):
    if language == "csv":
        return from_csv(text)
    if language == "python":
        (folder / "rule.py").write_text(text, encoding="utf-8")
        return runpy.run_path(folder / "rule.py")["xf"](moments, X)
    compiler = {"cpp": "g++", "fortran": "gfortran"}[language]
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not on PATH")
    files = (
        {"rule.hpp": text, "main.cpp": CPP} if language == "cpp" else {"main.f90": text + FORTRAN}
    )
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")
    subprocess.run([compiler, "-Wall", "-Werror", name, "-o", "main"], cwd=folder, check=True)
    return float(subprocess.check_output([folder / "main"]))


@pytest.mark.parametrize("language", ["csv", "python", "cpp", "fortran"])
@pytest.mark.parametrize(
    "chosen", [{"contours": ["tuned"]}, {"c0": 0.7, "c3": -0.4, "nodes": 64}], ids=["tuned", "own"]
)
@pytest.mark.slow_after(2)
def test_each_language_gives_the_number_on_screen(language, chosen, tmp_path):
    lab = app.ContourLab(app.Settings(function="double-logarithms", x=X, **chosen))
    rule, about = next(iter(lab.rules().values()))
    value = computed(language, rule_text(rule, language, about), tmp_path)
    assert f"The sum is {value:.7g}," in lab._headline.object


@pytest.mark.parametrize("key", CONTOURS)
@pytest.mark.slow_after(1)
def test_the_python_shown_computes_with_the_contour_shown(key, tmp_path, capsys):
    lab = app.ContourLab(app.Settings(contours=[key], nodes=3, distribution="g", quantity="B"))
    (tmp_path / "shown.py").write_text("\n".join(lab.python()), encoding="utf-8")
    runpy.run_path(tmp_path / "shown.py")
    assert f"sum is {float(capsys.readouterr().out.split()[0]):.7g}," in lab._headline.object
    assert "3 nodes give" in lab._headline.object


@pytest.mark.parametrize(
    "options",
    [
        "--x 0.01",
        "--x 1e-3,0.1 --q 5 50",
        "--x .01 --c0 1.9 --nodes 12",
        "--x .01 --contour talbot",
    ],
)
def test_the_command_gives_a_rule_within_the_tolerance(options, capsys):
    assert main(shlex.split(f"rule toy --distribution g {options}")) == 0
    found = from_csv(capsys.readouterr().out, ed.evolved_moments(TOY, PAPER, "g", 10))
    assert found == pytest.approx(ed.evolve(TOY, PAPER, X, 10)["g"].item(), rel=3e-4)
