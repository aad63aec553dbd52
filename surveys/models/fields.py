"""Shorthands for the fields and constraints that the records repeat."""

from collections.abc import Sequence
from typing import Any

from django.db import models

from surveys.format.columns import LABEL_LENGTH, RecordFile


def label(name: str | None = None, *, blank: bool = True) -> "models.CharField[str, str]":
    return models.CharField(name, max_length=LABEL_LENGTH, blank=blank)


def choice(words: Sequence[str], **options: Any) -> "models.CharField[str, str]":
    choices = [(word, word.replace("_", " ").capitalize()) for word in words]
    return models.CharField(max_length=20, choices=choices, **options)


def measure(name: str | None = None) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(name, null=True, blank=True)


def whole_number(name: str | None = None) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(name, null=True, blank=True)


def constraints_of(file: RecordFile) -> list[models.BaseConstraint]:
    """The database holds each record to its file's choices, ranges and unique labels."""
    constraints: list[models.BaseConstraint] = []
    for column in file.columns:
        if column.choices:
            blank = [""] if column.kind == "text" and not (column.required or column.default) else []
            condition = models.Q(**{f"{column.name}__in": [*column.choices, *blank]})
        elif column.kind in ("integer", "number"):
            condition = models.Q(**{f"{column.name}__range": (column.minimum, column.maximum)})
        elif column.kind == "text" and column.required and column.name != "reach":
            condition = ~models.Q(**{column.name: ""})
        else:
            continue
        constraints.append(
            models.CheckConstraint(condition=condition, name=f"{file.name}_{column.name}_valid")
        )
    if file.unique:
        constraints.append(
            models.UniqueConstraint(
                fields=["season", *file.unique], condition=models.Q(deleted=False), name=f"{file.name}_unique"
            )
        )
    return constraints
