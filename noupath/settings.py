"""Settings. What differs between installations comes from the environment."""

import django_stubs_ext

from noupath import configuration
from noupath.paths import PACKAGE, data_home

django_stubs_ext.monkeypatch()

NOUPATH_HOME = data_home()
SECRET_KEY = configuration.open_home(NOUPATH_HOME)
DEBUG = configuration.switch("NOUPATH_DEBUG")
ALLOWED_HOSTS = [*configuration.words("NOUPATH_HOSTS"), "127.0.0.1", "localhost", "[::1]"]

# Behind a proxy that speaks TLS. The server then believes the proxy's X-Forwarded headers.
BEHIND_TLS = configuration.switch("NOUPATH_HTTPS")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_TLS
LANGUAGE_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_TLS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_TLS else 0
CSRF_FAILURE_VIEW = "noupath.errors.csrf_failure"

REQUESTS_PER_MINUTE = configuration.positive_number("NOUPATH_REQUESTS_PER_MINUTE", 3000)
SIGN_INS_PER_MINUTE = 120
# The first matching prefix holds. Each is above its form's own limit, which has a better message.
UPLOAD_LIMITS_MB = {
    "/accidents/import/": 128,
    "/analysis/": 600,
    "/api/v1/data-files/": 600,
    "/": 64,
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 2**20  # any body that is not an upload
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # a form that lists hundreds of victims

INSTALLED_APPS = [
    "noupath",
    "noupath.accounts",
    "noupath.jobs",
    "noupath.saving",
    "noupath.letterhead",
    "accidents",
    "accidents.casework",
    "accidents.casework.alerts",
    "accidents.completing",
    "accidents.duplicates",
    "accidents.festivals",
    "accidents.importing",
    "accidents.places",
    "accidents.privacy",
    "analysis",
    "analysis.exposure",
    "reports",
    "reports.office",
    "reports.publishing",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "django_tasks",
    "django_tasks_db",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "noupath.health.answer_health_checks",
    "django.middleware.security.SecurityMiddleware",
    "noupath.security.headers.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "noupath.digits.localise_digits",
    "noupath.security.limits.limit_size",
    "noupath.uploads.discard_files_without_room",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "noupath.accounts.two_step.require_second_step",
    "noupath.security.limits.limit_rate",
    "noupath.saving.middleware.hold_turned_away_forms",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "accidents.privacy.access_log.log_access",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "noupath.urls"
WSGI_APPLICATION = "noupath.wsgi.application"
FORM_RENDERER = "noupath.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

DATABASES = {"default": configuration.database(NOUPATH_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_DATE_INDEX = False  # history is read by accident, never by date

if DATABASES["default"]["ENGINE"] == configuration.POSTGRESQL:
    _shared_cache = {"BACKEND": "django.core.cache.backends.db.DatabaseCache", "LOCATION": "cache"}
else:
    SESSION_ENGINE = "noupath.accounts.sessions"
    AXES_HANDLER = "noupath.accounts.attempts.Handler"
    _shared_cache = {
        "BACKEND": "noupath.cache.FileCache",
        "LOCATION": str(NOUPATH_HOME / "cache"),
    }
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    # Seen by every process, and writable while a job holds SQLite's write lock.
    "shared": _shared_cache | {"OPTIONS": {"MAX_ENTRIES": 10_000}},
}

# Reading the reference lists is a fifth of the list page's work, and they seldom change.
FILTER_LISTS_KEPT_S = 10

globals().update(_mail := configuration.mail_server())
SENDS_MAIL = bool(_mail)
EMAIL_TIMEOUT = 20

DAILY_BACKUP = not configuration.switch("NOUPATH_NO_DAILY_BACKUP")
BACKUP_FOLDER = configuration.text("NOUPATH_BACKUP_FOLDER")
BACKUPS_KEPT = configuration.positive_number("NOUPATH_BACKUPS_KEPT", 7)
BACKUP_RECIPIENTS = configuration.words("NOUPATH_BACKUP_RECIPIENTS")

JOBS_INLINE = False  # tests run a job's function at once, in their own process
# What the apps have the worker do, and every how many seconds.
WORKER_CHORES = {
    "accidents.casework.alerts.sending.send_due": 5,
    "accidents.casework.alerts.services.note_deadlines": 600,
}
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": ["default", "models"]}}

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "noupath.accounts.backends.Backend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "/today/"
LOGOUT_REDIRECT_URL = LOGIN_URL
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
# A whole river port may share one address, so an address alone is never locked out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False  # the page promises 15 minutes
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_VERBOSE = False
AXES_ENABLE_ADMIN = False  # the list of users has an action that unlocks
OTP_TOTP_ISSUER = "Noupath"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "noupath.api.authentication.TokenAuthentication",  # first, so that a stranger gets 401
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["noupath.api.permissions.Nobody"],
    "DEFAULT_PARSER_CLASSES": ["noupath.api.strict.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_PAGINATION_CLASS": "noupath.api.paging.Paging",
    "DEFAULT_SCHEMA_CLASS": "noupath.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "noupath.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Noupath",
    "DESCRIPTION": "The accident register of Bangladesh's inland waterways.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,  # a change needs its version
    "POSTPROCESSING_HOOKS": [],  # choices stay beside their field, so their names cannot clash
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("bn", "বাংলা")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
FORMAT_MODULE_PATH = "noupath.formats"
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "Asia/Dhaka"
USE_TZ = True

STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True  # served from the packages, so there is no collectstatic step
MEDIA_ROOT = NOUPATH_HOME / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
STORAGES = {
    "default": configuration.file_store(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "noupath.security.logs.DiscreetFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "axes": {"level": "ERROR"},  # it would log what was typed as a user name
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
