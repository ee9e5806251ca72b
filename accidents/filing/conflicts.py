"""What to do with a page that was opened before the report's latest change.

A change on another page is no conflict, so several clerks can work on one disaster.
"""

from functools import partial

from django.http import QueryDict

from accidents import history
from accidents.filing.forms.base import ReportForm
from noupath.saving.conflicts import Conflict, find_conflict

_MOST_SAVES = 3


def conflict_of(form: ReportForm, sent: QueryDict) -> Conflict | None:
    """None unless the answers would undo a change that their page has not shown."""
    accident, seen = form.accident, form.seen_version
    if seen == accident.version or not form.stored or form.is_new:
        return None
    is_known = 0 < seen < accident.version
    shown = form.answers_in(history.report_at(accident, seen)) if is_known else {}
    if shown == form.stored:
        return None
    later = accident.revisions.filter(version__gt=seen if is_known else 0).order_by("-version")
    saves = [(revision.by, revision.at) for revision in later.select_related("by")[:_MOST_SAVES]]
    compare = partial(
        find_conflict, form.fields, sent, stored=form.stored, version=accident.version, saves=saves
    )
    conflict = compare(shown=shown)
    # Somebody who types an old answer over their own newer one may well mean it.
    if later.filter(by=form.user).exists() and not (
        conflict.needs_a_decision and later.exclude(by=form.user).exists()
    ):
        conflict = compare(shown={})
    return conflict if conflict.differences else None
