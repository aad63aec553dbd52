from functools import partial

import pytest

from tests.surveys.imports.uploading import Import, alder


@pytest.fixture
def analyst(cast, signed_in):
    return signed_in(cast.analyst)


@pytest.fixture
def creek(program):
    """Alder Creek chinook of 2025, with two reaches and three tags applied."""
    return alder(program)


@pytest.fixture
def send(analyst, creek):
    return partial(Import, analyst, creek)


@pytest.fixture
def send_carcasses(send):
    return partial(send, kind="recoveries")


@pytest.fixture
def at_fence(analyst, program):
    return partial(Import, analyst, alder(program, ("Fence",), "passage", tags=[], name="Alder fence 2025"))
