from django.urls import include, path

app_name = "reports"
urlpatterns = [
    path("reports/", include("reports.publishing.urls")),
]
