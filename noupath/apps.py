from django.apps import AppConfig
from django.db.backends.signals import connection_created

from noupath.planner import advise_planner


class NoupathConfig(AppConfig):
    name = "noupath"

    def ready(self) -> None:
        connection_created.connect(advise_planner)
