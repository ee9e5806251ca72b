from django.urls import include, path

from reports import diagrams

app_name = "reports"
urlpatterns = [
    path("analysis/fault-tree/<slug:slug>/diagram.svg", diagrams.tree_svg, name="tree-svg"),
    path("analysis/fault-tree/<slug:slug>/diagram.pdf", diagrams.tree_pdf, name="tree-pdf"),
    path("reports/", include("reports.publishing.urls")),
]
