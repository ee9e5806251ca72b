from operator import itemgetter

from django.contrib.auth.models import Group, Permission

from accidents.casework.choices import Weekday
from accidents.casework.models import Authority, DayOff
from noupath.bundled import read_table
from noupath.installation import not_yet_installed

_TABLE = "authorities.csv"
_WEEKEND = {Weekday.FRIDAY: ("Friday", "শুক্রবার"), Weekday.SATURDAY: ("Saturday", "শনিবার")}


def install() -> None:
    rows = not_yet_installed(_TABLE, read_table(_TABLE), itemgetter("slug"))
    Authority.objects.bulk_create(
        (Authority(**{name: cell for name, cell in row.items() if cell}) for row in rows),
        ignore_conflicts=True,
    )
    DayOff.objects.bulk_create(
        DayOff(weekday=day, name=_WEEKEND[day][0], name_bn=_WEEKEND[day][1])
        for day in not_yet_installed("weekend", list(_WEEKEND), key=str)
    )
    if not_yet_installed("role:reviewer", ["casework.search_people"], key=str):
        search = Permission.objects.get(codename="search_people")
        for group in Group.objects.filter(name="reviewer"):
            group.permissions.add(search)
