"""Crews type by habit, and paste rows with no headings, so a sheet's columns keep their order."""

from tests.surveys.entry.device import open_sheet

OTHER_MEASURES = "mid_eye_length_mm total_length_mm weight_g"
ORDER_IN_0_2_0 = {
    "pitch": "sex spawned count tag second_tag mark tagged_in disposition adipose wand_reading poh_length_mm "
    f"fork_length_mm standard_length_mm {OTHER_MEASURES} condition eyes flesh sample otolith_taken dna_taken "
    "head gear notes",
    "tagging": f"set tag second_tag sex fork_length_mm poh_length_mm {OTHER_MEASURES} fate condition adipose "
    "scars sample head count notes",
    "walk": "live dead new_redds observer_efficiency share_surveyed visibility how notes",
    "passage": "start minutes upstream downstream sex usable notes",
    "resurvey": "sex examined tags_found tag_numbers",
    "index": "species start minutes count",
    "fecundity": "sample standard_length_mm skein_g subsample_g subsample_eggs counted_eggs loose_eggs age",
    "effort": "activity people sets water_level_m notes",
}
ORDERS = """async ([url, sheets, asStoredEarlier]) => {
    const { typedColumns } = await import("/static/entry/sheet_kinds.js");
    const { setup } = await (await fetch(url)).json();
    for (const column of Object.values(setup.columns).flatMap(Object.values)) {
        if (asStoredEarlier) delete column.sheet_place;
    }
    return Object.entries(sheets).map(([sheet, known]) => {
        const names = typedColumns(setup, sheet).map(({ name }) => name);
        return names.filter((name) => known.split(" ").includes(name)).join(" ");
    });
}"""


def test_the_order_holds_with_a_setup_of_this_release_or_of_an_earlier_one(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    for as_stored_earlier in (False, True):
        orders = page.evaluate(ORDERS, [f"/seasons/{season.pk}/sync/", ORDER_IN_0_2_0, as_stored_earlier])
        assert orders == list(ORDER_IN_0_2_0.values())
