"""Action taken after the period's accidents, beside that of the years before."""

from django.utils.translation import gettext as _

from analysis.blocks import Paragraph, local_digits
from reports.casework import action
from reports.wording import fill
from reports.yearly.scope import Scope, Section

EARLIER_YEARS = 3


def section(scope: Scope) -> Section:
    """It keeps no tallies: a case goes on for years, and that does not outdate an edition."""
    years = action.by_year(scope.to_date)
    own = action.total(done for year, done in years.items() if year >= scope.first_year)
    earlier = {
        local_digits(scope.selection.year_label(year)): done
        for year, done in years.items()
        if scope.first_year - EARLIER_YEARS <= year < scope.first_year
    }
    if not own and not earlier:
        return Section()
    table = action.table({**earlier, scope.period: own})
    sentence = _(
        "The table shows what the case files held on %(date)s. Cases that are still open will "
        "add to it."
    )
    return Section([Paragraph(fill(sentence, date=scope.read_at)), table])
