"""Spare Python's garbage collector the searches that would find nothing."""

import gc


def collect_rarely() -> None:
    """By default the collector searches everything again and again while modules or a season's rows load."""
    gc.set_threshold(50_000)


def stop_searching_what_is_loaded() -> None:
    """Leave every object that now exists out of later searches. Modules live as long as the process."""
    gc.freeze()
