import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("estimates", "0002_reviews_and_trial_outcomes")]

    operations = [
        migrations.RenameModel("ConcernReview", "WarningReview"),
        migrations.AlterField(
            model_name="warningreview",
            name="season",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="warning_reviews",
                to="surveys.season",
            ),
        ),
    ]
