import pytest

from evoldash.cli import main

from .student import Student


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course") / "a site #1"
    assert main(["site", str(folder)]) == 0
    return folder


@pytest.fixture
def phone(browser, site):
    student = Student(
        browser, (site / "index.html").as_uri(), (390, 700), is_mobile=True, has_touch=True
    )
    yield student
    student.page.close()
    assert student.faults == []
