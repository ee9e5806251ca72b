"""The entry point behind `noupath`, `./run` and `manage.py`."""

import io
import os
import signal
import sqlite3
import sys
from importlib import import_module

from noupath.paths import data_home
from noupath.processes import collect_garbage_less_often

# Django's own commands that an administrator may well run first.
NEED_SETTING_UP = {"changepassword", "createsuperuser", "runserver"}
# Loading the settings makes the data folder, which these must not do.
NEED_A_DATA_FOLDER = {"backup", "health"}
# Commands that can often answer in less time than Django takes to load, so it is imported late.
MAY_NEED_NO_DJANGO = {"fault_tree": "analysis.management.tree_solving"}


def main() -> None:
    collect_garbage_less_often()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "noupath.settings")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # Bangla on Windows
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # so that partial files are removed
    try:
        _run(sys.argv[1:] or ["start"])
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except Exception as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(_sentence(error))


def _run(arguments: list[str]) -> None:
    if arguments[0].startswith(("--port", "--host", "--processes", "--no-")):
        arguments = ["start", *arguments]
    if (
        arguments[0] in NEED_A_DATA_FOLDER
        and "--help" not in arguments
        and not data_home().is_dir()
    ):
        sys.exit(f"There is no data folder at {data_home()}: check NOUPATH_HOME.")
    module = MAY_NEED_NO_DJANGO.get(arguments[0])
    if module and import_module(module).run_without_django(arguments[1:]):
        return
    import django
    from django.core.management import ManagementUtility

    django.setup()  # here, since Django would put off a fault in the settings until later
    if arguments[0] in NEED_SETTING_UP:
        from noupath.installation import set_up

        set_up()
    ManagementUtility([sys.argv[0], *arguments]).execute()


def _sentence(error: Exception) -> str:
    from django.core.exceptions import ImproperlyConfigured
    from django.db import Error as DatabaseError

    from noupath.failures import is_damage, is_disk_full, outage, refusal

    cause = str(error).strip().partition("\n")[0].rstrip(".")
    if isinstance(error, ImproperlyConfigured):
        return f"{cause}."
    is_of_the_files = isinstance(error, sqlite3.Error) or isinstance(error.__cause__, sqlite3.Error)
    if is_of_the_files and is_disk_full(error):
        return f"The disk of {data_home()} is full: free some space."
    if is_of_the_files and not is_damage(error) and ("open" in cause or "readonly" in cause):
        return f"Cannot write to the data folder {data_home()}: check its owner and its disk."
    if is_damage(error) or isinstance(error, ImportError):
        return outage(error) or f"Noupath is not fully installed: {cause}."
    if isinstance(error, DatabaseError):
        return f"The database cannot be used: {cause}."
    if isinstance(error, OSError) and error.filename:
        return f"Cannot use {error.filename}: {error.strerror}."
    if isinstance(error, OSError):
        return f"The system refused: {error.strerror or cause}."
    unexpected = f"Unexpected {type(error).__name__}: {cause} (add --traceback to see where)."
    return refusal(error) or unexpected
