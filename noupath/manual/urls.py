from django.urls import path

from noupath.manual import views

app_name = "help"
urlpatterns = [
    path("", views.page, name="contents"),
    path("images/<slug:name>.png", views.image, name="image"),
    path("<slug:name>/", views.page, name="page"),
]
