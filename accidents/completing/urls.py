from django.urls import path

from accidents.completing import coding, views

app_name = "completing"
urlpatterns = [
    path("", views.overview, name="overview"),
    path("undo/<int:pk>/", views.undo, name="undo"),
    path("queue/", coding.next_uncoded, name="next"),
    path("queue/<int:pk>/", coding.code, name="code"),
    path("trees/", coding.tree_evidence, name="trees"),
    path("<slug:slug>/", views.group_list, name="groups"),
    path("<slug:slug>/<slug:key>/", views.group_page, name="group"),
]
