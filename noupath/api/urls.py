from django.urls import path, re_path
from drf_spectacular.views import SpectacularAPIView

from noupath.api import views

app_name = "api-frame"
urlpatterns = [
    path("docs/", views.docs, name="docs"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    re_path(r"^v1/", views.no_such_address, name="no-such-address"),
]
