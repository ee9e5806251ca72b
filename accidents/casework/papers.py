"""Whether a vessel was fit and licensed on the day of its accident."""

import datetime

from accidents.choices import PaperState
from accidents.dates import PartialDate
from accidents.models import InvolvedVessel

_IN_ORDER = (PaperState.VALID, PaperState.NOT_NEEDED)


def was_in_order(vessel: InvolvedVessel, date: PartialDate) -> bool | None:
    """False if any paper was lacking, True if all three were in order, and else None."""
    states = [survey_state(vessel, date), vessel.route_permit, vessel.master_certificate]
    if any(state and state not in _IN_ORDER for state in states):
        return False
    return True if all(states) else None


def survey_state(vessel: InvolvedVessel, date: PartialDate) -> str:
    """As stated, or else from its last day. A date known only to the month may not settle it."""
    last_day: datetime.date | None = vessel.survey_expires_on
    if vessel.survey or not last_day:
        return vessel.survey
    if last_day < date.earliest:
        return PaperState.EXPIRED
    return PaperState.VALID if last_day >= date.latest else ""
