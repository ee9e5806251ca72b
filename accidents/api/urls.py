from django.urls import path

from accidents.api.serializers import ACTIONS
from accidents.api.views import accidents, attachments, reference, vessels, workflow

app_name = "api"
urlpatterns = [
    path("accidents/", accidents.accident_list, name="accidents"),
    path("accidents/<int:pk>/", accidents.accident_detail, name="accident"),
    *(path(f"accidents/<int:pk>/{step}/", workflow.step_view(step), name=step) for step in ACTIONS),
    path("accidents/<int:pk>/history/", accidents.revision_list, name="history"),
    path("accidents/<int:pk>/history/<int:version>/", accidents.version_detail, name="version"),
    path("accidents/<int:pk>/attachments/", attachments.attachment_list, name="attachments"),
    path(
        "accidents/<int:pk>/attachments/<int:attachment_id>/",
        attachments.attachment_detail,
        name="attachment",
    ),
    path("vessels/", vessels.vessel_list, name="vessels"),
    path("vessels/<int:pk>/", vessels.vessel_detail, name="vessel"),
    *(path(f"{name}/", reference.list_view(name), name=name) for name in reference.LISTS),
    path("filters/", reference.filter_list, name="filters"),
]
