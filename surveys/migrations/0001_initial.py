import uuid

import django.core.serializers.json
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Stream",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "program",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="streams",
                        to="accounts.program",
                    ),
                ),
                ("name", models.CharField(max_length=100)),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(fields=("program", "name"), name="stream_name_unique")
                ],
            },
        ),
        migrations.CreateModel(
            name="Season",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "program",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="seasons",
                        to="accounts.program",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("species", models.CharField(max_length=100)),
                ("year", models.PositiveSmallIntegerField()),
                ("stock", models.CharField(blank=True, max_length=100)),
                ("source", models.TextField(blank=True)),
                ("notes", models.TextField(blank=True)),
                ("starts_on", models.DateField(blank=True, null=True)),
                ("ends_on", models.DateField(blank=True, null=True)),
                ("entry_fields", models.JSONField(blank=True, null=True)),
                ("plan_settings", models.JSONField(blank=True, default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("in_season", "In season"),
                            ("in_review", "In review"),
                            ("approved", "Approved"),
                        ],
                        default="in_season",
                        max_length=20,
                    ),
                ),
                ("revision", models.PositiveBigIntegerField(default=0)),
            ],
            options={
                "ordering": ["-year", "name"],
                "constraints": [
                    models.UniqueConstraint(fields=("program", "name"), name="season_name_unique"),
                    models.CheckConstraint(
                        condition=models.Q(("year__range", (1800, 2200))), name="season_year_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("status__in", ["in_season", "in_review", "approved"])),
                        name="season_status_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Reach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "stream",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reaches",
                        to="surveys.stream",
                    ),
                ),
                ("name", models.CharField(max_length=100)),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("stream", "name"), name="reach_name_unique")],
            },
        ),
        migrations.CreateModel(
            name="ImportBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="batches",
                        to="surveys.season",
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="SeasonReach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reaches",
                        to="surveys.season",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="uses", to="surveys.reach"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                ("stream_name", models.CharField(max_length=100)),
                ("area", models.CharField(max_length=100)),
                ("section", models.CharField(blank=True, max_length=100)),
                (
                    "method",
                    models.CharField(
                        choices=[("mark_recapture", "Mark recapture"), ("census", "Census")],
                        default="mark_recapture",
                        max_length=20,
                    ),
                ),
                ("description", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("position", models.PositiveIntegerField(default=0)),
            ],
            options={
                "ordering": ["position", "pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("season", "name"), name="season_reach_name_unique"),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ("mark_recapture", "census"))),
                        name="season_reach_method_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="surveys.season",
                    ),
                ),
                ("season_revision", models.PositiveBigIntegerField()),
                ("subject", models.CharField(max_length=20)),
                ("record", models.UUIDField(db_index=True, null=True)),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="surveys.importbatch",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("added", "Added"),
                            ("changed", "Changed"),
                            ("deleted", "Deleted"),
                            ("restored", "Restored"),
                            ("imported", "Imported"),
                            ("undone", "Undone"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "before",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True),
                ),
                (
                    "after",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["pk"],
                "indexes": [models.Index(fields=["season", "season_revision"], name="change_by_revision")],
            },
        ),
        migrations.CreateModel(
            name="ScaleAge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("sample", models.CharField(max_length=100)),
                ("age", models.CharField(blank=True, max_length=100)),
                (
                    "unreadable",
                    models.CharField(blank=True, max_length=100, verbose_name="reason unreadable"),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sample", ""), _negated=True), name="ages_sample_valid"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("deleted", False)),
                        fields=("season", "sample"),
                        name="ages_unique",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CwtDecode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("head", models.CharField(max_length=100, verbose_name="head label")),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("decoded", "Decoded"),
                            ("no_pin", "No pin"),
                            ("lost_pin", "Lost pin"),
                            ("no_data", "No data"),
                        ],
                        max_length=20,
                    ),
                ),
                ("code", models.CharField(blank=True, max_length=100, verbose_name="tag code")),
            ],
            options={
                "verbose_name": "CWT decode",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("head", ""), _negated=True), name="cwt_decodes_head_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("result__in", ["decoded", "no_pin", "lost_pin", "no_data"])),
                        name="cwt_decodes_result_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("deleted", False)),
                        fields=("season", "head"),
                        name="cwt_decodes_unique",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("result", "decoded"), models.Q(("code", ""), _negated=True)),
                            models.Q(models.Q(("result", "decoded"), _negated=True), ("code", "")),
                            _connector="OR",
                        ),
                        name="cwt_decodes_code_with_result",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CwtRelease",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("code", models.CharField(max_length=100, verbose_name="tag code")),
                ("brood_year", models.PositiveSmallIntegerField()),
                ("stock", models.CharField(max_length=100)),
                ("hatchery", models.CharField(blank=True, max_length=100)),
                ("release_site", models.CharField(blank=True, max_length=100)),
                ("tagged", models.PositiveIntegerField(blank=True, null=True)),
                ("untagged", models.PositiveIntegerField(blank=True, null=True)),
                ("clipped", models.PositiveIntegerField(blank=True, null=True)),
                ("unclipped", models.PositiveIntegerField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "CWT release",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("code", ""), _negated=True), name="cwt_releases_code_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("brood_year__range", (1800, 2200))),
                        name="cwt_releases_brood_year_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("stock", ""), _negated=True), name="cwt_releases_stock_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("tagged__range", (0, 1000000000))),
                        name="cwt_releases_tagged_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("untagged__range", (0, 1000000000))),
                        name="cwt_releases_untagged_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("clipped__range", (0, 1000000000))),
                        name="cwt_releases_clipped_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("unclipped__range", (0, 1000000000))),
                        name="cwt_releases_unclipped_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("deleted", False)),
                        fields=("season", "code"),
                        name="cwt_releases_unique",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Fecundity",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("sample", models.CharField(max_length=100)),
                ("date", models.DateField(blank=True, null=True)),
                ("age", models.CharField(blank=True, max_length=100)),
                (
                    "standard_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="standard length (mm)"),
                ),
                ("skein_g", models.FloatField(blank=True, null=True, verbose_name="skein weight (g)")),
                (
                    "subsample_g",
                    models.FloatField(blank=True, null=True, verbose_name="subsample weight (g)"),
                ),
                ("subsample_eggs", models.PositiveIntegerField(blank=True, null=True)),
                ("counted_eggs", models.PositiveIntegerField(blank=True, null=True)),
                ("loose_eggs", models.PositiveIntegerField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "fecundity sample",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sample", ""), _negated=True), name="fecundity_sample_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("standard_length_mm__range", (0, 1000000000))),
                        name="fecundity_standard_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("skein_g__range", (0, 1000000000))),
                        name="fecundity_skein_g_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("subsample_g__range", (0, 1000000000))),
                        name="fecundity_subsample_g_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("subsample_eggs__range", (0, 1000000000))),
                        name="fecundity_subsample_eggs_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("counted_eggs__range", (0, 1000000000))),
                        name="fecundity_counted_eggs_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("loose_eggs__range", (0, 1000000000))),
                        name="fecundity_loose_eggs_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="EarlierYear",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("year", models.PositiveSmallIntegerField()),
                ("area", models.CharField(blank=True, max_length=100)),
                ("males", models.FloatField(blank=True, null=True)),
                ("females", models.FloatField(blank=True, null=True)),
                ("jacks", models.FloatField(blank=True, null=True)),
                ("total", models.FloatField(blank=True, null=True)),
                ("lower", models.FloatField(blank=True, null=True, verbose_name="lower limit")),
                ("upper", models.FloatField(blank=True, null=True, verbose_name="upper limit")),
                (
                    "spawning_success_pct",
                    models.FloatField(blank=True, null=True, verbose_name="spawning success (%)"),
                ),
                ("effective_females", models.FloatField(blank=True, null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("year__range", (1800, 2200))), name="history_year_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("males__range", (0, 1000000000))), name="history_males_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("females__range", (0, 1000000000))), name="history_females_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("jacks__range", (0, 1000000000))), name="history_jacks_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("total__range", (0, 1000000000))), name="history_total_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("lower__range", (0, 1000000000))), name="history_lower_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("upper__range", (0, 1000000000))), name="history_upper_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("spawning_success_pct__range", (0, 100))),
                        name="history_spawning_success_pct_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("effective_females__range", (0, 1000000000))),
                        name="history_effective_females_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Visit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "activity",
                    models.CharField(
                        choices=[("tagging", "Tagging"), ("recovery", "Recovery"), ("resurvey", "Resurvey")],
                        max_length=20,
                    ),
                ),
                ("sets", models.PositiveIntegerField(blank=True, null=True)),
                ("people", models.FloatField(blank=True, null=True)),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("water_level_m", models.FloatField(blank=True, null=True, verbose_name="water level (m)")),
                ("notes", models.TextField(blank=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("activity__in", ["tagging", "recovery", "resurvey"])),
                        name="visits_activity_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sets__range", (0, 1000000000))), name="visits_sets_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("people__range", (0, 1000000000))), name="visits_people_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("water_level_m__range", (-1000, 1000000000))),
                        name="visits_water_level_m_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="TaggingSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                ("set", models.CharField(max_length=100)),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("notes", models.TextField(blank=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("set", ""), _negated=True), name="sets_set_valid"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="TaggedFish",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        choices=[
                            ("male", "Male"),
                            ("female", "Female"),
                            ("jack", "Jack"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=20,
                    ),
                ),
                ("count", models.PositiveIntegerField(default=1)),
                ("tag", models.CharField(blank=True, max_length=100)),
                (
                    "adipose",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("present", "Present"),
                            ("clipped", "Clipped"),
                            ("partial", "Partial"),
                            ("questionable", "Questionable"),
                        ],
                        max_length=20,
                    ),
                ),
                ("fork_length_mm", models.FloatField(blank=True, null=True, verbose_name="fork length (mm)")),
                ("poh_length_mm", models.FloatField(blank=True, null=True, verbose_name="POH length (mm)")),
                ("sample", models.CharField(blank=True, max_length=100)),
                ("head", models.CharField(blank=True, max_length=100, verbose_name="head label")),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("notes", models.TextField(blank=True)),
                ("set", models.CharField(blank=True, max_length=100)),
                (
                    "fate",
                    models.CharField(
                        choices=[
                            ("tagged", "Tagged"),
                            ("recaptured", "Recaptured"),
                            ("killed", "Killed"),
                            ("released", "Released"),
                        ],
                        default="tagged",
                        max_length=20,
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("vigorous", "Vigorous"),
                            ("sluggish", "Sluggish"),
                            ("ventilated", "Ventilated"),
                        ],
                        max_length=20,
                    ),
                ),
                ("scars", models.CharField(blank=True, max_length=100)),
            ],
            options={
                "verbose_name": "fish at tagging",
                "verbose_name_plural": "fish at tagging",
                "indexes": [
                    models.Index(fields=["season", "tag"], name="tagging_by_tag"),
                    models.Index(fields=["season", "date"], name="tagging_by_date"),
                    models.Index(fields=["season", "season_revision"], name="tagging_by_revision"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["male", "female", "jack", "unknown"])),
                        name="tagging_sex_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (0, 1000000000))), name="tagging_count_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("fate__in", ["tagged", "recaptured", "killed", "released"])),
                        name="tagging_fate_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("condition__in", ["vigorous", "sluggish", "ventilated", ""])),
                        name="tagging_condition_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("adipose__in", ["present", "clipped", "partial", "questionable", ""])
                        ),
                        name="tagging_adipose_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("fork_length_mm__range", (0, 1000000000))),
                        name="tagging_fork_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("poh_length_mm__range", (0, 1000000000))),
                        name="tagging_poh_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count", 1), models.Q(("head", ""), ("sample", ""), ("tag", "")), _connector="OR"
                        ),
                        name="tagging_labelled_is_single",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CarcassRecovery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        choices=[
                            ("male", "Male"),
                            ("female", "Female"),
                            ("jack", "Jack"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=20,
                    ),
                ),
                ("count", models.PositiveIntegerField(default=1)),
                ("tag", models.CharField(blank=True, max_length=100)),
                (
                    "adipose",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("present", "Present"),
                            ("clipped", "Clipped"),
                            ("partial", "Partial"),
                            ("questionable", "Questionable"),
                        ],
                        max_length=20,
                    ),
                ),
                ("fork_length_mm", models.FloatField(blank=True, null=True, verbose_name="fork length (mm)")),
                ("poh_length_mm", models.FloatField(blank=True, null=True, verbose_name="POH length (mm)")),
                ("sample", models.CharField(blank=True, max_length=100)),
                ("head", models.CharField(blank=True, max_length=100, verbose_name="head label")),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("notes", models.TextField(blank=True)),
                (
                    "mark",
                    models.CharField(
                        choices=[
                            ("none", "None"),
                            ("tag", "Tag"),
                            ("secondary", "Secondary"),
                            ("both", "Both"),
                        ],
                        default="none",
                        max_length=20,
                    ),
                ),
                ("tagged_in", models.CharField(blank=True, max_length=100)),
                ("spawned", models.PositiveIntegerField(blank=True, null=True, verbose_name="spawned (%)")),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fresh", "Fresh"),
                            ("tainted", "Tainted"),
                            ("rotten", "Rotten"),
                            ("skeleton", "Skeleton"),
                        ],
                        max_length=20,
                    ),
                ),
                ("eyes", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "gear",
                    models.CharField(
                        blank=True,
                        choices=[("shore", "Shore"), ("deep", "Deep"), ("rack", "Rack"), ("fence", "Fence")],
                        max_length=20,
                    ),
                ),
                (
                    "standard_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="standard length (mm)"),
                ),
                (
                    "flesh",
                    models.CharField(blank=True, choices=[("red", "Red"), ("white", "White")], max_length=20),
                ),
                (
                    "disposition",
                    models.CharField(
                        choices=[("chopped", "Chopped"), ("left", "Left")], default="chopped", max_length=20
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "carcass recoveries",
                "indexes": [
                    models.Index(fields=["season", "tag"], name="recoveries_by_tag"),
                    models.Index(fields=["season", "date"], name="recoveries_by_date"),
                    models.Index(fields=["season", "season_revision"], name="recoveries_by_revision"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["male", "female", "jack", "unknown"])),
                        name="recoveries_sex_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (0, 1000000000))), name="recoveries_count_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("mark__in", ["none", "tag", "secondary", "both"])),
                        name="recoveries_mark_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("adipose__in", ["present", "clipped", "partial", "questionable", ""])
                        ),
                        name="recoveries_adipose_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("spawned__in", [0, 50, 100])), name="recoveries_spawned_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("condition__in", ["fresh", "tainted", "rotten", "skeleton", ""])),
                        name="recoveries_condition_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("eyes__in", [0, 1, 2])), name="recoveries_eyes_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("gear__in", ["shore", "deep", "rack", "fence", ""])),
                        name="recoveries_gear_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("fork_length_mm__range", (0, 1000000000))),
                        name="recoveries_fork_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("poh_length_mm__range", (0, 1000000000))),
                        name="recoveries_poh_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("standard_length_mm__range", (0, 1000000000))),
                        name="recoveries_standard_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("flesh__in", ["red", "white", ""])), name="recoveries_flesh_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("disposition__in", ["chopped", "left"])),
                        name="recoveries_disposition_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count", 1), models.Q(("head", ""), ("sample", ""), ("tag", "")), _connector="OR"
                        ),
                        name="recoveries_labelled_is_single",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("tag", ""), models.Q(("mark", "none"), _negated=True), _connector="OR"
                        ),
                        name="recoveries_tag_is_a_mark",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("disposition", "chopped"), models.Q(("tag", ""), _negated=True), _connector="OR"
                        ),
                        name="recoveries_left_has_tag",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Resurvey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        choices=[
                            ("male", "Male"),
                            ("female", "Female"),
                            ("jack", "Jack"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=20,
                    ),
                ),
                ("examined", models.PositiveIntegerField()),
                ("tags_found", models.PositiveIntegerField()),
                ("crew", models.CharField(blank=True, max_length=100)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["male", "female", "jack", "unknown"])),
                        name="resurveys_sex_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("examined__range", (0, 1000000000))),
                        name="resurveys_examined_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("tags_found__range", (0, 1000000000))),
                        name="resurveys_tags_found_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("tags_found__lte", models.F("examined"))),
                        name="resurveys_tags_within_examined",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="IndexCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                ("species", models.CharField(max_length=100)),
                ("start", models.TimeField()),
                ("minutes", models.FloatField()),
                ("count", models.PositiveIntegerField()),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("species", ""), _negated=True), name="index_counts_species_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("minutes__range", (0.1, 1440))), name="index_counts_minutes_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (0, 1000000000))), name="index_counts_count_valid"
                    ),
                ],
            },
        ),
    ]
