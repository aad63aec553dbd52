import pytest


@pytest.fixture
def crew(cast, signed_in):
    return signed_in(cast.crew)
