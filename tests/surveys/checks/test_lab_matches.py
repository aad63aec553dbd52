from tests.surveys.checks.found import fish, found


def test_an_age_needs_a_fish_with_its_sample():
    ages = [{"sample": sample, "age": "4.2"} for sample in "ABC"]
    files = {"tagging": [fish("", sample="A")], "recoveries": [fish("", sample="B")], "ages": ages}
    assert found("age_without_fish", **files) == [("ages", 2, "no fish has sample C")]


def test_a_decode_needs_a_fish_with_its_head():
    decodes = [{"head": head, "result": "no_pin"} for head in "AB"]
    assert found("decode_without_fish", recoveries=[fish("", head="A")], cwt_decodes=decodes) == [
        ("cwt_decodes", 1, "no fish has head B")
    ]
