from surveys.checks import season_warnings
from tests.seasons import day, make_season
from tests.surveys.checks.found import carcass, fish, found


def test_a_sample_number_is_unique_across_tagging_and_recovery():
    files = {"tagging": [fish("", sample="S1")], "recoveries": [fish("", sample="S1", date=day(8))]}
    assert found("sample_repeated", **files) == [
        ("recoveries", 0, "sample S1 was already used on 1 Sep 2026 in reach 1")
    ]


def test_one_tagged_fish_may_carry_its_label_twice():
    assert (
        found("sample_repeated", tagging=[fish("7", sample="S1")], recoveries=[carcass("7", sample="S1")])
        == []
    )


def test_fecundity_samples_are_numbered_apart():
    warnings = found("sample_repeated", tagging=[fish("", sample="1")], fecundity=[{"sample": "1"}] * 2)
    assert warnings == [("fecundity", 1, "sample 1 already has a fecundity record")]


def test_a_head_label_is_unique():
    assert [row for _, row, _ in found("head_repeated", recoveries=[fish("", head="H")] * 3)] == [1, 2]


def test_two_labels_run_together_are_questioned_but_a_second_series_is_not():
    def codes(long_labels):
        labels = [*map(str, range(77001, 77010)), *(f"77006{77019 + n}" for n in range(long_labels))]
        data = make_season(recoveries=[{"sex": "male", "sample": label} for label in labels])
        return [(finding.code, finding.row) for finding in season_warnings(data)]

    assert (codes(1), codes(6)) == ([("label_too_long", 9)], [])
