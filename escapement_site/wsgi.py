import gc
import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from escapement_site.background import start_in_process_worker

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")
application = get_wsgi_application()
import_module(settings.ROOT_URLCONF)  # now, so that the first visitor does not wait for it
gc.freeze()  # the collector need not search the libraries again during a request
if not settings.REDIS_URL:
    start_in_process_worker()
