from django.urls import path

from analysis.kinds.bayesian_network.views import evidence, nodes

urlpatterns = [
    path("<slug:slug>/nodes/", nodes.nodes, name="nodes"),
    path("<slug:slug>/node/", nodes.node, name="node"),
    path("<slug:slug>/evidence/", evidence.evidence, name="evidence"),
]
