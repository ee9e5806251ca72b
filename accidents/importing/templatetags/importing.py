from django import template

from accidents import access
from accidents.models import Accident
from noupath.accounts.models import User

register = template.Library()


@register.filter
def has_original_rows(accident: Accident, user: User) -> bool:
    return access.sees_personal_details(user, accident) and accident.imported_records.exists()
