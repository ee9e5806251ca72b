"""What lies behind a tree's numbers: the accidents, their sources and the options in force."""

from collections.abc import Iterable

from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents.models import Source
from accidents.selection import Selection
from analysis.blocks import Note, local_digits
from analysis.causes import CauseEvidence
from analysis.diagrams.fault_tree import label_of
from analysis.engines.faulttree import FaultTree
from analysis.kinds.fault_tree.schema import Option


def trace_link(query: str, causes: Iterable[str], use_published: bool) -> str:
    """The page of the accidents, among those that `query` selects, with any of these causes."""
    asked = QueryDict(query, mutable=True)
    asked.setlist("of", list(causes))
    asked["published"] = str(int(use_published))
    return f"{reverse('analysis:fault-tree:trace')}?{asked.urlencode()}"


def causes_under(tree: FaultTree, code: str) -> list[str]:
    """The causes that feed an event, or any event under a gate."""
    events = [event for event in tree.events if event.code == code]
    events = events or tree.model_copy(update={"top": code}).events_in_use()
    return [cause for event in events for cause in event.causes]


def source_warnings(evidence: CauseEvidence) -> list[Note]:
    """What a run says of its sources, for the pages that show values without a run."""
    sources = Source.objects.filter(pk__in=evidence.accidents.values("source"))
    sentences = []
    if any(source.is_synthetic for source in sources):
        sentences.append(_("These results rest on synthetic records, which are not real."))
    if not all(source.is_verified or source.is_synthetic for source in sources):
        sentences.append(_("Some of the accidents counted are from an unverified source."))
    return [Note(" ".join(sentences), warning=True)] * bool(sentences)


def option_warnings(options: Iterable[Option]) -> list[Note]:
    names = "; ".join(option_name(option) for option in options if option.in_force)
    message = _("These options are in force, and counted in every result: %(options)s.")
    return [Note(message % {"options": names}, warning=True)] * bool(names)


def option_name(option: Option) -> str:
    name = label_of(option)
    return name if option.source else _("%(option)s (assumed)") % {"option": name}


def period_of(selection: Selection) -> str:
    ends = (selection.year_label(year or 0) for year in (selection.first_year, selection.last_year))
    return local_digits((" – " if selection.fiscal else "–").join(ends))
