from django.urls import path

from analysis.kinds.ais_traffic.views import predict

urlpatterns = [
    path("runs/<int:number>/collisions/", predict, {"kind": "collision-frequency"}, "collisions"),
    path("runs/<int:number>/sinkings/", predict, {"kind": "ship-sinking"}, "sinkings"),
]
