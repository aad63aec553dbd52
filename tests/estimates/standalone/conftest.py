import io
import json

import pytest
from django.core.management import call_command


@pytest.fixture
def run(tmp_path):
    """run("stratified", "1,2\n...") gives the JSON result for a file with that content."""

    def run_command(command, content, *options, name="table.csv", text=False):
        path, output = tmp_path / name, io.StringIO()
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        call_command(command, str(path), *options, "--format", "text" if text else "json", stdout=output)
        return output.getvalue() if text else json.loads(output.getvalue(), parse_constant=pytest.fail)

    return run_command
