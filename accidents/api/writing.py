"""From a JSON document to a call of the services."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NoReturn

from django.core import exceptions as django_errors
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from accidents import history, rules, sections, services
from accidents.api import records, serializers
from accidents.casework.services import update_case
from accidents.choices import CaseState
from accidents.models import Accident, InvolvedVessel, Part
from accidents.parts import ALL_PARTS, CASE_LISTS, links_of
from accidents.report import Report
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.api.errors import ConflictError

_LINKS = {"id", "accident", "office", "vessel", "aboard"}


def create(document: Any, *, by: User, idempotency_key: str) -> tuple[Report, bool]:
    """Return the draft as filed, and whether it is new or was filed under this key before."""
    context = {"user": by, "personal": by.has_perm(roles.VIEW_PERSONAL_DETAILS)}
    form = serializers.AccidentSerializer(data=document, context=context)
    form.is_valid(raise_exception=True)
    _check_read_only(form, document, {})
    report = Report(Accident())
    report.parts, _removed = _apply(form, report, {})
    with refusals(report.parts):
        accident = services.create_report(report, by=by, idempotency_key=idempotency_key)
    if accident is report.accident:
        return report, True
    if _stated(filed := history.report_at(accident, 1)) != _stated(report):
        message = _("This idempotency key was used for a different report, %(number)s.")
        raise ConflictError(message % {"number": accident.number}, "idempotency_key_reused")
    return filed, False


def update(accident: Accident, document: Any, *, by: User) -> None:
    context = records.context_for(by, accident)
    form = serializers.AccidentChangeSerializer(data=document, context=context)
    form.is_valid(raise_exception=True)
    version, reason = form.validated_data.pop("version"), form.validated_data.pop("reason")
    if version != accident.version:  # before its ids and read-only values are found wanting
        raise _stale(accident)
    report, current = Report(accident), {}
    if any(key in serializers.PARTS or form.fields[key].read_only for key in document):
        report = Report.load(accident)
        current = records.whole_record(report, by)
    _check_read_only(form, document, current)
    if not is_casework(document):
        _check_closing(accident, document, current)
    save, delete = _apply(form, report, current)
    store = update_case if is_casework(document) else services.update_report
    with refusals(save):
        store(accident, by=by, version=version, reason=reason, save=save, delete=delete)


def is_casework(document: Any) -> bool:
    """Whether it holds only lists of the case file, which stays open after acceptance."""
    changed = document.keys() - {"version", "reason"} if isinstance(document, Mapping) else None
    return bool(changed and changed <= CASE_LISTS.keys())


def _check_closing(accident: Accident, sent: Any, current: Mapping[str, Any]) -> None:
    """A whole report may carry the case file along, but cannot close it or change a closed one."""
    for key in CASE_LISTS:
        if key not in sent or sent[key] == current.get(key):
            continue
        if accident.case_state == CaseState.CLOSED:
            _refuse(key, _("This case is closed. A reviewer can open it again."))
        if key == "closures":
            _refuse(key, _("This cannot be set here."))


@contextmanager
def refusals(parts: list[Part] | None = None) -> Iterator[None]:
    """Say a service's refusal in the API's terms."""
    try:
        yield
    except services.StaleVersionError as error:
        raise _stale(error.current) from None
    except rules.InvalidReportError as error:
        by_path = defaultdict(list)
        for finding in records.located(error.findings, parts or []):
            by_path[finding["field"] or django_errors.NON_FIELD_ERRORS].append(finding["message"])
        raise ValidationError(by_path) from None
    except django_errors.ValidationError as error:
        code = getattr(error, "code", None)
        if code == "wrong_status":
            raise ConflictError(error.messages[0], code) from None
        if code == "reason_required":
            _refuse("reason", error.messages[0])
        raise


def _apply(form: Any, report: Report, current: Mapping[str, Any]) -> tuple[list[Part], list[Part]]:
    """Set the document's values on the report's rows. Returns the parts to save and to delete."""
    values = dict(form.validated_data)
    lists = {key: values.pop(key) for key in serializers.PARTS if key in values}
    _set(report.accident, _ended_bounds(report.accident, values) | values)
    by_position = {vessel.position: vessel for vessel in report.vessels}
    keys = {(type(part), part.pk) for part in report.parts}
    save: list[Part] = []
    delete: list[Part] = []
    for key, entries in lists.items():  # vessels come before the people aboard them
        model, name = serializers.model_of(key), "cause" if key == "causes" else "id"
        stored = {getattr(part, name): part for part in report.of(model)}
        shown = dict(zip(stored, current.get(key, []), strict=True))
        rows = []
        for index, entry in enumerate(entries):
            path, identity = f"{key}.{index}.", entry.get(name)
            if "id" in entry and identity not in stored:
                _refuse(f"{path}id", _("This is not an entry of the report, or is listed twice."))
            sent = form.initial_data[key][index]
            _check_read_only(form.fields[key].child, sent, shown.get(identity, {}), path)
            if entry.get("aboard") is not None:
                entry["aboard"] = by_position.get(entry["aboard"]) or _refuse(
                    f"{path}aboard", _("No vessel of this accident has this position.")
                )
            for link, kind in links_of(model).items():
                if (pk := entry.get(f"{link}_id")) is not None and (kind, pk) not in keys:
                    _refuse(path + link, _("That entry is not part of this report."))
            rows.append(_set(stored.pop(identity, None) or model(), entry))
        if key == "vessels":
            by_position = _positions(rows, first_free=len(by_position) + 1)
        save += rows
        delete += stored.values()
    return save, delete


def _ended_bounds(accident: Accident, values: Mapping[str, Any]) -> dict[str, bool]:
    """A new figure that is not approximate is exact, unless the document calls it a lower bound."""
    ended = {}
    for count, (approximate, at_least) in sections.QUALIFIERS.items():
        stored = {name: getattr(accident, name) for name in (count, approximate)}
        sent = {name: values.get(name, value) for name, value in stored.items()}
        if sent != stored and not sent[approximate]:
            ended[at_least] = False
    return ended


def _positions(vessels: list[InvolvedVessel], first_free: int) -> dict[int, InvolvedVessel]:
    """Stored vessels answer to the position that was read, even if one before them is removed."""
    free = iter(range(first_free, first_free + len(vessels)))
    by_position = {vessel.position or next(free): vessel for vessel in vessels}
    if list(by_position) != sorted(by_position):
        _refuse("vessels", _("Vessels keep their order. Put new ones last."))
    return by_position


def _check_read_only(form: Any, sent: Any, current: Mapping[str, Any], path: str = "") -> None:
    """What was read may be sent back, but a new value would be dropped in silence."""
    for key, value in sent.items():
        is_fixed = form.fields[key].read_only and key not in ("actions", "warnings")
        if is_fixed and value != current.get(key):
            _refuse(path + key, _("This cannot be set here."))


def _set(row: Any, values: Mapping[str, Any]) -> Any:
    for name, value in values.items():
        setattr(row, name, value)
    return row


def _stated(report: Report) -> list[list[Any]]:
    rows = [report.accident, *(part for model in ALL_PARTS for part in report.of(model))]
    return [
        [f.value_from_object(row) for f in row._meta.fields if f.editable and f.name not in _LINKS]
        for row in rows
    ]


def _stale(current: Accident) -> ConflictError:
    message = _("The report is now at version %(version)d. Read it again, then send your change.")
    return ConflictError(message % {"version": current.version}, "stale_version")


def _refuse(path: str, message: str) -> NoReturn:
    raise ValidationError({path: [message]})
