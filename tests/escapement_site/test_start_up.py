import subprocess
import sys

from testbed.commands import ROOT

SCRIPT = """
import sys, django
django.setup()
import estimates.management.commands.estimate
print(sorted({"estimates.reports.build", "jinja2", "scipy.ndimage"} & set(sys.modules)))
from escapement_site.background import all_jobs
print(sorted(all_jobs()))
"""


def test_a_command_loads_the_background_jobs_only_when_it_asks_for_them(tmp_path, monkeypatch):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "escapement_site.settings")
    monkeypatch.setenv("ESCAPEMENT_DATA_DIR", str(tmp_path))
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=ROOT, text=True)
    assert printed.splitlines() == ["[]", "['backup', 'download', 'import', 'recompute', 'trial']"]
