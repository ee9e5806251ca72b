from django.urls import path

from analysis.kinds.safety_study import views

urlpatterns = [
    path("<slug:slug>/recommendations/", views.recommendations, name="recommendations"),
    path("<slug:slug>/recommendations/<int:number>/", views.recommendation, name="recommendation"),
    path("<slug:slug>/recommendations/<int:number>/status/", views.status, name="status"),
]
