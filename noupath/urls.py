from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("accounts/", include("noupath.accounts.urls")),
    path("today/", include("accidents.casework.desk.urls")),
    path("jobs/", include("noupath.jobs.urls")),
    path("accidents/", include("accidents.filing.urls")),
    path("accidents/", include("accidents.casework.urls")),
    path("accidents/", include("reports.casework.urls")),
    path("accidents/import/", include("accidents.importing.urls")),
    path("accidents/export/", include("accidents.exporting.urls")),
    path("accidents/duplicates/", include("accidents.duplicates.urls")),
    path("accidents/complete/", include("accidents.completing.urls")),
    path("accidents/erase/", include("accidents.privacy.urls")),
    path("accidents/", include("reports.printing.urls")),
    path("", include("accidents.places.urls")),
    path("", include("accidents.urls")),
    path("analysis/", include("analysis.urls")),
    path("analysis/runs/", include("reports.runs")),
    path("", include("reports.dashboard.urls")),
    path("", include("reports.urls")),
    path("api/v1/", include("accidents.api.urls")),
    path("api/v1/", include("analysis.api.urls")),
    path("api/", include("noupath.api.urls")),  # last: it answers for unknown addresses
    path("help/", include("noupath.manual.urls")),
    path("admin/", include("noupath.status.urls")),
    path("admin/", admin.site.urls),
]

handler400 = "noupath.errors.bad_request"
handler403 = "noupath.errors.forbidden"
handler404 = "noupath.errors.not_found"
handler500 = "noupath.errors.server_error"
