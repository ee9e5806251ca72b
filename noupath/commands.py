"""What every management command shares."""

import json
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from noupath.failures import refusal
from noupath.installation import set_up


class NoupathCommand(BaseCommand):
    """Sets the database up first, and ends a refusal with a sentence instead of a traceback."""

    # The system checks import every view; CI runs them, so each command need not.
    requires_system_checks = ()
    needs_database = True

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            if self.needs_database:
                set_up()
            return super().execute(*args, **options)
        except Exception as error:
            if sentence := refusal(error):
                raise CommandError(sentence) from error
            raise

    def print_json(self, value: object) -> None:
        self.stdout.write(json.dumps(value, ensure_ascii=False, indent=2, allow_nan=False))
