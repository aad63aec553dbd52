"""The demo keeps to a folder of its own and ignores any real database, broker or key."""

from django.utils.functional import lazy

from escapement_site import settings as real
from escapement_site.secret_key import stored_secret_key
from escapement_site.settings import *  # noqa: F403

DEMO = True
DATA_DIR = real.DATA_DIR / "demo"
DATABASES = {"default": real.sqlite_in(DATA_DIR)}
SECRET_KEY = lazy(stored_secret_key, str)(DATA_DIR)
REDIS_URL = SITE_URL = ""
ROOT_URLCONF = "escapement_site.demo.urls"
ALLOWED_HOSTS = ["localhost", "127.0.0.1"]
AUTOMATIC_BACKUPS = BEHIND_PROXY = EMAIL_ENABLED = False
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = False
# Cookies ignore ports, so a real server on this computer would otherwise be signed out.
SESSION_COOKIE_NAME = "demo_sessionid"
