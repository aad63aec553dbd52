import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from escapement_site.background import start_in_process_worker
from escapement_site.garbage_collector import stop_searching_what_is_loaded

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")
application = get_wsgi_application()
import_module(settings.ROOT_URLCONF)  # now, so that the first visitor does not wait for it
stop_searching_what_is_loaded()
if not settings.REDIS_URL:
    start_in_process_worker()
