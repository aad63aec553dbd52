"""Comma-separated values on the command line."""

from argparse import ArgumentTypeError


def labels(text: str) -> list[str]:
    items = [item.strip() for item in text.split(",")]
    if not all(items):
        raise ArgumentTypeError(f"“{text}” must be values separated by commas, with none blank")
    return items


def numbers(text: str) -> list[float]:
    try:
        return [float(item) for item in labels(text)]
    except ValueError:
        raise ArgumentTypeError(f"“{text}” must be numbers separated by commas, like 1,4,10") from None
