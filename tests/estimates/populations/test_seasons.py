"""How stored seasons share their populations."""

from datetime import date
from types import SimpleNamespace

import msgspec
import pytest

from estimates.analysis.season import Analysis
from estimates.analysis.totals.total import Total
from estimates.analysis.years.record import daily_counts
from estimates.downloads.year_summary import summarise
from estimates.models import computation_of
from estimates.populations.supplying import join_earlier_releases, supply
from estimates.reports.headline import Headline, build_headline
from estimates.reports.years.comparison import among_years
from estimates.signoff import take_step
from surveys.format.read import read_season
from surveys.format.write import write_season
from surveys.importing import import_season
from surveys.ledger import RecordRefused, editing
from surveys.loading import load_season
from surveys.models import ApprovedYear, EarlierYear, ImportBatch, PassageCount, Population
from surveys.setup.starting import start_from_season
from tests.estimates.populations.creeks import EARLIER, among, approve, by_creek, creeks, import_sheet, store
from tests.seasons import make_season, small_season, table_rows

THREE = {"Alder": 300, "Bear": 200, "Cedar": 46}


def years(found):
    return {year: total.estimate for year, total in found.years.items()}


@pytest.fixture
def coho(program):
    return store(program, creeks(THREE, history=by_creek(EARLIER)))


def test_an_approved_season_supplies_each_creek_and_stays_the_source_while_reopened(program, cast, coho):
    later = store(program, creeks(THREE | {"Dogwood": 9}, 2027))
    assert years(among(later)) == {2024: 790, 2025: 910}
    approve(coho, cast)
    assert computation_of(later).state == "stale"
    assert years(among(later)) == {2024: 790, 2025: 910, 2026: 546}
    assert years(among(later, "Bear")) == {2024: 300, 2025: 350, 2026: 200}
    take_step(coho, cast.manager, "reopen", "An error")
    with editing(coho, cast.analyst) as edit:
        edit.add(PassageCount, {"date": date(2026, 9, 2), "reach": "Bear", "upstream": 4})
    assert years(among(later))[2026] == 546
    approve(coho, cast)
    assert years(among(later))[2026] == 550


def test_an_exported_season_is_analysed_alone_as_it_was_in_the_program(program, cast, tmp_path):
    goal = {"from_year": 2020, "lower": 500}
    approve(store(program, creeks(THREE, history=[{"year": 2025, "total": 910}], goals=[goal])), cast)
    later = store(program, creeks(THREE | {"Dogwood": 9}, 2027))
    write_season(load_season(later), tmp_path / "out")
    alone = read_season(tmp_path / "out")
    assert years(among_years(build_headline(Analysis(alone), []), 2027, "coho")) == {2025: 910, 2026: 546}
    assert [each.area for each in alone.populations.goal] == ["Alder + Bear + Cedar"]
    assert daily_counts(alone, "Bear")["count"].tolist() == [0, 200, 0]


def test_an_approved_season_gives_the_ages_and_an_earlier_record_still_gives_the_catch(program, cast):
    aged = [{"sex": "male", "sample": "A"}, {"sex": "female", "sample": "B"}]
    ages = [{"sample": "A", "age": "4.2"}, {"sample": "B", "age": "5.2"}]
    typed = [{"year": 2026, "age": "4.2", "spawners": 1, "catch": 30}]
    history = [{"year": 2026, "total": 1, "catch": 30}]
    data = small_season(sampled=aged, ages=ages, history_ages=typed, history=history)
    approve(store(program, data), cast)
    later = load_season(store(program, creeks({"Test River": 1}, 2027, "sockeye", "Test")))
    assert later.history[["total", "catch"]].to_numpy().tolist() == [[500, 30]]
    assert later.history_ages[["age", "spawners", "catch"]].to_numpy().tolist() == [
        ["4.2", 200, 30],
        ["5.2", 300, 0],
    ]


@pytest.mark.parametrize(
    ("changes", "rows"), [({"year": 2027}, 6), ({"species": "chum"}, 0), ({"stock": "Late"}, 0)]
)
def test_a_copy_has_the_earlier_years_only_of_its_own_run(cast, coho, changes, rows):
    info = msgspec.structs.replace(coho.info, name="Copy", **changes)
    copy = load_season(start_from_season(coho, info, coho.plan, cast.analyst))
    assert (len(copy.reaches), len(copy.history), EarlierYear.objects.count()) == (3, rows, 6)


def test_the_years_follow_a_stock_that_is_renamed(cast, coho):
    with editing(coho, cast.analyst) as edit:
        edit.set_info(msgspec.structs.replace(coho.info, stock="Our creeks"))
    assert years(among(coho)) == {2024: 790, 2025: 910}


def test_a_row_is_corrected_from_any_season_and_a_second_one_is_refused(program, cast, coho):
    later = store(program, creeks({"Bear": 1}, 2027))
    with editing(later, cast.analyst) as edit:
        edit.change(EarlierYear.of(later).get(year=2025), {"total": 440})
        with pytest.raises(RecordRefused, match="2025 is already on record"):
            edit.add(EarlierYear, {"year": 2025, "total": 1})
    assert years(among(coho))[2025] == 1000


def test_the_copies_of_earlier_releases_are_merged_or_kept_for_a_choice(program, cast, signed_in):
    first, second = (store(program, creeks(THREE, year)) for year in (2026, 2027))
    approve(first, cast)
    ApprovedYear.objects.all().delete()
    for season, fish in ((first, 910), (second, 900)):
        for year, area, total in ((2024, "", 790), (2025, "", fish), (2020, "Old channel", 4)):
            EarlierYear.objects.create(season=season, year=year, area=area, total=total)
    join_earlier_releases()
    assert load_season(second).history[["year", "total"]].to_numpy().tolist()[:4] == [
        [2024, 790],
        [2025, 910],
        [2025, 900],
        [2020, 4],
    ]
    assert len(EarlierYear.objects.get(year=2024, deleted=False).population.stream_ids) == 3
    manager = signed_in(cast.manager)
    (rows,) = manager.get(f"/seasons/{second.pk}/stock/").context["disputes"]
    manager.post(f"/seasons/{second.pk}/stock/", {"choose_history": rows[1].pk})
    assert years(among(second)) == {2024: 790, 2025: 900, 2026: 546}


def test_an_earlier_releases_copy_is_not_stretched_to_a_new_creek_or_species(program):
    seasons = [creeks(THREE), creeks(THREE | {"Dogwood": 9}, 2027), creeks(THREE, species="chum")]
    first, wider, chum = (import_season(data, program) for data in seasons)
    EarlierYear.objects.create(season=first, year=2025, total=910)
    for season in (wider, chum):
        batch = ImportBatch.objects.create(season=season, name=f"Copied from {first}")
        EarlierYear.objects.create(season=season, batch=batch, year=2025, total=910)
    join_earlier_releases()
    assert load_season(wider).history["area"].tolist() == ["Alder + Bear + Cedar"]
    assert load_season(chum).history.empty


def test_an_escapement_of_an_earlier_release_is_supplied_less_its_rack(program):
    reaches = [{"reach": "1", "stream": "Alder", "area": "Alder", "method": "census"}]
    fish = [{"sex": "male", "count": 30, "gear": "rack"}, {"sex": "male", "count": 70}]
    season = import_season(make_season(reaches=reaches, recoveries=fish), program)
    older = SimpleNamespace(headline=Headline(Total(100)), figures=[])
    supply(season, older)
    row = season.approved_years.get().row
    assert (row["total"], row["broodstock"] + row["other_removals"]) == (70, 30)


def test_two_approved_seasons_for_a_year_wait_for_a_choice(program, cast, signed_in):
    for name, fish in (("One", 100), ("Other", 200)):
        other = approve(store(program, creeks({"Alder": fish}, name=name)), cast)
    later = store(program, creeks({"Alder": 1}, 2027))
    assert among(later) is None
    assert not summarise([program], 2026)[1].approved
    address = Population.objects.get().get_absolute_url()
    signed_in(cast.manager).post(address, {"choose_season": other.approved_years.get().pk})
    assert years(among(later)) == {2026: 200}


def test_a_season_that_is_not_approved_never_hides_a_record(program, cast, signed_in, coho):
    store(program, creeks(THREE, 2025))
    store(program, creeks(THREE, 2027))
    (table,) = signed_in(cast.crew).get(f"/seasons/{coho.pk}/stock/").context["tables"]
    assert [(row.cells[0].value, row.cells[1].value, row.cells[-1]) for row in table.rows] == [
        (2027, 546, "Preliminary"),
        (2026, 546, "Preliminary"),
        (2025, 910, "Earlier record"),
        (2024, 790, "Earlier record"),
    ]


def test_goals_and_years_are_set_on_the_page_by_those_who_may(cast, signed_in, coho):
    address = EarlierYear.objects.filter(area="Alder")[0].population.get_absolute_url()
    goal = {"save_goal": "", "goal-from_year": 2025, "goal-lower": 450}
    assert signed_in(cast.crew).post(address, goal).status_code == 403
    manager = signed_in(cast.manager)
    assert "The upper bound is below" in manager.post(address, goal | {"goal-upper": 5}).text
    manager.post(address, goal)
    page = manager.post(address, {"save_year": "", "record-year": 2025, "record-total": 470}, follow=True)
    assert "were 300, against a goal of 450 or more: below the goal" in page.text
    assert "The mean of the last generation (2024, 2025 and 2026) was 390" in page.text
    assert [(row.total, row.deleted) for row in manager.get(f"{address}?year=2025").context["records"]] == [
        (470, False),
        (500, True),
    ]
    assert manager.get(f"{address}years.xlsx").content.startswith(b"PK")


def test_a_population_known_only_by_age_has_its_years_and_its_broods(program, cast, signed_in):
    import_sheet(program, "Creek,Year,Age,Spawners,Catch\nAlder,2020,3,10,0\nAlder,2023,3,15,5\n", "coho")
    manager, address = signed_in(cast.manager), Population.objects.get().get_absolute_url()
    by_year, by_brood = manager.get(address).context["tables"]
    assert [row.cells[1].value for row in by_year.rows] == [15, 10]
    assert by_brood.rows[1].cells[:5] == (2020, 10, 20, 20, 2)
    runs = manager.get(f"{address}spawners-and-runs.csv").text
    assert runs.split() == ["yr,S,N,A3", "2020,10,10,10", "2023,15,20,20"]


def test_the_year_end_table_has_the_streams_down_and_the_species_across(program, cast):
    import_sheet(program, "Year,Creek,Coho,Chum\n2023,Alder,600,\n2022,Bear,,10\n2026,Cedar,not inspected,\n")
    goal = {"from_year": 2020, "lower": 400, "area": "Alder"}
    approve(store(program, creeks({"Alder": 300, "Bear": 200}, goals=[goal])), cast)
    store(program, creeks({"Bear": 15}, species="chum"))
    report, edition = summarise([program], 2026)
    assert edition.explanation == "Seasons not approved: 1 of 2."
    assert [" | ".join(row) for row in table_rows(report, "streams")] == [
        "All streams | 15 | 500 | – | – | 10 | +50% | 2 of 3 streams | – | – | – | 600 | −50%",
        "Alder | – | 300 | – | – | – | – | – | 400 or more | Below the goal | 2023 | 600 | −50%",
        "Bear | 15 | 200 | Preliminary | 2022 | 10 | +50% | – | – | – | – | – | –",
        "Cedar | – | – | – | – | – | – | Not inspected | – | – | – | – | –",
    ]
    assert [row[:2] for row in table_rows(report, "populations")] == [
        ["Alder", "coho"],
        ["Bear", "chum"],
        ["Bear", "coho"],
        ["Cedar", "coho"],
    ]


def test_species_of_different_streams_each_have_a_year_end_table(program):
    import_sheet(program, "Year,Creek,Coho,Chum,Pink\n2026,Alder,600,,\n2026,Bear,,10,\n2026,Cedar,,,70\n")
    report, _ = summarise([program], 2026)
    assert table_rows(report, "streams-coho") == [["Alder", "600"]]
    assert table_rows(report, "streams-pink") == [["Cedar", "70"]]


def test_the_year_end_table_has_a_brood_year_that_is_known_only_by_age(program):
    ages = [{"year": 2023, "age": "3", "spawners": 450}, {"year": 2023, "age": "4", "spawners": 150}]
    store(program, creeks({"Alder": 300}, history_ages=ages))
    (row,) = table_rows(summarise([program], 2026)[0], "streams")
    assert row[-3:] == ["2023", "600", "−50%"]


def test_the_years_and_goals_follow_a_species_that_is_corrected(program, cast):
    goal = {"from_year": 2020, "lower": 400, "area": "Alder"}
    season = store(program, creeks(THREE, history=by_creek(EARLIER), goals=[goal]))
    with editing(season, cast.analyst) as edit:
        edit.set_info(msgspec.structs.replace(season.info, species="chum"))
    assert years(among(season)) == {2024: 790, 2025: 910}
    assert [each.lower for each in load_season(season).populations.goal] == [400]
    assert among(store(program, creeks(THREE, 2027))) is None


def test_the_years_stay_with_a_species_that_another_season_measures(program, cast, coho):
    later = store(program, creeks(THREE, 2027))
    with editing(coho, cast.analyst) as edit:
        edit.set_info(msgspec.structs.replace(coho.info, species="chum"))
    assert (years(among(later)), among(coho)) == ({2024: 790, 2025: 910}, None)


def test_an_export_is_read_back_with_records_that_disagree_and_a_column_of_its_own(coho, tmp_path):
    EarlierYear.objects.create(season=coho, year=2025, area="Alder", total=555, extra={"Remark": "Recounted"})
    join_earlier_releases()
    write_season(load_season(coho), tmp_path / "out")
    history = read_season(tmp_path / "out").history
    assert history.query("year == 2025 and area == 'Alder'")["total"].tolist() == [500, 555]
