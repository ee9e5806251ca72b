from django.urls import path

from reports.casework import views

app_name = "case-papers"
urlpatterns = [
    path("<int:pk>/case/situation/", views.issue, name="issue"),
    path(
        "<int:pk>/case/situation/<int:number>-<slug:language>.pdf",
        views.situation_pdf,
        name="situation",
    ),
    path("<int:pk>/case/missing.pdf", views.missing_pdf, name="missing"),
]
