"""The earlier records of a population: its years, their ages and their daily counts."""

from typing import Any, ClassVar, Self

from django.db import models
from django.db.models import Case, F, Q, Value, When

from escapement_site.accounts.models import Ability
from surveys.format import columns
from surveys.format.populations import combined
from surveys.models.population import Population, Scope
from surveys.models.record import Record, stores
from surveys.models.season import Season


class PopulationRecord(Record):
    """A row that belongs to a population. Every season of that population has it among its records.

    `season` is the one in which the row was entered, if any. A row of a place that the season does not
    survey has no population, and stays with that season.
    """

    ability = Ability.ANALYSE
    key_columns: ClassVar[tuple[str, ...]]  # a population should have one row for each of their values

    season = models.ForeignKey(Season, models.CASCADE, null=True, related_name="+")  # type: ignore[assignment]
    population = models.ForeignKey(Population, models.PROTECT, null=True, related_name="+")
    part = models.TextField(blank=True)  # the areas, where they are not the whole population
    imported_from = models.CharField(max_length=255, blank=True)  # a file that came without a season
    replaced_at = models.DateTimeField(null=True)  # by the import of that moment, whose undoing restores it
    area: str  # as it was entered

    class Meta:
        abstract = True

    @classmethod
    def all_of(cls, season: Season) -> models.QuerySet[Self]:
        return cls.seen_from(Scope.of_season(season), season)

    @classmethod
    def seen_from(cls, scope: Scope, season: Season | None = None) -> models.QuerySet[Self]:
        """Return the rows of the scope's populations, each with the `shown_area` that it has there."""
        wanted = Q(population__in=list(scope.labels))
        if season:
            wanted |= Q(season=season, population=None)
        names = [When(~Q(part=""), then=F("part"))]
        for population_id, name in scope.labels.items():
            # The only area of a season keeps its name in a row that was entered with it.
            names.append(When(population=population_id, area=name, then=F("area")))
            names.append(When(population=population_id, then=Value(scope.shown_label(population_id, ""))))
        shown = Case(*names, default=F("area"), output_field=models.TextField())
        rows: models.QuerySet[Self] = cls.objects.filter(wanted).annotate(shown_area=shown)
        return rows

    def values(self) -> dict[str, Any]:
        return super().values() | {"area": getattr(self, "shown_area", self.area)}

    def summary(self) -> str:
        """Return the columns that have a value, such as "Year 2019; total 1,810"."""
        parts = []
        for column in self.file.columns:
            value = getattr(self, column.name)
            if value not in (None, "") and column.name != "area":
                parts.append(
                    f"{column.title} {value:,.10g}" if column.kind == "number" else f"{column.title} {value}"
                )
        return "; ".join(parts)

    def file_under(self, season: Season) -> None:
        """Give the row to the population that its `area` names in the season."""
        self.population, self.part = Scope.of_season(season).place(self.area)
        self.shown_area = self.area
        if self.population is None:
            self.season = season

    def rivals(self) -> models.QuerySet[Self]:
        """Return the other rows in use for the same place and the same key."""
        place = {"population": self.population_id, "part": self.part}
        if self.population_id is None:
            place |= {"season": self.season_id, "area": self.area}
        key = {name: getattr(self, name) for name in self.key_columns}
        return type(self).objects.filter(deleted=False, **place, **key).exclude(pk=self.pk)

    def is_disputed(self) -> bool:
        return combined(row.values() for row in (self, *self.rivals())) is None


@stores(columns.HISTORY)
class EarlierYear(PopulationRecord):
    key_columns = ("year",)

    year = models.PositiveSmallIntegerField()

    class Meta:
        indexes = [models.Index(fields=["year"], name="earlier_year_by_year")]


@stores(columns.HISTORY_AGES)
class EarlierAge(PopulationRecord):
    key_columns = ("year", "age")


@stores(columns.HISTORY_DAILY)
class EarlierDay(PopulationRecord):
    key_columns = ("date",)


POPULATION_MODELS: tuple[type[PopulationRecord], ...] = (EarlierYear, EarlierAge, EarlierDay)
