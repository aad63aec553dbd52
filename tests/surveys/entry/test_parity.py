"""The browser's checks find what the server's do, on the same records."""

import random

from surveys.checks import KINDS, season_warnings
from surveys.entry.entries import as_json
from surveys.format.columns import FILES
from surveys.format.rules import row_errors
from surveys.importing import import_season
from surveys.ledger import complete_values
from tests.seasons import day, make_season, tags

IN_THE_BROWSER = """async ([url, drafts]) => {
    const { SERVERS_RULES, dateWarnings, warnings } = await import("/static/entry/checks.js");
    const { Records } = await import("/static/entry/records.js");
    const { errors } = await import("/static/entry/values.js");
    const { setup, records: tables } = await (await fetch(url)).json();
    const records = new Records();
    for (const [kind, { columns, rows }] of Object.entries(tables)) {
        for (const [id, order, , ...cells] of rows) {
            const values = Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
            records.put({ id, kind, order, values });
        }
    }
    return drafts.map((draft) => ({
        errors: errors(setup, draft.kind, draft.values),
        warnings: [
            ...warnings({ setup, records }, draft, SERVERS_RULES),
            ...dateWarnings(setup, draft.values.date),
        ],
    }));
}"""
ONLY_ON_THE_SERVER = {"age_without_fish", "decode_without_fish"}  # crews do not enter lab results
# The server hangs these on the later of two rows, whichever was entered first.
OF_A_PAIR = {"tag_already_applied", "tag_already_recovered", "sample_repeated", "head_repeated"}
FISH = {
    "date": [day(1), day(6), day(10), day(12), day(300)],
    "sex": ["male", "female", "jack", "unknown"],
    "adipose": ["", "present", "clipped", "partial"],
    "fork_length_mm": [None, None, 24, 60, 249, 250, 510, 690, 691, 851],
    "poh_length_mm": [None, None, 48.5, 389, 390, 570, 900],
}


def neighbourhood(number):
    """Releases, sightings and a draft that share no label with those of any other number."""
    pick = random.Random(number).choice
    stem = "".join(chr(ord("A") + int(digit)) * 2 for digit in f"{number:03}")  # no slip leads to another
    releases = [
        {"tag": f"{stem}{end}", "sex": sex, "date": day(5), "fork_length_mm": 600}
        for end, sex in (("12", "male"), ("13", "female"), ("14", "male"), ("15", "female"), ("41", "female"))
    ]
    seen = [
        {"tag": f"{stem}13", "sex": "female", "sample": stem, "head": stem},
        {"tag": f"{stem}14", "sex": "male", "disposition": "left"},
    ]
    kind = pick(["tagging", "recoveries"])
    draft = {name: pick(options) for name, options in FISH.items()}
    draft |= {name: pick(["", "", stem]) for name in ("sample", "head")}
    draft["tag"] = stem + pick(["12", "12", "13", "14", "21", "19", "1", "777"])
    if kind == "tagging":
        draft["fate"] = pick(["tagged", "recaptured", "killed"])
    else:
        draft |= {"mark": "tag", "disposition": pick(["chopped", "left"])}
    return releases, [row | {"mark": "tag", "date": day(10)} for row in seen], (kind, draft), stem


def checked_in_browser(page, season, drafts):
    def sent(kind, values):
        complete = complete_values(FILES[kind], {"date": day(1), "reach": "1"} | values)
        return {"kind": kind, "values": {name: as_json(value) for name, value in complete.items()}}

    return page.evaluate(IN_THE_BROWSER, [f"/seasons/{season.pk}/sync/", [sent(*draft) for draft in drafts]])


def test_warnings_agree(new_page, cast, program):
    cases = [neighbourhood(number) for number in range(300)]
    visit = {"activity": "recovery", "crew": "A"}
    files = {
        "tagging": [row for releases, *_ in cases for row in releases],
        "recoveries": [row for _, seen, *_ in cases for row in seen],
        "visits": [visit],
    }
    season = import_season(make_season(**files), program)
    drafts = [draft for _, _, draft, _ in cases] + [("visits", visit), ("visits", visit | {"crew": "B"})]
    found = checked_in_browser(new_page(cast.crew), season, drafts)

    rows = []
    for kind, draft in drafts:
        rows.append((kind, len(files[kind])))
        files[kind].append(draft)
    data = make_season(**files)
    findings = season_warnings(data)
    stems = [stem for *_, stem in cases] + [None, None]
    for (kind, row), stem, draft, in_browser in zip(rows, stems, drafts, found, strict=True):
        place = (kind, data.frame(FILES[kind]).index[row])
        own = [each for each in findings if (each.file, each.row) == place]
        paired = [each for each in findings if each.code in OF_A_PAIR and f" {stem}" in each.message]
        assert {each["code"] for each in in_browser["warnings"]} == {each.code for each in own + paired}, (
            draft
        )
        suggested = [tag for each in in_browser["warnings"] for tag in each.get("suggestions", [])]
        on_server = "".join(each.message.partition("still out: ")[2] for each in own)
        assert ", ".join(suggested) == on_server, draft
    assert {each["code"] for case in found for each in case["warnings"]} == KINDS.keys() - ONLY_ON_THE_SERVER


def test_errors_agree(new_page, cast, program):
    season = import_season(make_season(tagging=tags(1, 2, "male")), program)
    fish = [
        {},
        {"sex": ""},
        {"sex": "hen"},
        {"count": -1},
        {"count": 2, "sample": "1"},
        {"count": 0, "head": "1"},
    ]
    fish += [{"tag": "x" * 101}, {"fork_length_mm": -3}, {"notes": "x" * 5001}]
    drafts = [
        *((kind, {"sex": "male"} | values) for kind in ("tagging", "recoveries") for values in fish),
        *(("tagging", {"sex": "male", "scars": scars}) for scars in ("net;hook", "bear")),
        *(
            ("recoveries", {"sex": "male"} | values)
            for values in ({"tag": "1"}, {"disposition": "left"}, {"eyes": 3})
        ),
        *(("resurveys", {"sex": "male", "examined": 2, "tags_found": found}) for found in (2, 3, None)),
        *(("fecundity", {"sample": "1", "age": age}) for age in ("4.2", "2.4", "42", "10.0")),
        *(
            ("index_counts", {"species": "coho", "start": "08:30", "minutes": each, "count": 0})
            for each in (0, 15)
        ),
    ]
    found = checked_in_browser(new_page(cast.crew), season, drafts)
    for (kind, values), in_browser in zip(drafts, found, strict=True):
        complete = complete_values(FILES[kind], {"date": day(1), "reach": "1"} | values)
        expected = [(error.code, error.column) for error in row_errors(FILES[kind], complete)]
        assert [(error["code"], error["column"]) for error in in_browser["errors"]] == expected, values
