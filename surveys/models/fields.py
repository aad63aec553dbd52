"""The fields and constraints that follow from the columns' definitions."""

from collections.abc import Sequence
from typing import Any

from django.db import models

from surveys.format.columns import LABEL_LENGTH, Column, RecordFile


def label(*, blank: bool = True) -> "models.CharField[str, str]":
    return models.CharField(max_length=LABEL_LENGTH, blank=blank)


def choice(words: Sequence[str], **options: Any) -> "models.CharField[str, str]":
    choices = [(word, word.replace("_", " ").capitalize()) for word in words]
    return models.CharField(max_length=max(20, *map(len, words)), choices=choices, **options)


def field_for(column: Column) -> "models.Field[Any, Any]":
    """Return the field that stores a column. A blank is "" in a text field, and NULL in any other."""
    options: dict[str, Any] = {"verbose_name": column.label or None}
    if column.default is not None:
        options["default"] = column.default
    elif not column.required:
        options |= {"blank": True, "null": not column.is_text}
    match column.kind:
        case "date":
            return models.DateField(**options)
        case "time":
            return models.TimeField(**options)
        case "number":
            return models.FloatField(**options)
        case "integer" if column.minimum < 0:
            return models.IntegerField(**options)
        case "integer":
            return models.PositiveIntegerField(**options)
    if column.choices:
        return choice([str(word) for word in column.choices], **options)
    if column.max_length > LABEL_LENGTH:
        return models.TextField(**options)
    return models.CharField(max_length=column.max_length, **options)


def constraints_of(file: RecordFile) -> list[models.BaseConstraint]:
    """The database holds each record to its file's choices, ranges and unique labels."""
    constraints: list[models.BaseConstraint] = []
    for column in file.columns:
        if column.choices:
            blank = [""] if column.is_text and not (column.required or column.default) else []
            condition = models.Q(**{f"{column.name}__in": [*column.choices, *blank]})
        elif column.kind in ("integer", "number"):
            condition = models.Q(**{f"{column.name}__range": (column.minimum, column.maximum)})
        elif column.is_text and column.required and column.name != "reach":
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
