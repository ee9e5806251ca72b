from django.contrib import admin
from django.urls import path

from noupath.status import views

app_name = "status"
urlpatterns = [
    path("status/", admin.site.admin_view(views.status), name="status"),
    path("first-steps/", admin.site.admin_view(views.first_steps), name="first-steps"),
]
