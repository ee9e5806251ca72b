from django.urls import path

from accidents.casework.desk import views

app_name = "desk"
urlpatterns = [path("", views.desk, name="desk")]
