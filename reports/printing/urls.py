from django.urls import path

from reports.printing import views

app_name = "printing"
urlpatterns = [
    path("form.pdf", views.blank_form, name="blank"),
    path("<int:pk>/form.pdf", views.filled_form, name="filled"),
]
