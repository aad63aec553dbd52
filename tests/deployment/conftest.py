from contextlib import closing

import pytest

from testbed.commands import Installation


@pytest.fixture
def laptop(tmp_path):
    """An installation with nothing configured."""
    with closing(Installation(tmp_path)) as installation:
        yield installation
