from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("estimates", "0004_result_so_far_until"),
    ]

    operations = [
        migrations.AddField(
            model_name="computation",
            name="total_revision",
            field=models.PositiveBigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="computation",
            name="total_values",
            field=models.JSONField(null=True),
        ),
    ]
