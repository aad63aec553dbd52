import pytest

from surveys.format.findings import FormatError
from surveys.format.season_toml import format_season_toml, parse_season_toml
from tests.seasons import EXAMPLES, example

HEAD = 'name = "A"\nspecies = "coho"\nyear = 2026\n'


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_written_plan_reads_back_the_same(name):
    data = example(name)
    assert parse_season_toml(format_season_toml(data.info, data.plan)) == (data.info, data.plan)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('name = "A"\nyear = 2026', "the key “species” is required"),
        (HEAD + "[plan]\nformla = 'seber'", "there is no key named “formla”"),
        (HEAD + "[plan]\nformula = 'chapman'", "formula: “chapman” is not one of ricker, seber"),
        (HEAD + "[plan]\nstratify_by = ['age']", r"stratify_by\[0\]: “age” is not one of sex, area"),
        (HEAD + "[plan]\njack_ages = ['32']", "not a Gilbert-Rich age"),
        (HEAD + "[plan]\njack_expansion = nan", "jack_expansion"),
        (HEAD + "[[plan.exclude]]\nreason = 'x'", "needs min_recaptures, condition or sex"),
        (HEAD + "[[plan.exclude]]\ncondition = 'tired'", "not one of vigorous, sluggish, ventilated"),
        (HEAD + "[periods.tagging]\na = [2026-09-07, 2026-09-01]", "must be in order"),
        (HEAD + "[plan", "not valid TOML"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(text, message):
    with pytest.raises(FormatError, match=f"season.toml: .*{message}"):
        parse_season_toml(text)
