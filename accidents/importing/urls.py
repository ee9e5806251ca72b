from django.urls import path

from accidents.importing.pages import downloads, views

app_name = "importing"
urlpatterns = [
    path("", views.start, name="start"),
    path("template.xlsx", downloads.template, name="template"),
    path("<int:pk>/", views.import_page, name="import"),
    path("<int:pk>/columns/", views.columns, name="columns"),
    path("<int:pk>/values/", views.values, name="values"),
    path("<int:pk>/give-up/", views.give_up, name="give-up"),
    path("<int:pk>/source/", views.standing, name="standing"),
    path("<int:pk>/undo/", views.undo, name="undo"),
    path("<int:pk>/problems/", downloads.marked_copy, name="problems"),
    path("<int:pk>/mapping.json", downloads.mapping, name="mapping"),
    path("rows/<int:accident_pk>/", views.original_rows, name="rows"),
]
