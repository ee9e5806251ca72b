from django.urls import path

from accidents.privacy import views

app_name = "privacy"
urlpatterns = [path("", views.erasure, name="erasure")]
