from django.urls import path, re_path

from accidents.exporting import views

app_name = "exporting"
urlpatterns = [
    path("", views.choose, name="choose"),
    re_path(r"^accidents\.(?P<ending>csv|xlsx|json|geojson)$", views.download, name="download"),
    path("dictionary.csv", views.dictionary, name="dictionary"),
]
