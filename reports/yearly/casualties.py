"""Deaths, missing and injured: how well each is known, and how often disasters come."""

from collections.abc import Iterator
from dataclasses import replace

from django.db.models import Count, Q
from django.utils.translation import gettext as _

from analysis import inference
from analysis.blocks import Block, Cell, Column, Heading, Paragraph, Table
from analysis.statistics import TOLLS
from reports.figures import fn_chart
from reports.measures import value_of
from reports.yearly.scope import Scope

FN_YEARS = 10


def tolls(scope: Scope) -> list[Block]:
    labels = dict(zip(TOLLS, [_("Deaths"), _("Missing"), _("Injured")], strict=True))
    counts = scope.accidents.aggregate(
        **{f"{toll}_some": Count("pk", filter=Q((f"{toll}__gt", 0))) for toll in TOLLS},
        **{f"{toll}_rough": Count("pk", filter=Q((f"{toll}_approximate", True))) for toll in TOLLS},
    )
    rows: list[list[str | int | Cell | None]] = []
    for toll, label in labels.items():
        some, unknown = counts[f"{toll}_some"], getattr(scope.total, f"{toll}_unknown")
        none = scope.total.accidents - some - unknown
        rows.append(
            [label, value_of(scope.total, toll), some, none, unknown, counts[f"{toll}_rough"]]
        )
    headings = [
        _("People"),
        _("Accidents with one or more"),
        _("Accidents with none"),
        _("Accidents where not known"),
        _("Figures that are approximate"),
    ]
    explanation = _(
        "A sum covers only the accidents that record the figure, so where some do not, the true "
        "number may be higher. The dead of a collision are counted once, however many vessels it "
        "involved."
    )
    columns = [Column(_("Measure")), *(Column(heading, ",d") for heading in headings)]
    table = Table(_("People harmed, and how well the numbers are known"), columns, rows)
    heading = Heading(_("Deaths, missing and injured"), 2)
    return [heading, Paragraph(explanation), table, *_fn_curve(scope)]


def _fn_curve(scope: Scope) -> Iterator[Block]:
    if scope.timeline.refusal:
        return
    # Disasters are too rare for one year to say how often they come.
    first = min(scope.first_year, scope.last_year - FN_YEARS + 1)
    curve = inference.fn_curve(inference.Timeline(replace(scope.selection, first_year=first)))
    yield Paragraph(curve.sentence)
    if curve:
        yield fn_chart(curve)
