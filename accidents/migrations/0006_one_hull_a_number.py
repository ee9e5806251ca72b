from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("accidents", "0005_repair_hulls")]

    operations = [
        migrations.AddConstraint(
            model_name="vessel",
            constraint=models.UniqueConstraint(
                condition=models.Q(("registration_key__gt", "")),
                fields=("registration_key",),
                name="vessel_registered_once",
            ),
        ),
    ]
