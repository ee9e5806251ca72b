from django.db import migrations

NOTE = "Release 0.1.0 stored a blank cost as 0, so those costs are blank again. Type 0 if it is 0."
AMOUNTS = ("initial", "yearly")


def blank_costs(apps, schema_editor):
    """A new version, so that the old one and its runs stay as they were."""
    alias = schema_editor.connection.alias
    studies = apps.get_model("analysis", "StoredModel").objects.using(alias)
    for study in studies.filter(kind="safety-study", is_built_in=False, is_archived=False):
        version = study.versions.get(number=study.version)
        unpriced = [
            option["cost"]
            for row, option in enumerate(version.inputs.get("options", []))
            if all(option.get("cost", {}).get(name) == 0 for name in AMOUNTS)
            and not any(path.startswith(f"options.{row}.cost.") for path in version.links)
        ]
        for cost in unpriced:
            cost.update(dict.fromkeys(AMOUNTS))
        if unpriced:
            study.version += 1
            study.save(update_fields=["version"])
            study.versions.create(
                number=study.version,
                inputs=version.inputs,
                assumed=version.assumed,
                links=version.links,
                note=NOTE,
            )


class Migration(migrations.Migration):
    dependencies = [("analysis", "0002_recommendation_listing")]

    operations = [migrations.RunPython(blank_costs, migrations.RunPython.noop)]
