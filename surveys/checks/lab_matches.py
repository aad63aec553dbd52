"""A lab result whose label is on no fish."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.findings import Finding

AGE_WITHOUT_FISH = Kind("age_without_fish", "Age that matches no fish", "The age is not used.")
DECODE_WITHOUT_FISH = Kind(
    "decode_without_fish", "Head result that matches no fish", "The result is not used."
)
KINDS = (AGE_WITHOUT_FISH, DECODE_WITHOUT_FISH)


def check(subject: Subject) -> Iterator[Finding]:
    data = subject.data
    for file, column, kind in (
        ("ages", "sample", AGE_WITHOUT_FISH),
        ("cwt_decodes", "head", DECODE_WITHOUT_FISH),
    ):
        results = getattr(data, file)
        matched = results[column].isin(data.tagging[column]) | results[column].isin(data.recoveries[column])
        for row, label in rows_of(results[~matched], "Index", column):
            yield kind.warn(file, row, column, f"no fish has {column} {label}", label=label)
