import pytest

from evoldash import typed
from evoldash.models.link import from_query
from evoldash.qcd.flavours import DISTRIBUTIONS


@pytest.mark.parametrize("text", ["1d-3", " 1D-03 ", "0,001", "10^-3", "1×10^−3", "1,0e-3", ".001"])
def test_numbers_as_people_type_them(text):
    assert typed.number("x", text) == 0.001


@pytest.mark.parametrize("text", ["1,500", "1 2", "nan", "", "1/3", "__import__('os')"])
def test_what_is_ambiguous_or_no_number_is_refused(text):
    with pytest.raises(ValueError, match="is not a number"):
        typed.number("x", text)


def test_flavours_by_name_and_by_pdg_id():
    names = ["Gluon", "21", "0", "-2", "anti-up", "u_bar", "ū", "U_V", "charm", "5", "Σ"]
    found = [typed.choice("flavour", name, DISTRIBUTIONS) for name in names]
    assert " ".join(found) == "g g g ubar ubar ubar ubar uv c b singlet"


def test_links_are_as_lenient():
    query = {"order": "nlo", "Q": "1d2", "distribution": "gluon", "contours": "Talbot, kosower"}
    s, problems = from_query(query | {"nodes": "6.0"})
    assert (problems, s.q, s.distribution, s.nodes) == ([], 100, "g", 6)
    assert s.contours == ["talbot", "kosower"]
