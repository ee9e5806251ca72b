from django.apps import AppConfig
from django.core import checks
from django.db.backends.signals import connection_created

from noupath.planner import advise_planner
from noupath.privacy import check_text_fields


class NoupathConfig(AppConfig):
    name = "noupath"

    def ready(self) -> None:
        connection_created.connect(advise_planner)
        checks.register(check_text_fields, checks.Tags.models)
