from django import template

from accidents import access
from accidents.casework.amounts import in_taka
from accidents.models import Accident
from noupath.accounts.models import User

register = template.Library()
register.filter(in_taka)


@register.filter
def has_case_file_for(accident: Accident, user: User) -> bool:
    return access.sees_personal_details(user, accident)
