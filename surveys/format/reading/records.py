"""A table's rows once their cells have been read: typed values, by column."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveys.format.columns import RecordFile
from surveys.format.data import EXTRA, typed_series
from surveys.format.reading.texts import Mask, Objects, Positions, objects

Coded = tuple[Positions, Objects]  # each row's place among the distinct values, or -1 for a blank; and those


@dataclass
class Records:
    """A blank is None. Beside its file's columns it may hold others, such as a fish's age."""

    numbers: Positions  # each one's row in the sheet
    values: dict[str, Objects]
    _coded: dict[str, tuple[Objects, Coded]] = field(default_factory=dict)  # with the column that it is of

    def put_coded(self, name: str, codes: Positions, distinct: Iterable[object]) -> None:
        """Keeps the codes too, since working them out again from a million values takes most of the time."""
        own, meanings = pd.factorize(objects(distinct))
        coded = own[codes], meanings
        self.values[name] = np.append(meanings, objects([None]))[coded[0]]
        self.values[name].flags.writeable = False  # a step that changes it must replace it
        self._coded[name] = self.values[name], coded

    def coded(self, name: str) -> Coded:
        column, coded = self._coded.get(name, (None, None))
        if coded and column is self.values.get(name):
            return coded
        if name not in self.values:
            return np.broadcast_to(np.intp(-1), len(self)), objects([])
        codes, distinct = pd.factorize(self.values[name])
        return codes, distinct

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, name: str) -> Objects:
        return self.values[name] if name in self.values else np.full(len(self), None, dtype=object)

    def has(self, *names: str) -> Mask:
        """The rows with a value in any of these columns."""
        found = [self.coded(name)[0] >= 0 for name in names if name in self.values]
        return np.asarray(np.any([np.zeros(len(self), dtype=bool), *found], axis=0))

    def counts(self, name: str) -> NDArray[np.int64]:
        return np.where(self.has(name), self[name], 0).astype(np.int64)

    def fill(self, name: str, value: object, rows: Mask | bool = True) -> None:
        """Give a value to those of these rows that have none."""
        if name not in self.values and rows is True:
            self.put_coded(name, np.zeros(len(self), dtype=np.intp), [value])
        elif (blank := ~self.has(name) & rows).any():
            codes, distinct = self.coded(name)
            self.put_coded(name, np.where(blank, len(distinct), codes), [*distinct, value, None])

    def take(self, rows: Mask | Positions) -> "Records":
        return Records(self.numbers[rows], {name: column[rows] for name, column in self.values.items()})

    def groups(self, *columns: str | Mask) -> Positions:
        """A number for each row, shared by those that agree in these columns; from 0, as they come."""
        groups = np.zeros(len(self), dtype=np.intp)
        for column in columns:
            codes = self.coded(column)[0] if isinstance(column, str) else column.astype(np.intp)
            if len(codes) and codes.min() < codes.max():
                groups, _ = pd.factorize(groups * (codes.max() + 2) + codes + 1)
        return groups

    def frame(self, file: RecordFile) -> pd.DataFrame:
        """Only the distinct values are converted, and a blank after them for the code -1."""
        index, series = pd.Index(self.numbers, dtype="int64"), {}
        made: dict[str, pd.Series] = {}  # most columns are blank throughout, and can share their memory
        for column in file.columns:
            codes, distinct = self.coded(column.name)
            values = [*distinct, *[None] * bool((codes < 0).any())]
            typed = typed_series(column, values, pd.RangeIndex(len(values))).to_numpy()
            key = f"{typed[0]!r} {typed.dtype}" if len(values) == 1 else column.name
            if key not in made:
                cells = typed.repeat(len(self)) if len(values) == 1 else typed[codes]
                made[key] = pd.Series(cells, index=index, dtype=typed.dtype, copy=False)
            series[column.name] = made[key]
        if EXTRA in self.values and any(self.values[EXTRA]):
            series[EXTRA] = pd.Series(self.values[EXTRA], index=index, dtype=object)
        return pd.DataFrame(series, index=index, copy=False)


def firsts(groups: Positions) -> Positions:
    """The first row of each group."""
    return np.flatnonzero(~pd.Series(groups).duplicated().to_numpy())
