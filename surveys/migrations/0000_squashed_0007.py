"""The same tables in one step, for a new database. The migrations that it replaces stay, for older ones."""

import uuid

import django.core.serializers.json
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    replaces = [
        ("surveys", "0001_initial"),
        ("surveys", "0002_counts_and_origins"),
        ("surveys", "0003_identity"),
        ("surveys", "0004_psc_status"),
        ("surveys", "0005_populations"),
        ("surveys", "0006_removals_and_aircraft"),
        ("surveys", "0007_jacks_and_holding_on_walks"),
    ]

    initial = True

    dependencies = [
        ("accounts", "0003_identities_and_security_log"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Population",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("streams", models.TextField()),
                ("species", models.CharField(max_length=100)),
                ("run", models.CharField(blank=True, max_length=100)),
                ("identifiers", models.JSONField(default=list)),
                (
                    "program",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="populations",
                        to="accounts.program",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("program", "species", "streams", "run"), name="population_unique"
                    )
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
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "shelf",
                    models.CharField(
                        blank=True, choices=[("archived", "Archived"), ("deleted", "Deleted")], max_length=20
                    ),
                ),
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
            name="PopulationGoal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("part", models.TextField(blank=True)),
                ("from_year", models.PositiveSmallIntegerField()),
                ("lower", models.FloatField()),
                ("upper", models.FloatField(blank=True, null=True)),
                ("source", models.TextField(blank=True)),
                (
                    "population",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="goals",
                        to="surveys.population",
                    ),
                ),
            ],
            options={
                "ordering": ["from_year", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("population", "part", "from_year"), name="one_goal_a_year"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ApprovedYear",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("part", models.TextField(blank=True)),
                ("year", models.PositiveSmallIntegerField()),
                ("is_sum", models.BooleanField(default=False)),
                ("row", models.JSONField()),
                ("ages", models.JSONField(default=list)),
                ("days", models.JSONField(default=dict)),
                ("deleted", models.BooleanField(default=False)),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="approved_years",
                        to="surveys.season",
                    ),
                ),
                (
                    "population",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="approved_years",
                        to="surveys.population",
                    ),
                ),
            ],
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
                ("versions", models.JSONField(editable=False, null=True)),
                (
                    "psc_status",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(4, "Unreadable"), (7, "Unresolved"), (9, "Blank or agency-only wire")],
                        null=True,
                        verbose_name="PSC status of a tag with no code",
                    ),
                ),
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
                    models.CheckConstraint(
                        condition=models.Q(("psc_status__in", [4, 7, 9])), name="cwt_decodes_psc_status_valid"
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
                ("versions", models.JSONField(editable=False, null=True)),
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
            name="EarlierAge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("versions", models.JSONField(editable=False, null=True)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("part", models.TextField(blank=True)),
                ("imported_from", models.CharField(blank=True, max_length=255)),
                ("year", models.PositiveIntegerField()),
                ("area", models.TextField(blank=True)),
                ("age", models.CharField(max_length=100)),
                ("spawners", models.FloatField()),
                ("removals", models.FloatField(blank=True, null=True)),
                ("catch", models.FloatField(blank=True, null=True)),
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
                (
                    "season",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "population",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.population",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("year__range", (1800, 2200))), name="history_ages_year_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("age", ""), _negated=True), name="history_ages_age_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("spawners__range", (0, 1000000000))),
                        name="history_ages_spawners_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("removals__range", (0, 1000000000))),
                        name="history_ages_removals_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("catch__range", (0, 1000000000))), name="history_ages_catch_valid"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="EarlierDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("versions", models.JSONField(editable=False, null=True)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("part", models.TextField(blank=True)),
                ("imported_from", models.CharField(blank=True, max_length=255)),
                ("date", models.DateField()),
                ("area", models.TextField(blank=True)),
                ("count", models.FloatField()),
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
                (
                    "season",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "population",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.population",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (-1000000000, 1000000000))),
                        name="history_daily_count_valid",
                    )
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
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="surveys.season",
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
                ("area", models.TextField(blank=True)),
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
                ("versions", models.JSONField(editable=False, null=True)),
                ("adults", models.FloatField(blank=True, null=True)),
                ("arrival", models.CharField(blank=True, max_length=100)),
                ("broodstock", models.FloatField(blank=True, null=True)),
                ("catch", models.FloatField(blank=True, null=True)),
                ("imported_from", models.CharField(blank=True, max_length=255)),
                (
                    "is_minimum",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Yes"), ("no", "No")],
                        max_length=20,
                        verbose_name="total is a minimum",
                    ),
                ),
                ("method", models.CharField(blank=True, max_length=100)),
                (
                    "nuseds_type",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="NuSEDS type"),
                ),
                ("other_removals", models.FloatField(blank=True, null=True)),
                ("part", models.TextField(blank=True)),
                (
                    "peak_spawning",
                    models.CharField(blank=True, max_length=100, verbose_name="peak of spawning"),
                ),
                (
                    "presence",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("present", "Present"),
                            ("none_observed", "None observed"),
                            ("not_inspected", "Not inspected"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=20,
                    ),
                ),
                ("source", models.TextField(blank=True)),
                ("unspecified_return", models.FloatField(blank=True, null=True)),
                (
                    "population",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.population",
                    ),
                ),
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
                    models.CheckConstraint(
                        condition=models.Q(("adults__range", (0, 1000000000))), name="history_adults_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("is_minimum__in", ["yes", "no", ""])),
                        name="history_is_minimum_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("broodstock__range", (0, 1000000000))),
                        name="history_broodstock_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("other_removals__range", (0, 1000000000))),
                        name="history_other_removals_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("unspecified_return__range", (0, 1000000000))),
                        name="history_unspecified_return_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("catch__range", (0, 1000000000))), name="history_catch_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("presence__in", ["present", "none_observed", "not_inspected", "unknown", ""])
                        ),
                        name="history_presence_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("nuseds_type__in", [1, 2, 3, 4, 5, 6])),
                        name="history_nuseds_type_valid",
                    ),
                ],
                "indexes": [models.Index(fields=["year"], name="earlier_year_by_year")],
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
                ("versions", models.JSONField(editable=False, null=True)),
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
            name="OriginGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("group", models.CharField(max_length=100)),
                (
                    "method",
                    models.CharField(
                        choices=[("otolith", "Otolith"), ("parentage", "Parentage")], max_length=20
                    ),
                ),
                ("marked_share", models.FloatField(verbose_name="marked share (0 to 1)")),
                ("brood_year", models.PositiveIntegerField(blank=True, null=True)),
                ("stock", models.CharField(blank=True, max_length=100)),
                ("hatchery", models.CharField(blank=True, max_length=100)),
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
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("versions", models.JSONField(editable=False, null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("group", ""), _negated=True), name="origin_groups_group_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ["otolith", "parentage"])),
                        name="origin_groups_method_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("marked_share__range", (0, 1))),
                        name="origin_groups_marked_share_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("brood_year__range", (1800, 2200))),
                        name="origin_groups_brood_year_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("deleted", False)),
                        fields=("season", "group", "method"),
                        name="origin_groups_unique",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="OriginResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("sample", models.CharField(max_length=100)),
                (
                    "method",
                    models.CharField(
                        choices=[("otolith", "Otolith"), ("parentage", "Parentage")], max_length=20
                    ),
                ),
                (
                    "result",
                    models.CharField(
                        choices=[
                            ("hatchery", "Hatchery"),
                            ("no_mark", "No mark"),
                            ("unreadable", "Unreadable"),
                        ],
                        max_length=20,
                    ),
                ),
                ("group", models.CharField(blank=True, max_length=100)),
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
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("versions", models.JSONField(editable=False, null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sample", ""), _negated=True), name="origins_sample_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ["otolith", "parentage"])),
                        name="origins_method_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("result__in", ["hatchery", "no_mark", "unreadable"])),
                        name="origins_result_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("deleted", False)),
                        fields=("season", "sample", "method"),
                        name="origins_unique",
                    ),
                ],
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
                ("versions", models.JSONField(editable=False, null=True)),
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
                        choices=[
                            ("mark_recapture", "Mark recapture"),
                            ("census", "Census"),
                            ("walks", "Walks"),
                            ("passage", "Passage"),
                        ],
                        default="mark_recapture",
                        max_length=20,
                    ),
                ),
                ("description", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("position", models.PositiveIntegerField(default=0)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ("former_names", models.JSONField(default=dict, editable=False)),
            ],
            options={
                "ordering": ["position", "pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("season", "name"), name="season_reach_name_unique"),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ("mark_recapture", "census", "walks", "passage"))),
                        name="season_reach_method_valid",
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
                            ("non_fresh", "Non fresh"),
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
                (
                    "dna_taken",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Yes"), ("no", "No")],
                        max_length=20,
                        verbose_name="DNA taken",
                    ),
                ),
                (
                    "mid_eye_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="mid-eye length (mm)"),
                ),
                (
                    "otolith_taken",
                    models.CharField(blank=True, choices=[("yes", "Yes"), ("no", "No")], max_length=20),
                ),
                ("second_tag", models.CharField(blank=True, max_length=100)),
                (
                    "total_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="total length (mm)"),
                ),
                (
                    "wand_reading",
                    models.CharField(
                        blank=True,
                        choices=[("positive", "Positive"), ("negative", "Negative")],
                        max_length=20,
                    ),
                ),
                ("weight_g", models.FloatField(blank=True, null=True, verbose_name="weight (g)")),
                ("versions", models.JSONField(editable=False, null=True)),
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
                            ("condition__in", ["fresh", "tainted", "rotten", "skeleton", "non_fresh", ""])
                        ),
                        name="recoveries_condition_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("mid_eye_length_mm__range", (0, 1000000000))),
                        name="recoveries_mid_eye_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("total_length_mm__range", (0, 1000000000))),
                        name="recoveries_total_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("weight_g__range", (0, 1000000000))),
                        name="recoveries_weight_g_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("otolith_taken__in", ["yes", "no", ""])),
                        name="recoveries_otolith_taken_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("dna_taken__in", ["yes", "no", ""])),
                        name="recoveries_dna_taken_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("wand_reading__in", ["positive", "negative", ""])),
                        name="recoveries_wand_reading_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count", 1),
                            models.Q(("head", ""), ("sample", ""), ("second_tag", ""), ("tag", "")),
                            _connector="OR",
                        ),
                        name="recoveries_labelled_is_single",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("second_tag", ""), ("tag", "")),
                            models.Q(("mark", "none"), _negated=True),
                            _connector="OR",
                        ),
                        name="recoveries_tag_is_a_mark",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("disposition", "chopped"),
                            models.Q(("second_tag", ""), ("tag", ""), _negated=True),
                            _connector="OR",
                        ),
                        name="recoveries_left_has_tag",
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
                ("versions", models.JSONField(editable=False, null=True)),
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
        migrations.CreateModel(
            name="PassageCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                ("start", models.TimeField(blank=True, null=True)),
                ("minutes", models.FloatField(blank=True, null=True)),
                ("upstream", models.PositiveIntegerField()),
                ("downstream", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("male", "Male"),
                            ("female", "Female"),
                            ("jack", "Jack"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "usable",
                    models.CharField(choices=[("yes", "Yes"), ("no", "No")], default="yes", max_length=20),
                ),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("notes", models.TextField(blank=True)),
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
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("versions", models.JSONField(editable=False, null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("minutes__range", (0.1, 1440))), name="passage_minutes_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("upstream__range", (0, 1000000000))),
                        name="passage_upstream_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("downstream__range", (0, 1000000000))),
                        name="passage_downstream_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["male", "female", "jack", "unknown", ""])),
                        name="passage_sex_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("usable__in", ["yes", "no"])), name="passage_usable_valid"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Removal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("versions", models.JSONField(editable=False, null=True)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("broodstock", "Broodstock"),
                            ("surplus", "Surplus"),
                            ("harvest", "Harvest"),
                            ("sample", "Sample"),
                            ("mortality", "Mortality"),
                        ],
                        max_length=20,
                    ),
                ),
                ("count", models.PositiveIntegerField()),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("male", "Male"),
                            ("female", "Female"),
                            ("jack", "Jack"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=20,
                    ),
                ),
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
                (
                    "counted",
                    models.CharField(
                        choices=[("yes", "Yes"), ("no", "No")],
                        default="no",
                        max_length=20,
                        verbose_name="already counted",
                    ),
                ),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("notes", models.TextField(blank=True)),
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
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("purpose__in", ["broodstock", "surplus", "harvest", "sample", "mortality"])
                        ),
                        name="removals_purpose_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (0, 1000000000))), name="removals_count_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["male", "female", "jack", "unknown", ""])),
                        name="removals_sex_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("adipose__in", ["present", "clipped", "partial", "questionable", ""])
                        ),
                        name="removals_adipose_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("counted__in", ["yes", "no"])), name="removals_counted_valid"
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
                ("tag_numbers", models.TextField(blank=True)),
                ("versions", models.JSONField(editable=False, null=True)),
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
                (
                    "mid_eye_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="mid-eye length (mm)"),
                ),
                ("second_tag", models.CharField(blank=True, max_length=100)),
                (
                    "total_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="total length (mm)"),
                ),
                ("weight_g", models.FloatField(blank=True, null=True, verbose_name="weight (g)")),
                ("versions", models.JSONField(editable=False, null=True)),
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
                        condition=models.Q(("mid_eye_length_mm__range", (0, 1000000000))),
                        name="tagging_mid_eye_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("total_length_mm__range", (0, 1000000000))),
                        name="tagging_total_length_mm_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("weight_g__range", (0, 1000000000))),
                        name="tagging_weight_g_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count", 1),
                            models.Q(("head", ""), ("sample", ""), ("second_tag", ""), ("tag", "")),
                            _connector="OR",
                        ),
                        name="tagging_labelled_is_single",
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
                ("versions", models.JSONField(editable=False, null=True)),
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
                ("versions", models.JSONField(editable=False, null=True)),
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
            name="Walk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("season_revision", models.PositiveBigIntegerField(default=0)),
                ("deleted", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("extra", models.JSONField(blank=True, null=True)),
                ("date", models.DateField()),
                ("live", models.PositiveIntegerField(blank=True, null=True)),
                ("dead", models.PositiveIntegerField(blank=True, null=True, verbose_name="new dead")),
                ("new_redds", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "observer_efficiency",
                    models.FloatField(blank=True, null=True, verbose_name="observer efficiency (0 to 1)"),
                ),
                (
                    "share_surveyed",
                    models.FloatField(blank=True, null=True, verbose_name="share surveyed (0 to 1)"),
                ),
                ("visibility", models.CharField(blank=True, max_length=100)),
                (
                    "how",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("ground", "Ground"),
                            ("boat", "Boat"),
                            ("snorkel", "Snorkel"),
                            ("aerial", "Aerial"),
                        ],
                        max_length=20,
                    ),
                ),
                ("crew", models.CharField(blank=True, max_length=100)),
                ("notes", models.TextField(blank=True)),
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
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="surveys.seasonreach",
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="surveys.season"
                    ),
                ),
                ("versions", models.JSONField(editable=False, null=True)),
                (
                    "aircraft",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("helicopter", "Helicopter"),
                            ("fixed_wing", "Fixed wing"),
                            ("drone", "Drone"),
                        ],
                        max_length=20,
                    ),
                ),
                ("holding", models.PositiveIntegerField(blank=True, null=True)),
                ("live_jacks", models.PositiveIntegerField(blank=True, null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("live__range", (0, 1000000000))), name="walks_live_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("dead__range", (0, 1000000000))), name="walks_dead_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("new_redds__range", (0, 1000000000))),
                        name="walks_new_redds_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("observer_efficiency__range", (0, 1))),
                        name="walks_observer_efficiency_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("share_surveyed__range", (0, 1))),
                        name="walks_share_surveyed_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("how__in", ["ground", "boat", "snorkel", "aerial", ""])),
                        name="walks_how_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("aircraft__in", ["helicopter", "fixed_wing", "drone", ""])),
                        name="walks_aircraft_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("holding__range", (0, 1000000000))), name="walks_holding_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("live_jacks__range", (0, 1000000000))),
                        name="walks_live_jacks_valid",
                    ),
                ],
            },
        ),
    ]
