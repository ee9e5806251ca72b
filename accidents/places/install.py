from django.utils.text import slugify

from accidents.models import River, Route, Upazila
from accidents.places.models import Stretch
from noupath.bundled import read_table
from noupath.installation import not_yet_installed


def install() -> None:
    table = read_table("gazetteer/stretches.csv")
    rows = not_yet_installed("stretches", table, lambda r: f"{r['river']}/{r['upazila_pcode']}")
    if not rows:
        return
    rivers = dict(River.objects.values_list("slug", "pk"))
    upazilas = dict(Upazila.objects.values_list("slug", "pk"))
    routes = {route.slug: route for route in Route.objects.all()}
    stretches = [
        Stretch(
            river_id=rivers[slugify(row["river"])],
            upazila_id=upazilas[row["upazila_pcode"]],
            route=route,
            route_class=route.route_class,
            is_model_made=True,
        )
        for row in rows
        if (route := routes.get(row["route"]))  # an administrator may have deleted it
    ]
    Stretch.objects.bulk_create(stretches, ignore_conflicts=True)
