from django.urls import path

from analysis.api import models, runs
from analysis.api.statistics import statistics

app_name = "analysis-api"
urlpatterns = [
    path("statistics/", statistics, name="statistics"),
    path("kinds/", models.kind_list, name="kinds"),
    path("kinds/<slug:key>/", models.kind_detail, name="kind"),
    path("models/", models.model_list, name="models"),
    path("models/<slug:key>/", models.model_detail, name="model"),
    path("models/<slug:key>/versions/", models.version_list, name="versions"),
    path("models/<slug:key>/versions/<int:number>/", models.version_detail, name="version"),
    path("models/<slug:key>/runs/", runs.run_list, name="runs"),
    path("runs/<int:number>/", runs.run_detail, name="run"),
    path("runs/<int:number>/repeat/", runs.repeat, name="repeat"),
    path("run-jobs/<int:number>/", runs.job_detail, name="job"),
    path("run-jobs/<int:number>/stop/", runs.stop, name="stop"),
    path("data-files/", models.upload_data_file, name="data-files"),
]
