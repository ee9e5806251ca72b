from django.urls import path, re_path

from reports.publishing import returns, texts, views
from reports.publishing.models import Draft, Edition

_FILE = r"(?P<pk>[0-9]{1,18})/report\.(?P<extension>pdf|xlsx|json)$"

urlpatterns = [
    path("", views.yearly_page, name="yearly"),
    path("drafts/<int:pk>/", views.draft_page, name="draft"),
    path("drafts/<int:pk>/publish/", views.publish, name="publish"),
    re_path(f"^drafts/{_FILE}", views.download, {"model": Draft}, name="draft-file"),
    path("editions/<int:pk>/", views.edition_page, name="edition"),
    re_path(f"^editions/{_FILE}", views.download, {"model": Edition}, name="edition-file"),
    path("texts/<str:query>/", texts.overview, name="texts"),
    path("texts/<str:query>/<slug:section>/", texts.section_page, name="section-text"),
    path("texts/<str:query>/accidents/<int:pk>/", texts.account_page, name="account-text"),
    path("monthly/", returns.monthly_page, name="monthly"),
    re_path(
        r"^monthly/return\.(?P<extension>pdf|xlsx)$", returns.monthly_page, name="monthly-file"
    ),
]
