"""The bulletin's figures as JSON."""

from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from estimates.api.serializers import TotalSerializer
from estimates.bulletin.entries import running_entries
from estimates.reports.in_season import MEASURES
from surveys.access import seasons_of
from surveys.api.base import Endpoint
from surveys.api.seasons import described


class CurveSerializer(serializers.Serializer[Any]):
    days = serializers.ListField(child=serializers.DateField())
    fish = serializers.ListField(child=serializers.FloatField(), help_text="As of each of the days.")


class ProjectionSerializer(serializers.Serializer[Any]):
    estimate = serializers.FloatField(help_text="The whole run past the site. It is not an escapement.")
    lower = serializers.FloatField(help_text="The 95% limits.")
    upper = serializers.FloatField()
    lower_80 = serializers.FloatField()
    upper_80 = serializers.FloatField()
    chance_of_goal = serializers.FloatField(allow_null=True, help_text="From 0 to 1.")
    week_ago = serializers.FloatField(allow_null=True, help_text="The estimate a week before the last count.")
    median_error_pct = serializers.FloatField(allow_null=True, help_text="On this date in the other years.")
    years_within_80 = serializers.IntegerField(allow_null=True)


class RunSerializer(serializers.Serializer[Any]):
    season = serializers.IntegerField(source="season.pk")
    season_name = serializers.CharField(source="season.name")
    name = serializers.CharField(source="run.name")
    is_current = serializers.BooleanField(help_text="The figures have the season's latest records.")
    spawners = TotalSerializer(source="run.spawners", allow_null=True)
    goal_lower = serializers.FloatField(source="run.goal.lower", allow_null=True)
    goal_upper = serializers.FloatField(source="run.goal.upper", allow_null=True)
    standing = serializers.CharField(help_text="Against the goal, in words.")
    last_count = serializers.DateField(allow_null=True)
    measure = serializers.ChoiceField(
        list(MEASURES),
        source="run.measure",
        allow_null=True,
        help_text="Null for the sum of a season's runs.",
    )
    to_date = CurveSerializer(source="run.to_date", allow_null=True)
    other_years = serializers.IntegerField(source="run.other_years")
    usual = CurveSerializer(source="run.usual", allow_null=True, help_text="The median of the other years.")
    projection = ProjectionSerializer(source="run.projection", allow_null=True)
    sentences = serializers.ListField(child=serializers.CharField())


class BulletinSerializer(serializers.Serializer[Any]):
    runs = RunSerializer(many=True)


class Bulletin(Endpoint):
    @described("results", "read_bulletin", "Read the runs that are arriving now", BulletinSerializer)
    def get(self, request: Request) -> Response:
        return Response(BulletinSerializer({"runs": running_entries(seasons_of(self.user))}).data)
