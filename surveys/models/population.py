"""Populations, which outlive seasons and hold the years, and which of them a season measures."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse

from escapement_site.accounts.models import Program
from surveys.format.populations import JOINER, Areas, Places
from surveys.format.reading.species import species_named
from surveys.models.fields import label
from surveys.models.season import Season, SeasonReach, Stream


class Population(models.Model):
    """One species and run of a stream, or of several streams that were counted as one.

    A season measures the populations of its species, on its streams, whose run is its stock.
    """

    program = models.ForeignKey(Program, models.PROTECT, related_name="populations")
    streams = models.TextField()  # as `streams_key` writes them
    species = label(blank=False)  # as `species_key` writes it
    run = label()
    identifiers = models.JSONField(default=list)  # of `Identifiers`

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["program", "species", "streams", "run"], name="population_unique")
        ]

    def __str__(self) -> str:
        name = f"{JOINER.join(self.stream_names.values())} {self.species}"
        return f"{name} ({self.run})" if self.run else name

    def get_absolute_url(self) -> str:
        return reverse("population", args=[self.program_id, self.pk])

    @cached_property
    def stream_ids(self) -> frozenset[int]:
        return frozenset(map(int, self.streams.split()))

    @cached_property
    def stream_names(self) -> dict[int, str]:
        return dict(Stream.objects.filter(pk__in=self.stream_ids).values_list("pk", "name"))


def species_key(text: str) -> str:
    """Return "coho" for "Coho salmon" or "CO". Other words stay: "Fall Chinook" is not "Spring Chinook"."""
    words = [word for word in text.casefold().split() if word != "salmon"]
    if len(words) == 1:
        return species_named(words[0]) or words[0]
    return " ".join(words) or text.casefold()


def streams_key(stream_ids: Iterable[int]) -> str:
    return " ".join(map(str, sorted(stream_ids)))


class PopulationGoal(models.Model):
    population = models.ForeignKey(Population, models.CASCADE, related_name="goals")
    part = models.TextField(blank=True)  # the areas, where they are not the whole population
    from_year = models.PositiveSmallIntegerField()
    lower = models.FloatField()
    upper = models.FloatField(null=True, blank=True)
    source = models.TextField(blank=True)

    class Meta:
        ordering = ["from_year", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["population", "part", "from_year"], name="one_goal_a_year")
        ]

    def __str__(self) -> str:
        return f"Goal of {self.population} from {self.from_year}"


class ApprovedYear(models.Model):
    """What a season's latest approval gave a population, or one part of it. Reopening leaves it as it is."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="approved_years")
    population = models.ForeignKey(Population, models.PROTECT, related_name="approved_years")
    part = models.TextField(blank=True)
    year = models.PositiveSmallIntegerField()
    is_sum = models.BooleanField(default=False)  # of populations that have rows of their own
    row = models.JSONField()  # of history.csv. Its key "spawners" has the whole total, with its marks
    ages = models.JSONField(default=list)  # rows of history_ages.csv
    days = models.JSONField(default=dict)  # the net passage by date
    deleted = models.BooleanField(default=False)  # a person chose another approved season for the year

    def __str__(self) -> str:
        return f"{self.population} in {self.season}"

    @classmethod
    def standing(cls) -> models.QuerySet[Self]:
        return cls.objects.filter(deleted=False, season__shelf="")


class Scope:
    """A species and run in some areas, as a season or a population's page sees them."""

    def __init__(
        self, program_id: int, species: str, run: str, reaches: Iterable[tuple[int, str, str]]
    ) -> None:
        """Each of `reaches` is a stream's id, the stream's name and an area."""
        reaches = list(reaches)
        self.program_id, self.species, self.run = program_id, species_key(species), run.strip()
        self.places = Places((stream, area) for _, stream, area in reaches)
        self.stream_names = {stream_id: stream for stream_id, stream, _ in reaches}

    @classmethod
    def of_season(cls, season: Season) -> Self:
        return cls.of_seasons([season])[season]

    @classmethod
    def of_seasons(cls, seasons: list[Season]) -> dict[Season, Self]:
        """Return the scope of each season, from one query."""
        reaches = defaultdict(list)
        rows = SeasonReach.objects.filter(season__in=seasons)
        for season_id, stream_id, stream, area in rows.values_list(
            "season", "reach__stream", "stream_name", "area"
        ):
            reaches[season_id].append((stream_id, stream, area))
        return {each: cls(each.program_id, each.species, each.stock, reaches[each.pk]) for each in seasons}

    def of_any_run(self) -> list[Population]:
        """Return the populations of the species that lie wholly on these streams."""
        alike = Population.objects.filter(program=self.program_id, species=self.species).order_by("pk")
        return [each for each in alike if each.stream_ids <= self.stream_names.keys()]

    @cached_property
    def populations(self) -> dict[Population, Areas]:
        """Those of the run, each with its areas. It has none if one of them reaches beyond its streams."""
        of_run = [each for each in self.of_any_run() if each.run.casefold() == self.run.casefold()]
        return {each: self.areas_on(each.stream_ids) for each in of_run}

    @property
    def labels(self) -> dict[int, str]:
        """What the `area` of a row calls each population, by its id."""
        return {each.pk: self.places.label(areas) for each, areas in self.populations.items() if areas}

    def shown_label(self, population_id: int, part: str) -> str:
        """Return the `area` of a population or its part, which is blank for the whole system."""
        areas = next(areas for each, areas in self.populations.items() if each.pk == population_id)
        return part or ("" if areas == self.places.whole else self.places.label(areas))

    def stream_ids_of(self, areas: Areas) -> frozenset[int]:
        streams = self.places.streams_of(areas)
        return frozenset(stream_id for stream_id, name in self.stream_names.items() if name in streams)

    def place(self, area: str) -> tuple[Population | None, str]:
        """Return the population and the part of it that a row's `area` names, creating the population.

        There is none if the season has no such area.
        """
        areas = self.places.areas_named(area)
        if not areas:
            return None, ""
        whole = self.places.whole_streams(areas)
        part = "" if areas == whole else self.places.label(areas)
        return self.population_on(self.stream_ids_of(whole)), part

    def population_on(self, stream_ids: frozenset[int]) -> Population:
        """Return the population of exactly these streams, which is created if need be."""
        for population in self.populations:
            if population.stream_ids == stream_ids:
                return population
        population, _ = Population.objects.get_or_create(
            program_id=self.program_id, species=self.species, run=self.run, streams=streams_key(stream_ids)
        )
        self.populations[population] = self.areas_on(stream_ids)
        return population

    def areas_on(self, stream_ids: frozenset[int]) -> Areas:
        """Return the areas that make up exactly these streams, or none."""
        if not stream_ids <= self.stream_names.keys():
            return frozenset()
        return self.places.areas_of({self.stream_names[stream_id] for stream_id in stream_ids})

    def as_one(self) -> Population:
        """Return all of the streams as one population, which is not stored."""
        streams = streams_key(self.stream_names)
        return Population(program_id=self.program_id, species=self.species, run=self.run, streams=streams)
