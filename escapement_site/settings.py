"""Settings. With an empty environment: SQLite and an in-process worker. See docs/operator.md."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import lazy

from escapement_site import environment
from escapement_site.garbage_collector import collect_rarely
from escapement_site.secret_key import stored_secret_key
from surveys.api.settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401

collect_rarely()

env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
ASSET_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = Path(env.str("ESCAPEMENT_DATA_DIR", "") or Path.home() / ".escapement").expanduser().resolve()

DEBUG = False
DEMO = False
CAMP_LAPTOP: Any = None  # `serve --https` puts its camp.laptop.Laptop here
# Lazy, so that commands which only read a folder leave nothing on the disk.
SECRET_KEY = env.str("SECRET_KEY", "") or lazy(stored_secret_key, str)(DATA_DIR)

INSTALLED_APPS = [
    "escapement_site",
    "escapement_site.accounts",
    "surveys",
    "surveys.api",
    "surveys.entry",
    "surveys.imports",
    "surveys.records",
    "surveys.writing",
    "estimates",
    "estimates.downloads",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "drf_spectacular",
    "rest_framework",
]
# Each registers a background job. Only a process that runs the jobs needs to load them all.
JOB_MODULES = [
    "escapement_site.backups.automatic",
    "surveys.imports.work",
    "estimates.desk.trials",
    "estimates.recompute",
    "estimates.downloads.preparing",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "escapement_site.camp.sessions.SessionMiddleware",
    "escapement_site.request_limits.LimitRequests",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "escapement_site.accounts.single_sign_on.EndStaffPasswordSessions",
    "escapement_site.accounts.security_log.LogDownloads",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "escapement_site.camp.views.LeadToCertificate",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "escapement_site.urls"
WSGI_APPLICATION = "escapement_site.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "escapement_site.context.site",
            ]
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSET_DIR / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

LANGUAGE_CODE = "en-ca"
USE_I18N = False
USE_TZ = True
TIME_ZONE = environment.time_zone("ESCAPEMENT_TIME_ZONE", "America/Vancouver")
FORMAT_MODULE_PATH = "escapement_site.formats"


def sqlite_in(folder: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "escapement.sqlite3",
        "OPTIONS": {
            # Without IMMEDIATE, a transaction that reads and then writes fails at once when another writes.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            # Without fullfsync, a Mac leaves a commit in the drive's cache.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON",
        },
    }


DATABASES = {"default": sqlite_in(DATA_DIR)}
if env.str("DATABASE_URL", ""):
    DATABASES["default"] = environment.parsed("DATABASE_URL", env.db, "postgresql://user:password@host/name")
if not DATABASES["default"].get("ENGINE", "").endswith(("postgresql", "sqlite3")):
    raise ImproperlyConfigured("DATABASE_URL must start with postgresql://")
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

BACKUP_INTERVAL = timedelta(hours=environment.number("ESCAPEMENT_BACKUP_HOURS", 1, 0, 720))
AUTOMATIC_BACKUPS = bool(BACKUP_INTERVAL)

REDIS_URL = environment.address("REDIS_URL", ("redis", "rediss"), "redis://host:6379/0", needs_host=False)
SWEEP_SECONDS = environment.number("ESCAPEMENT_SWEEP_SECONDS", 5, 0.01, 86400)
CLAIM_SECONDS = environment.number("ESCAPEMENT_CLAIM_SECONDS", 60, 0.01, 86400)

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
    "escapement_site.accounts.single_sign_on.SingleSignOnBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
SESSION_COOKIE_AGE = int(timedelta(days=90).total_seconds())  # a field season
# A whole camp shares one address, so one person's mistakes must not lock out the rest.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "registration/locked_out.html"

EMAIL_ENABLED = bool(env.str("EMAIL_URL", ""))
if EMAIL_ENABLED:
    globals().update(environment.parsed("EMAIL_URL", env.email, "smtp+tls://user:password@host:587"))
EMAIL_TIMEOUT = 10

# The public address. An https one means a proxy in front that ends TLS and sets X-Forwarded-*.
SITE_URL = environment.address("ESCAPEMENT_URL", ("http", "https"), "https://escapement.example.org").rstrip(
    "/"
)
_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *filter(None, [_site.hostname])]
DEFAULT_FROM_EMAIL = env.str("ESCAPEMENT_FROM_EMAIL", "") or f"escapement@{_site.hostname or 'localhost'}"
BEHIND_PROXY = _site.scheme == "https"
if BEHIND_PROXY:
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = int(timedelta(days=365).total_seconds())
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    AXES_CLIENT_IP_CALLABLE = "escapement_site.accounts.throttling.forwarded_address"

OIDC_ISSUER = environment.secure_address("ESCAPEMENT_OIDC_ISSUER", "https://login.example.org")
OIDC_CLIENT_ID = env.str("ESCAPEMENT_OIDC_CLIENT_ID", "")
OIDC_CLIENT_SECRET = os.environ.get("ESCAPEMENT_OIDC_CLIENT_SECRET", "")  # `env` would expand a leading $
OIDC_NAME = env.str("ESCAPEMENT_OIDC_NAME", "") or "your work account"
OIDC_SIGN_IN_LASTS = timedelta(hours=environment.number("ESCAPEMENT_OIDC_SIGN_IN_HOURS", 24, 0.1, 2160))
STAFF_PASSWORDS = environment.switch("ESCAPEMENT_STAFF_PASSWORDS", default=True)
if OIDC_ISSUER:
    environment.require(
        "Single sign-on", "ESCAPEMENT_URL", "ESCAPEMENT_OIDC_CLIENT_ID", "ESCAPEMENT_OIDC_CLIENT_SECRET"
    )
if not STAFF_PASSWORDS:
    environment.require("Turning staff passwords off", "ESCAPEMENT_OIDC_ISSUER")

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}
CSRF_FAILURE_VIEW = "escapement_site.views.form_expired"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
