from django.urls import path, re_path

from reports.dashboard import views
from reports.dashboard.topics import TOPICS

app_name = "dashboard"
urlpatterns = [
    *(
        path(
            "" if name == "overview" else f"dashboard/{name}/",
            views.topic_page,
            {"name": name},
            name,
        )
        for name in TOPICS
    ),
    path("dashboard/cross-table/", views.cross_table_page, name="cross-table"),
    path("dashboard/cross-table.xlsx", views.cross_table_file, name="cross-table-file"),
    re_path(
        r"^dashboard/charts/(?P<key>[a-z-]+)\.(?P<extension>svg|xlsx)$",
        views.chart_file,
        name="chart-file",
    ),
]
