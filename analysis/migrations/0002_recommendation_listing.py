from django.db import migrations, models
from django.utils import timezone


def close_listings(apps, schema_editor):
    """When these were closed is not known, so any edition until now may hold them."""
    entries = apps.get_model("analysis", "StudyRecommendation").objects
    closed = entries.using(schema_editor.connection.alias).exclude(
        status__in=["open", "in-progress"]
    )
    closed.update(listed_until=timezone.now())


class Migration(migrations.Migration):
    dependencies = [("analysis", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="studyrecommendation",
            name="listed_from",
            field=models.DateTimeField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="studyrecommendation",
            name="listed_until",
            field=models.DateTimeField(editable=False, null=True),
        ),
        migrations.RunPython(close_listings, migrations.RunPython.noop),
    ]
