from django.urls import path

from analysis.api.statistics import statistics

app_name = "analysis-api"
urlpatterns = [
    path("statistics/", statistics, name="statistics"),
]
