from django.urls import path

from accidents.duplicates import views

app_name = "duplicates"
urlpatterns = [
    path("", views.pair_list, name="list"),
    path("<int:first_pk>/<int:second_pk>/", views.compare, name="compare"),
    path("<int:pk>/undo/", views.unmerge, name="unmerge"),
]
