"""How far a report has come: its task list, its warnings and what it is waiting for."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents import access, display, rules, sections
from accidents.casework.models import CasePart
from accidents.casework.sections import entry_url
from accidents.choices import Action, Status
from accidents.filing.forms.base import field_name
from accidents.models import Accident, Part, Revision
from accidents.report import Report
from accidents.sections import Progress, Section
from noupath.accounts.models import User

_MOST_NAMES = 3


@dataclass(frozen=True)
class Task:
    section: Section
    progress: Progress
    url: str
    entries: int
    #: The names of its first few entries.
    names: list[str]
    #: The answers that it still needs.
    gaps: list[str]


@dataclass(frozen=True)
class TaskList:
    tasks: list[Task]

    @property
    def needed(self) -> int:
        return sum(self._counts(task) for task in self.tasks)

    @property
    def complete(self) -> int:
        return self.needed - len(self.unfinished)

    @property
    def unfinished(self) -> list[Task]:
        return [t for t in self.tasks if self._counts(t) and t.progress != Progress.COMPLETE]

    @staticmethod
    def _counts(task: Task) -> bool:
        return not task.section.is_optional and task.progress != Progress.OPTIONAL


def task_list(report: Report) -> TaskList:
    return TaskList([_task(section, report) for section in sections.SECTIONS])


def _task(section: Section, report: Report) -> Task:
    rows, progress = section.rows(report), section.progress(report)
    entries = rows if section.is_list else []
    gaps = dict.fromkeys(name for row in rows for name in section.gaps(row))
    return Task(
        section,
        progress,
        section_url(report.accident, section),
        len(entries),
        [str(row) for row in entries[:_MOST_NAMES]],
        [display.label(section.model, name) for name in gaps if progress == Progress.STARTED],
    )


def section_url(accident: Accident, section: Section) -> str:
    return reverse("filing:section", args=[accident.pk, section.slug])


def warnings(report: Report) -> list[tuple[str, str]]:
    """Each unlikely answer, with the address of its field."""
    found = []
    for finding in rules.warnings(report):
        row, name = finding.row, field_name(finding)
        section = sections.section_of(row, name) or sections.EVENT
        if isinstance(row, CasePart) or name in sections.IN_CASE_FILE.get(type(row), ()):
            found.append((f"{row}. {finding}", f"{entry_url(report.accident, row)}#id_{name}"))
        elif isinstance(row, Part):
            url = reverse("filing:entry", args=[report.accident.pk, section.slug, row.pk])
            found.append((f"{row}. {finding}", f"{url}#id_{name}"))
        else:
            found.append((str(finding), f"{section_url(report.accident, section)}#id_{name}"))
    return found


def unfinished_reports(user: User) -> QuerySet[Accident]:
    """The returned reports of the user and their office, then the drafts."""
    own = Q(created_by=user) | Q(office=user.office_id) if user.office_id else Q(created_by=user)
    reports = access.visible_to(user).filter(
        own, status__in=[Status.RETURNED, Status.DRAFT], merged_into=None
    )
    return reports.select_related("source").order_by("-status", "-pk")


def setback(accident: Accident) -> Revision | None:
    """The return or withdrawal that left the report as it now stands."""
    if accident.status not in (Status.RETURNED, Status.WITHDRAWN):
        return None
    return last_step(accident, Action(accident.status))


def last_step(accident: Accident, step: Action) -> Revision | None:
    return accident.revisions.filter(action=step).select_related("by").last()


def why_closed(accident: Accident) -> str:
    """Why answers that came too late cannot be saved, and whom to pass them to."""
    if accident.merged_into_id:
        reason, step = _("This report was merged into another."), None
    elif accident.status == Status.WITHDRAWN:
        reason, step = _("This report has been withdrawn."), None
    else:
        reason = _("This report has been accepted, so only a reviewer can change it.")
        step = last_step(accident, Action.ACCEPTED)
    if step and step.by and step.by.is_active:
        advice = _("Copy your answers from below, and pass them to %(name)s, who accepted it.")
        return f"{reason} {advice % {'name': step.by}}"
    return " ".join([reason, _("Copy your answers from below, and pass them to a reviewer.")])
