"""A column of cells, held as its distinct texts and a code for each row.

Most cells repeat, so each text is looked at once, and whatever is done to the rows is done by NumPy.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveys.format.reading.spellings import MISSING, is_missing

Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]
Objects = NDArray[np.object_]


def objects(values: Iterable[Any]) -> Objects:
    return np.fromiter(values, dtype=object)


def blank_unless(rows: Mask, values: Objects) -> Objects:
    return np.where(rows, values, objects([None]))


def is_given(text: str) -> bool:
    return bool(text) and not is_missing(text)


@dataclass(frozen=True, eq=False)
class Texts:
    codes: Positions
    distinct: list[str]  # each is in some row

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Texts":
        codes, distinct = pd.factorize(objects(cells))
        return cls(codes, distinct.tolist())

    @classmethod
    def repeated(cls, text: str, rows: int) -> "Texts":
        return cls(np.zeros(rows, dtype=np.intp), [text] if rows else [])

    @classmethod
    def combined(cls, join: Callable[..., str], *columns: "Texts") -> "Texts":
        """`join` is given a row's text from each column."""
        codes = np.zeros(len(columns[0]), dtype=np.intp)
        for column in columns:
            codes, _ = pd.factorize(codes * len(column.distinct) + column.codes)
        _, firsts = np.unique(codes, return_index=True)
        joined = cls.of(join(*(column[row] for column in columns)) for row in firsts.tolist())
        return cls(joined.codes[codes], joined.distinct)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.distinct[int(self.codes[row])]

    @cached_property
    def counts(self) -> Counter[str]:
        """How many rows have each text."""
        return Counter(dict(zip(self.distinct, np.bincount(self.codes).tolist(), strict=True)))

    @cached_property
    def given(self) -> list[str]:
        """The distinct texts that are neither blank nor a word for it."""
        return [text for text in self.distinct if text and text.casefold() not in MISSING]

    @cached_property
    def filled(self) -> Mask:
        return self.among(self.given)

    def where(self, test: Callable[[str], object]) -> Mask:
        passes = np.fromiter(map(bool, map(test, self.distinct)), dtype=bool, count=len(self.distinct))
        if passes.all():
            return np.ones(len(self), dtype=bool)
        return passes[self.codes] if passes.any() else np.zeros(len(self), dtype=bool)

    def among(self, texts: Iterable[str]) -> Mask:
        return self.where(set(texts).__contains__)

    def share(self, test: Callable[[str], object]) -> float:
        """Of the rows that say something, those that pass. A column of many texts is judged by a sample."""
        sample = self.given[:: 1 + len(self.given) // 300]
        rows = sum(self.counts[text] for text in sample)
        return sum(self.counts[text] for text in sample if test(text)) / rows if rows else 0.0

    def spread(self, meaning: Callable[[str], Any]) -> Objects:
        """The meaning of each row."""
        return objects(map(meaning, self.distinct))[self.codes]

    def respelt(self, respell: Callable[[str], str]) -> "Texts":
        spellings = Texts.of(map(respell, self.distinct))
        if spellings.distinct == self.distinct:
            return self
        return Texts(spellings.codes[self.codes], spellings.distinct)

    def take(self, rows: Mask | Positions | slice) -> "Texts":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.distinct)) > 0
        if used.all():
            return Texts(codes, self.distinct)
        return Texts((np.cumsum(used) - 1)[codes], objects(self.distinct)[used].tolist())

    def replaced(self, rows: Mask, text: str) -> "Texts":
        flags = Texts(rows.astype(np.intp), ["", "replace"])
        return Texts.combined(lambda own, flag: text if flag else own, self, flags)

    def filled_down(self) -> "Texts":
        """Each blank takes the text above it, as under a merged cell."""
        return self.take(np.maximum.accumulate(np.where(self.where(bool), np.arange(len(self)), 0)))

    @classmethod
    def stacked(cls, columns: Sequence["Texts"]) -> "Texts":
        """Row by row: the first cell of each column, then the second of each, and so on."""
        return cls.of(np.column_stack([column.spread(str) for column in columns]).ravel())
