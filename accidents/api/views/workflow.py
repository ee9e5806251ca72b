from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from accidents.api import writing
from accidents.api.serializers import ACTIONS, AccidentSerializer, StepSerializer
from accidents.api.views.accidents import as_it_stands
from accidents.services.workflow import take_step
from accidents.views.common import readable_accident
from noupath.accounts import roles
from noupath.api.permissions import needs, user_of


def step_view(name: str) -> Callable[..., Any]:
    """One view a step, so that each is an operation of its own in a generated client."""
    writers = [roles.FILE_REPORTS] if name in ("submit", "withdraw") else []

    @extend_schema(
        operation_id=f"{name}_accident",
        summary=f"{name.capitalize()} a report",
        tags=["workflow"],
        request=StepSerializer,
        responses=AccidentSerializer,
    )
    @api_view(["POST"])
    @permission_classes([needs(roles.REVIEW_REPORTS, *writers)])
    def step(request: Request, pk: int) -> Response:
        user = user_of(request)
        accident = readable_accident(user, pk)
        form = StepSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        with writing.refusals():
            take_step(accident, ACTIONS[name], by=user, **form.validated_data)
        return as_it_stands(accident, user)

    return step
