"""What a season already holds, against which a sheet is read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date

from surveys.format.plan import SeasonInfo
from surveys.format.reading.dates import Span


@dataclass(frozen=True)
class Known:
    info: SeasonInfo
    reaches: Collection[str] | None = None  # None while the reaches themselves are read
    areas: Collection[str] = ()
    span: Span | None = None
    samples: Collection[str] = ()
    heads: Collection[str] = ()
    tags: Collection[str] = ()  # those applied
    streams: Mapping[str, str] = field(default_factory=dict)  # by reach
    methods: Collection[str] = ()  # of its areas
    tags_carcasses: bool = False
    tagged_on: Mapping[str, date] = field(default_factory=dict)  # only where carcasses are tagged
