"""Stored results as JSON. Numbers are unrounded."""

from typing import Any, get_args

from msgspec.structs import asdict
from rest_framework import serializers

from estimates.analysis.totals.total import Completeness, Fish, Total
from estimates.reports.document import Table
from estimates.reports.layout import as_cell
from estimates.reports.totals.words import long_form, marks, short_form


class FreshnessSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField(
        ["current", "stale", "failed", "superseded"],
        help_text="Unless it is current, the numbers do not reflect the season's latest records and plan.",
    )
    revision = serializers.IntegerField(
        allow_null=True, help_text="The revision computed; null before the first result."
    )
    season_revision = serializers.IntegerField(help_text="The season's revision now.")
    approved_version = serializers.IntegerField(
        allow_null=True, help_text="Null while the result is preliminary."
    )
    computed_at = serializers.DateTimeField(allow_null=True)
    software = serializers.CharField(allow_null=True)


class VerdictSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField(["no_sign", "cannot_judge", "biased"])
    reason = serializers.CharField(help_text="A code for why the bias cannot be judged.")


class TotalSerializer(serializers.Serializer[Any]):
    estimate = serializers.FloatField()
    lower = serializers.FloatField(allow_null=True, help_text="The 95% limits; null for a count.")
    upper = serializers.FloatField(allow_null=True)
    short_form = serializers.CharField(help_text="The number with its marks. Quote this or the long form.")
    long_form = serializers.CharField(
        help_text="The number, its limits and its qualifications, in sentences."
    )
    fish = serializers.ChoiceField(get_args(Fish))
    completeness = serializers.ChoiceField(
        get_args(Completeness), help_text="Early is a mid-run estimate of the whole run, from tags."
    )
    errors_left_out = serializers.ListField(child=serializers.CharField(), help_text="Of the limits.")
    verdict = VerdictSerializer(allow_null=True, help_text="Null where nothing was tested for bias.")
    better = serializers.FloatField(help_text="The figure that the records point to, if it is biased.")
    unreliable = serializers.BooleanField(help_text="It is biased, or a stratum carries a warning.")
    caveats = serializers.ListField(child=serializers.CharField(), help_text="The short form's marks.")
    partial = serializers.BooleanField(help_text="A stratum has no estimate.")  # type: ignore[assignment]

    def to_representation(self, instance: Total) -> dict[str, Any]:
        worded = {
            "short_form": short_form(instance),
            "long_form": long_form(instance),
            "caveats": marks(instance),
            "better": instance.better,
            "unreliable": instance.unreliable or instance.is_biased,
        }
        return super().to_representation(asdict(instance) | worded)


class ReturnSerializer(serializers.Serializer[Any]):
    natural_spawners = TotalSerializer(
        allow_null=True, help_text="Null in a result of release 0.2.0 or before."
    )
    removals = TotalSerializer(allow_null=True)
    return_to_river = TotalSerializer(allow_null=True, help_text="The natural spawners and the removals.")


class RecommendationSerializer(serializers.Serializer[Any]):
    total = TotalSerializer()
    adopted = serializers.BooleanField(help_text="The plan uses it, so it is the season's total.")
    explanation = serializers.CharField(help_text="Why it differs from the pooled Petersen estimate.")


class AreaSerializer(ReturnSerializer):
    name = serializers.CharField()
    total = TotalSerializer(allow_null=True, help_text="Null too where it is estimated with other areas.")
    method = serializers.CharField()
    proposed_type = serializers.IntegerField(allow_null=True, help_text="The NuSEDS estimate type, 1 to 6.")
    confirmed_type = serializers.IntegerField(allow_null=True, help_text="As the analyst confirmed it.")


class HeadlineSerializer(ReturnSerializer):
    total = TotalSerializer(allow_null=True)
    males = TotalSerializer(allow_null=True)
    females = TotalSerializer(allow_null=True)
    jacks = TotalSerializer(allow_null=True)
    sex_unknown = TotalSerializer(allow_null=True, help_text="Counted in a census area.")
    tags_applied = serializers.IntegerField()
    carcasses = serializers.IntegerField()
    marks_recovered = serializers.IntegerField()
    spawning_success_pct = serializers.FloatField(allow_null=True)
    effective_females = serializers.FloatField(allow_null=True)
    methods = serializers.ListField(child=serializers.CharField(), help_text="The names of those in use.")
    recommended = RecommendationSerializer(allow_null=True, help_text="Null for a season with no tagging.")
    areas = AreaSerializer(many=True)
    hatchery_pct = serializers.FloatField(allow_null=True, help_text="The hatchery share by coded wire tags.")
    parts_sampled = serializers.DictField(
        child=serializers.CharField(),
        help_text="For ages, hatchery and phos: which fish the share is of, if not the whole run.",
    )
    phos_pct = serializers.FloatField(
        allow_null=True, help_text="pHOS, from 0 to 100. Its limits, and PNI, are among the figures."
    )


class NoticeSerializer(serializers.Serializer[Any]):
    level = serializers.ChoiceField(["info", "warning", "problem"])
    text = serializers.CharField()
    remedy = serializers.CharField()
    code = serializers.CharField(help_text="The kind of finding, which does not change with its words.")
    subject = serializers.CharField()


class ResultSerializer(serializers.Serializer[Any]):
    freshness = FreshnessSerializer()
    headline = HeadlineSerializer(allow_null=True)
    notices = NoticeSerializer(many=True, help_text="Those of the season's overview.")
    about = serializers.CharField(help_text="The season's notes, such as which parts are reconstructed.")


class FigureSerializer(serializers.Serializer[Any]):
    quantity = serializers.CharField()
    area = serializers.CharField(help_text="Blank for the whole season.")
    sex = serializers.CharField(help_text="Male, female, jack, adult, or blank for all fish.")
    group = serializers.CharField()
    value = serializers.FloatField()


class FiguresSerializer(serializers.Serializer[Any]):
    freshness = FreshnessSerializer()
    figures = FigureSerializer(many=True)


class TableTitleSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    label = serializers.CharField(help_text="Like “Table 3”; blank for a table of working.")  # type: ignore[assignment]
    caption = serializers.CharField()


class TablesSerializer(serializers.Serializer[Any]):
    freshness = FreshnessSerializer()
    tables = TableTitleSerializer(many=True)


class ColumnSerializer(serializers.Serializer[Any]):
    heading = serializers.CharField()
    groups = serializers.ListField(
        child=serializers.CharField(), help_text="The headings above it, outermost first."
    )
    kind = serializers.CharField(help_text="Text, number, percent (0 to 100), probability, date or plain.")
    decimals = serializers.IntegerField(help_text="As the report prints it.")
    notes = serializers.ListField(child=serializers.CharField())


class RowSerializer(serializers.Serializer[Any]):
    style = serializers.CharField(help_text="Data, subtotal, total, or heading, which has one cell.")  # type: ignore[assignment]
    cells = serializers.ListField(
        child=serializers.JSONField(allow_null=True), help_text="Numbers, text or null."
    )
    notes = serializers.ListField(child=serializers.CharField(), help_text="The footnotes of its cells.")


class TableSerializer(TableTitleSerializer):
    freshness = FreshnessSerializer()
    columns = ColumnSerializer(many=True)
    rows = RowSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


def table_content(table: Table) -> dict[str, Any]:
    rows = []
    for row in table.rows:
        cells = [as_cell(value) for value in row.cells]
        notes = dict.fromkeys(note for cell in cells for note in cell.notes)
        rows.append({"style": row.style, "cells": [cell.value for cell in cells], "notes": list(notes)})
    return {name: getattr(table, name) for name in ("key", "label", "caption", "columns", "notes")} | {
        "rows": rows
    }
