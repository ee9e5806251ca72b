"""Short ways to make test records, through the same services as the product."""

from django.contrib.auth.models import Group

from accidents import services
from accidents.dates import PartialDate
from accidents.models import Accident, AccidentCause, Cause, District, Source
from accidents.report import Report
from noupath.accounts.models import User

PASSWORD = "correct river horse"


def make_user(role, username=None, **fields):
    user = User.objects.create_user(
        username or role, password=PASSWORD, is_staff=role == "administrator", **fields
    )
    user.groups.add(Group.objects.get(name=role))
    return user


def build_report(date="2021-04-04", parts=(), causes=(), source="department", **fields):
    """An unsaved report. `causes` is a list of codes, or a dict of codes to weights."""
    if isinstance(fields.get("district"), str):
        fields["district"] = District.objects.get(slug=fields["district"])
    fields = {"type": "collision", "place": "Test ghat"} | fields
    accident = Accident(source=Source.objects.get(slug=source), **fields)
    accident.date = PartialDate.fromisoformat(date)
    weights = causes if isinstance(causes, dict) else dict.fromkeys(causes)
    coded = [
        AccidentCause(cause=Cause.objects.get(code=code), stated_weight=weight)
        for code, weight in weights.items()
    ]
    return Report(accident, [*parts, *coded])


def file_draft(by, **fields):
    return services.create_report(build_report(**fields), by=by)


def make_accepted(**fields):
    """An accident that counts, stored as an import stores it."""
    report = build_report(**fields)
    services.create_many([report], by=None)
    return Accident.objects.get(pk=report.accident.pk)
