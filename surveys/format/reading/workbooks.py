"""Have a workbook parsed by a child process, so that a damaged one can take down nothing else."""

import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import msgspec
import psutil

from surveys.format.findings import FormatError
from surveys.format.reading import limits
from surveys.format.reading.spellings import UNCALCULATED

ZIP, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

ParsedSheets = list[tuple[str, list[int], list[tuple[str, ...]]]]  # each one's name, row numbers and rows

_PROGRAM = Path(__file__).with_name("workbook_process.py")
_PATIENCE = 5  # times its limit of processor time, for a machine that is busy with other work
_WATCH_SECONDS = 0.02


def is_workbook(content: bytes, name: str) -> bool:
    if not content.startswith(ZIP):
        return content.startswith(XLS)
    with limits.open_archive(content, name) as archive:
        return "xl/workbook.xml" in archive.namelist()


def parse_workbook(content: bytes, name: str) -> ParsedSheets:
    if not is_workbook(content, name):
        raise FormatError.because("this is a zip, or a kind of workbook other than XLSX or XLS", name)
    if content.startswith(ZIP):
        limits.check_workbook(content, name)
    memory, seconds = limits.workbook_allowance(limits.unpacked_size(content, name))
    # -P keeps the program's neighbours, such as dates.py, from standing in for libraries.
    command = [sys.executable, "-P", str(_PROGRAM), str(memory), str(seconds), UNCALCULATED]
    command.append(str(limits.MOST_COLUMNS))
    output = run_within(command, content, memory, _PATIENCE * seconds)
    if output is None:
        message = (
            f"the workbook could not be read within {memory // limits.MEGABYTE:,} MB of memory and {seconds} "
            "seconds. It is damaged, or has a stray cell far from its table. Save the sheet as CSV."
        )
        raise FormatError.because(message, name, "too_large")
    answer: str | ParsedSheets = msgspec.msgpack.decode(output, type=str | ParsedSheets)
    if isinstance(answer, str):
        raise FormatError.because(f"the workbook is damaged or has a password ({answer})", name)
    return answer


def run_within(command: list[str], given: bytes, memory: int, seconds: float) -> bytes | None:
    """Return what the command printed, or None if it failed or went over either limit.

    The parser asks the system for the same limit of memory. Windows has none and macOS ignores it, so we also
    watch the process from here.
    """
    pipe = subprocess.PIPE
    has_ended = threading.Event()
    with psutil.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        threading.Thread(target=_watch_memory, args=(process, memory, has_ended), daemon=True).start()
        try:
            output: bytes = process.communicate(given, timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            _kill(process)
            return None
        finally:
            has_ended.set()
    return output if process.returncode == 0 else None


def _watch_memory(process: psutil.Process, memory: int, has_ended: threading.Event) -> None:
    with suppress(psutil.Error):  # the process may end at any moment
        while not has_ended.wait(_WATCH_SECONDS):
            if sum(member.memory_info().rss for member in _family(process)) > memory:
                _kill(process)


def _kill(process: psutil.Process) -> None:
    with suppress(psutil.Error):
        for member in _family(process):
            member.kill()


def _family(process: psutil.Process) -> list[psutil.Process]:
    """On Windows, a virtual environment's Python is only a launcher, and its child does the work."""
    children = process.children() if sys.platform == "win32" else []
    return [*children, process]
