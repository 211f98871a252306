import pytest
from homework.classes import Course


@pytest.fixture(scope="module")
def assigned(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("course"))


@pytest.fixture
def course(assigned):
    return assigned.fresh()
