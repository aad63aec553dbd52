from django.db import migrations, models


def preview_again(apps, schema_editor):
    """A page that 0.2.0 left for an upload has another form, so the worker makes a new one."""
    waiting = apps.get_model("imports", "Upload").objects.exclude(packed_page=None)
    waiting.update(packed_page=None, task="preview", attempts=0)


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0002_work_off_the_request"),
    ]

    operations = [
        migrations.AddField(
            model_name="importedfile",
            name="decided",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="importedfile",
            name="headings",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="importedfile",
            name="removed",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="importedfile",
            name="source",
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AlterField(
            model_name="importedfile",
            name="digest",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.RunPython(preview_again, migrations.RunPython.noop),
    ]
