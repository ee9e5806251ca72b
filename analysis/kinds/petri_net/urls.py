from django.urls import path

from analysis.kinds.petri_net import views

urlpatterns = [path("<slug:slug>/game/", views.game, name="game")]
