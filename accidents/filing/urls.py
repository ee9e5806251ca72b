from django.urls import path

from accidents.filing.views import files

app_name = "filing"
urlpatterns = [
    path("<int:pk>/attachments/<int:part_pk>/", files.attachment_file, name="attachment"),
]
