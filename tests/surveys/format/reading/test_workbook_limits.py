"""The parent bounds the parser's memory and time, on systems that set no limit of their own."""

import sys

from surveys.format.reading.workbooks import run_within

MEGABYTE = 2**20


def run(program, seconds=60):
    return run_within([sys.executable, "-S", "-c", program], b"given", 100 * MEGABYTE, seconds)


def test_a_parser_within_its_limits_is_heard():
    assert run("import sys; sys.stdout.write(sys.stdin.read())") == b"given"


def test_a_parser_is_stopped_at_its_memory_or_its_time():
    assert run("import time; grid = b'x' * 200 * 2**20; time.sleep(5)") is None
    assert run("import time; time.sleep(5)", seconds=0.1) is None
