import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("surveys", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Download",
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
                ("version", models.PositiveIntegerField(null=True)),
                ("extension", models.CharField(max_length=10)),
                ("fingerprint", models.CharField(max_length=64)),
                ("edition_values", models.JSONField()),
                ("packed_report", models.BinaryField()),
                ("content", models.BinaryField(null=True)),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("step", models.CharField(default="Waiting for its turn", max_length=100)),
                ("failure", models.TextField(blank=True)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("retry_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("season", "fingerprint"), name="download_unique")
                ],
            },
        ),
    ]
