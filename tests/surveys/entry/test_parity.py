"""The browser's checks find what the server's do, on the same records."""

import random
import re
from datetime import date

from surveys.checks import KINDS, origins, season_warnings, stream_counts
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
# Crews do not enter lab results, and a paste is compared with the sheet before it is added.
ONLY_ON_THE_SERVER = {
    "rows_repeated",
    "own_value_unreadable",  # the sheets refuse such a value
    "tags_alike",  # the sheets question the first such fish, and the server only a run
    *(code for code in KINDS if code.endswith("_without_fish")),
    *(kind.code for kind in origins.KINDS),
}
OF_COUNTS = {"count_implausible", "tag_as_count", "resurvey_above_pitched"}
OF_STREAMS = {kind.code for kind in stream_counts.KINDS}
# The server hangs these on the later of two rows, whichever was entered first.
OF_A_PAIR = {"tag_already_applied", "tag_already_recovered", "sample_repeated", "head_repeated"}
FISH = {
    "date": [day(1), day(6), day(10), day(12), date(2199, 9, 1)],
    "sex": ["male", "female", "jack", "unknown"],
    "adipose": ["", "present", "clipped", "partial"],
    "fork_length_mm": [None, None, 24, 60, 249, 250, 510, 690, 691, 851],
    "poh_length_mm": [None, None, 48.5, 389, 390, 570, 900],
    "mid_eye_length_mm": [None, None, None, 55, 550],
}


def neighbourhood(number):
    """Releases, sightings and a draft that share no label with those of any other number."""
    pick = random.Random(number).choice
    stem = "".join(chr(ord("A") + int(digit)) * 2 for digit in f"{number:03}")  # no slip leads to another
    releases = [
        {"tag": f"{stem}{end}", "sex": sex, "date": day(5), "fork_length_mm": 600}
        for end, sex in (("12", "male"), ("13", "female"), ("14", "male"), ("15", "female"), ("41", "female"))
    ]
    releases[0]["second_tag"], releases[1]["second_tag"] = f"{stem}62", f"{stem}63"
    seen = [
        {"tag": f"{stem}13", "sex": "female", "sample": stem, "head": stem},
        {"tag": f"{stem}14", "sex": "male", "disposition": "left"},
    ]
    kind = pick(["tagging", "recoveries"])
    draft = {name: pick(options) for name, options in FISH.items()}
    draft |= {name: pick(["", "", stem]) for name in ("sample", "head")}
    if number < 2:
        draft["sample"] = f"{number}" * 11
    draft["tag"] = stem + pick(["12", "12", "13", "14", "21", "19", "1", "777", "62", "63", "69"])
    draft["second_tag"] = pick(["", "", "", *(stem + end for end in ("62", "63", "12", "888"))])
    if draft["second_tag"] and pick([True, False, False]):
        draft["tag"] = ""
    if kind == "tagging":
        draft["fate"] = pick(["tagged", "recaptured", "killed"])
    else:
        draft |= {"mark": "tag", "disposition": pick(["chopped", "left"])}
    return releases, [row | {"mark": "tag", "date": day(10)} for row in seen], (kind, draft), stem


def checked_in_browser(page, season, drafts):
    def sent(kind, values):
        complete = complete_values(FILES[kind], {"date": day(1), "reach": "1"} | values)
        return {"kind": kind, "values": {name: as_json(value) for name, value in complete.items()}}

    page.goto("/health/")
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
        # The server tells of a future date once for each sheet.
        ahead = {each.code for each in findings if each.context.get("date") == str(draft[1].get("date"))}
        expected = {each.code for each in own + paired} | (ahead & {"date_in_future"})
        assert {each["code"] for each in in_browser["warnings"]} == expected, draft
        suggested = [tag for each in in_browser["warnings"] for tag in each.get("suggestions", [])]
        on_server = ", ".join(
            re.findall("(?:still out:|applied with) (.*)", "\n".join(e.message for e in own))
        )
        assert ", ".join(suggested) == on_server, draft
    codes = {each["code"] for case in found for each in case["warnings"]}
    assert codes == KINDS.keys() - ONLY_ON_THE_SERVER - OF_COUNTS - OF_STREAMS


def test_doubts_about_counts_agree_though_the_device_holds_no_tally(new_page, cast, program):
    pitched = [("male", 54), ("female", 90), ("jack", 300), ("male", 340), ("female", 410)]
    files = {
        "tagging": [*tags(1001, 1009, "male"), *tags(350, 351, "male")],
        "recoveries": [{"sex": sex, "count": count} for sex, count in pitched],
    }
    found_tags = {"sex": "male", "examined": 9, "tags_found": 2, "tag_numbers": "1001;77"}
    drafts = [
        *(("recoveries", {"sex": "male", "count": each}) for each in (99, 350, 1004, 4100, 4101, 54054)),
        *(("resurveys", {"sex": "male", "examined": each, "tags_found": 0}) for each in (1194, 1195)),
        ("resurveys", found_tags),
    ]
    found = checked_in_browser(new_page(cast.crew), import_season(make_season(**files), program), drafts)
    for (kind, draft), in_browser in zip(drafts, found, strict=True):
        on_server = season_warnings(make_season(**files | {kind: [*files.get(kind, []), draft]}))
        assert [each["code"] for each in in_browser["warnings"]] == [each.code for each in on_server], draft
    assert {each["code"] for case in found for each in case["warnings"]} == OF_COUNTS | {"tag_never_applied"}


def test_doubts_about_walks_and_passage_agree(new_page, cast, program):
    files = {
        "walks": [{"date": day(n), "live": 30, "share_surveyed": 0.5} for n in (1, 8, 15)],
        "passage": [{"upstream": 11}, {"upstream": 4}, {"start": "08:00", "minutes": 10, "upstream": 2}]
        + [{"date": day(2), "upstream": 1}] * 30,
    }
    drafts = [
        *(("walks", {"live": 5, "share_surveyed": share}) for share in (None, 0, 0.5, 0.6)),
        *(("walks", {"date": day(22), "live": live}) for live in (240, 241)),
        ("walks", {"new_redds": 3}),
        *(("passage", {"upstream": fish}) for fish in (1, 4, 11, 12, 240, 241)),
        *(("passage", {"start": "08:00", "minutes": 10, "upstream": 0, "sex": sex}) for sex in ("", "jack")),
    ]
    found = checked_in_browser(new_page(cast.crew), import_season(make_season(**files), program), drafts)
    for (kind, draft), in_browser in zip(drafts, found, strict=True):
        on_server = season_warnings(make_season(**files | {kind: [*files[kind], draft]}), today=day(30))
        assert [each["code"] for each in in_browser["warnings"]] == [each.code for each in on_server], draft
    assert {each["code"] for case in found for each in case["warnings"]} == OF_STREAMS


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
    fish += [
        {"second_tag": "1", "count": 2},
        {"weight_g": -1},
        {"tag": "x" * 101},
        {"fork_length_mm": -3},
        {"notes": "x" * 5001},
    ]
    drafts = [
        *((kind, {"sex": "male"} | values) for kind in ("tagging", "recoveries") for values in fish),
        *(("tagging", {"sex": "male", "scars": scars}) for scars in ("net;hook", "bear")),
        *(
            ("recoveries", {"sex": "male"} | values)
            for values in (
                {"tag": "1"},
                {"second_tag": "1"},
                {"disposition": "left"},
                {"eyes": 3},
                {"second_tag": "1", "mark": "tag", "disposition": "left"},
            )
        ),
        *(("resurveys", {"sex": "male", "examined": 2, "tags_found": found}) for found in (2, 3, None)),
        *(
            ("resurveys", {"sex": "male", "examined": 2, "tags_found": 1, "tag_numbers": each})
            for each in ("1", "1,2")
        ),
        *(("walks", {"live": live, "holding": 2}) for live in (None, 1, 2)),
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
