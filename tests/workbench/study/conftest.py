import pytest
from support.studies import write_study


@pytest.fixture
def study(write):
    write_study(write)
