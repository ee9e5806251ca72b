from django.urls import URLPattern

app_name = "analysis-api"
urlpatterns: list[URLPattern] = []
