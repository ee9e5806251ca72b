from argparse import ArgumentParser
from typing import Any

from axes.utils import reset as forget_failures
from django.core.management.base import CommandError

from noupath.accounts import two_step
from noupath.accounts.models import User
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Let a user sign in again, when no administrator can do it for them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--lost-phone", action="store_true", help="turn off two-step sign-in")

    def handle(self, *args: Any, username: str, lost_phone: bool, **options: Any) -> None:
        if not (user := User.objects.filter(username=username).first()):
            raise CommandError(f"There is no user called “{username}”.")
        forget_failures(username=username)
        if lost_phone:
            two_step.turn_off(user)
        self.stdout.write(f"{username} can try to sign in again.")
