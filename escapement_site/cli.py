"""The `escapement` command: Django's management commands, with a short list of our own in front."""

import io
import os
import sys

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from escapement_site import __version__
from escapement_site.garbage_collector import stop_searching_what_is_loaded

USAGE = """\
Usage: escapement COMMAND [OPTIONS]

Run the application
  demo              serve the example seasons on this computer
  serve             serve a real program
  worker            recompute results, when REDIS_URL is set
  scheduler         send the periodic sweep, for workers started with --no-sweep
  invite            print a sign-in link for an account

Work on files, with no database
  estimate          print a season's escapement
  report            write a season's report as XLSX, DOCX or PDF
  calibrate         a peak factor, from seasons with both walks and a precise estimate
  stratified        Schaefer and Darroch estimates for a bare table
  open-population   an open-population estimate from capture histories

Move data
  import            add a season from a folder, zip or workbook
  import-years      add earlier years from a NuSEDS extract, or a sheet by stream and species
  export            write a season to a folder or zip
  backup            write everything to one file
  restore           read that file back

`escapement COMMAND --help` explains each. `escapement help` lists Django's own commands too."""


def main() -> None:
    command, *arguments = sys.argv[1:] or ["--help"]
    if command in ("-h", "--help", "--version"):
        print(__version__ if command == "--version" else USAGE)
        return
    if command == "demo":
        os.environ["DJANGO_SETTINGS_MODULE"] = "escapement_site.demo.settings"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")
    # Our matrices are tiny: more threads only compete with the other workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    try:
        django.setup()
        stop_searching_what_is_loaded()
        execute_from_command_line(["escapement", command.replace("-", "_"), *arguments])
    except ImproperlyConfigured as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    stop_searching_what_is_loaded()  # the process is ending, and a last collection would only delay it
