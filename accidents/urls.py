from django.urls import path

from accidents.views import accidents, doubts, vessels

app_name = "accidents"
urlpatterns = [
    path("accidents/", accidents.accident_list, name="list"),
    path("accidents/<int:pk>/", accidents.accident_page, name="detail"),
    path("accidents/<int:pk>/history/", accidents.history_page, name="history"),
    path("accidents/<int:pk>/history/<int:version>/", accidents.version_page, name="version"),
    path("accidents/to-check/", doubts.doubt_list, name="doubts"),
    path("accidents/to-check/<int:pk>/", doubts.mark_checked, name="checked"),
    path("vessels/", vessels.vessel_list, name="vessels"),
    path("vessels/<int:pk>/", vessels.vessel_page, name="vessel"),
]
