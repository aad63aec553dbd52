"""All the years of a population, or of a season's populations together, as a report of their own."""

from collections.abc import Iterator
from functools import cached_property, partial

from msgspec.structs import replace

from estimates.analysis.totals.total import Total, mean_total
from estimates.analysis.years.broods import broods, runs_by_age
from estimates.analysis.years.record import YearsOnRecord
from estimates.models import computations
from estimates.reports.document import Chapter, Chart, Paragraph, Report, Series, Table, text_column
from estimates.reports.headline import Headline
from estimates.reports.totals.words import short_form
from estimates.reports.words import capitalised, listed
from estimates.reports.years.comparison import standing, usual_age
from estimates.reports.years.exhibits import (
    YEAR_COLUMN,
    brood_table,
    dispute_notices,
    filled_table,
    numbered,
    total_column,
    year_cells,
    years_panel,
)
from estimates.reports.years.seasons import season_cells, season_charts, season_rows
from estimates.reports.years.series import row_for, shared_areas, total_in
from surveys.format.columns import HISTORY, HISTORY_AGES
from surveys.format.populations import Areas, Row
from surveys.models import ApprovedYear, Season
from surveys.models.population import Scope
from surveys.populations.filing import seasons_measuring
from surveys.populations.loading import all_years, population_settings

_MOST_NAMED = 2  # streams in a title
_GENERATION = 4  # years, for a species whose usual age is not known


class PopulationYears:
    """A season that was never approved is shown as preliminary, in a year that has nothing on record.

    The `season` whose page this is stands in its year even if that has an earlier record.
    """

    def __init__(self, scope: Scope, season: Season | None = None) -> None:
        self.scope, self.season = scope, season
        files = all_years(scope)
        goals = population_settings(scope).goal
        self.record = YearsOnRecord(scope.places, files[HISTORY.name], files[HISTORY_AGES.name], goals)
        for rows in self.record.history.values():
            for row in rows.values():
                row["status"] = "Approved" if "season" in row else "Earlier record"
        self.headlines: dict[int, Headline] = {}  # of the seasons on exactly these streams
        seasons = [each for each in seasons_measuring([scope.as_one()]) if not each.shelf or each == season]
        states = (
            computations().filter(season__in=seasons, result__isnull=False).order_by("season__year", "pk")
        )
        self._scopes = Scope.of_seasons(seasons)
        self._once_approved = set(
            ApprovedYear.objects.filter(season__in=seasons).values_list("season", flat=True)
        )
        for state in sorted(states, key=lambda state: state.season != season):
            assert state.result
            self._add_season(state.season, state.result.whole_headline)
        self.areas = self._shared_areas()

    def _add_season(self, season: Season, headline: Headline) -> None:
        own, on_record = self._scopes[season], self.record.history[season.year]
        is_source = any(row.get("season") == season.pk for row in on_record.values())
        if season.pk not in self._once_approved:
            rows = self._preliminary_rows(season, own, headline)
            taken = [areas for areas, row in on_record.items() if total_in(row)]
            if season == self.season and rows and not any("season" in row for row in on_record.values()):
                on_record.clear()
                taken = []
            rows = {areas: row for areas, row in rows.items() if all(map(areas.isdisjoint, taken))}
            on_record |= rows
            is_source = bool(rows)
        if is_source and own.stream_names.keys() == self.scope.stream_names.keys():
            self.headlines[season.year] = headline

    def _preliminary_rows(self, season: Season, own: Scope, headline: Headline) -> dict[Areas, Row]:
        """Return the season's rows for whole streams that are among ours, under our areas."""
        rows = {}
        for areas, row in season_rows(season.year, headline, own.places).items():
            ours = self.scope.areas_on(own.stream_ids_of(areas))
            if ours and areas == own.places.whole_streams(areas):
                rows[ours] = row | {"season": season.pk, "status": "Preliminary"}
        return rows

    def _shared_areas(self) -> Areas:
        years = []
        for _, rows in sorted(self.record.history.items()):
            years.append({areas: total for areas, row in rows.items() if (total := total_in(row))})
        whole = self.scope.places.whole
        return shared_areas({}, years, whole) or whole

    @property
    def title(self) -> str:
        streams, species, run = list(self.scope.stream_names.values()), self.scope.species, self.scope.run
        if len(streams) > _MOST_NAMED:
            name = f"{capitalised(species)} of {len(streams)} streams"
        else:
            name = capitalised(f"{listed(streams)} {species}".strip())
        return f"{name} ({run})" if run and run.casefold() not in name.casefold() else name

    @property
    def shared(self) -> str:
        """A sentence that says which areas the years are given for, if they are not all."""
        left_out = [name for name in self.scope.places.names if name not in self.areas]
        if not left_out:
            return ""
        return f"These years leave out {listed(left_out)}, which most of them have no figure for."

    @cached_property
    def rows(self) -> list[Row]:
        rows = (row_for(of_year, self.areas) for _, of_year in sorted(self.record.history.items()))
        return [row for row in rows if row]

    @cached_property
    def totals(self) -> dict[int, Total]:
        return {row["year"]: total for row in self.rows if (total := total_in(row))}

    @cached_property
    def generation(self) -> dict[int, Total]:
        """The totals of the last generation's years, if there are two or more. A run must be over."""
        over = {year: total for year, total in self.totals.items() if total.is_over}
        first = max(over, default=0) - self._generation_years() + 1
        recent = {year: total for year, total in over.items() if year >= first}
        return recent if len(recent) > 1 else {}

    def summary(self) -> Iterator[str]:
        """Yield sentences on the latest year and on the last generation, each against its goal."""
        if self.totals:
            latest = max(self.totals)
            yield f"The natural spawners of {latest} were {self._judged(self.totals[latest], latest)}."
        if years := self.generation:
            mean = self._judged(mean_total(list(years.values())), max(years), is_mean=True)
            yield f"The mean of the last generation ({listed(map(str, years))}) was {mean}."

    def _generation_years(self) -> int:
        """Return the commonest age at return, in the ages on record or else in the species."""
        fish: dict[int, float] = {}
        for run in runs_by_age(self.record, self.areas).values():
            for age, count in run.at_age.items():
                fish[age] = fish.get(age, 0) + count
        return max(fish, key=fish.__getitem__, default=usual_age(self.scope.species) or _GENERATION)

    def _judged(self, total: Total, year: int, is_mean: bool = False) -> str:
        # A mean's limits are printed nowhere, so the sentence does not call them too narrow.
        number = short_form(replace(total, errors_left_out=()) if is_mean else total)
        goal = self.record.goal(year, self.areas)
        if goal is None:
            return number
        judged = standing(total, goal)
        return f"{number}, against a goal of {judged.bounds}: {judged.words}"

    def charts(self) -> list[Chart]:
        groups = {
            "Spawners": [row for row in self.rows if "Preliminary" not in row["status"]],
            "Preliminary": [row for row in self.rows if "Preliminary" in row["status"]],
        }
        panel = years_panel(groups, partial(self.record.goal, areas=self.areas), "Natural spawners")
        if len({year for series in panel.series for year in series.x}) < 2:
            return []
        if years := self.generation:
            mean = (mean_total(list(years.values())).estimate,) * len(years)
            panel = replace(
                panel,
                series=(*panel.series, Series("Last generation", "line", tuple(years), mean)),
            )
        caption = "Natural spawners by year, with 95% limits where they are known."
        return [
            Chart("stock-escapement", caption, (panel,), headline=next(self.summary(), "")),
            *season_charts(dict(sorted(self.headlines.items()))),
        ]

    def tables(self) -> list[Table]:
        """Return the years, the latest first, and the brood table."""
        rows = []
        for row in reversed(self.rows):
            year = row["year"]
            cells = year_cells(row | {"link": f"?year={year}#records"}, self.record.goal(year, self.areas))
            first = {column: cells[column] for column in (YEAR_COLUMN, total_column())}
            rows.append(
                first | cells | season_cells(year, self.headlines) | {text_column("Status"): row["status"]}
            )
        tables = [filled_table("stock", "Year by year.", rows)] if rows else []
        if found := broods(self.record, self.areas):
            tables.append(brood_table("broods", found))
        return tables

    def report(self) -> Report:
        text = [Paragraph(sentence) for sentence in (*self.summary(), self.shared) if sentence]
        blocks = (*dispute_notices(self.record.disputes), *text, *numbered((*self.charts(), *self.tables())))
        return Report(f"{self.title} across the years", (Chapter("years", "Years", blocks),))

    def spawners_and_runs(self) -> list[list[object]]:
        """Return the rows that ADF&G's goal tools read: the year, spawners, total run and run at each age."""
        runs = {year: run for year, run in runs_by_age(self.record, self.areas).items() if run.has_catch}
        spawners = {brood.year: brood.spawners for brood in broods(self.record, self.areas)}
        ages = sorted({age for run in runs.values() for age in run.at_age})
        rows: list[list[object]] = [["yr", "S", "N", *(f"A{age}" for age in ages)]]
        for year, run in runs.items():
            fish = (spawners.get(year), sum(run.at_age.values()), *(run.at_age.get(age, 0) for age in ages))
            rows.append([year, *(each and round(each, 2) for each in fish)])
        return rows if runs else []
