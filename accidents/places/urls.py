from django.urls import path

from accidents.places import api, views

app_name = "places"
urlpatterns = [
    path("accidents/places/", views.suggestions, name="suggest"),
    path("api/v1/locate/", api.locate, name="locate"),
]
