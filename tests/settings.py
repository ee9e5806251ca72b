"""The product's settings, with a scratch data folder and without the deliberate slowness."""

import atexit
import os
import shutil
import tempfile

os.environ["NOUPATH_HOME"] = _home = tempfile.mkdtemp(prefix="noupath-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from noupath.settings import *  # noqa: E402, F403
from noupath.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # skips indexing every static file for each test client
JOBS_INLINE = True
FILTER_LISTS_KEPT_S = 0  # so that no count of queries depends on the clock

DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, as in production: a live server's threads cannot share a database in memory.
    DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "PRAGMA synchronous=OFF;"
