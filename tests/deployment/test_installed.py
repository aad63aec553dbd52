"""The package, installed away from the checkout, serves the demo."""

import re
import subprocess
import sys
import sysconfig

import pytest

from testbed.commands import ROOT, outside_environment
from testbed.processes import Process
from testbed.visitor import Visitor

pytestmark = pytest.mark.install


def built_wheel(folder):
    # By way of the source archive, as a release is built.
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "-o", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [built_wheel, git_url])
def test_the_demo_runs_from_an_installed_package(tmp_path, source):
    venv = tmp_path / "venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    # Borrow the dependencies. A path in a .pth file does not bring the editable checkout along.
    next(venv.glob("lib/*/site-packages")).joinpath("borrowed.pth").write_text(sysconfig.get_path("purelib"))
    environment = outside_environment() | {"ESCAPEMENT_DATA_DIR": str(tmp_path / "data"), "PYTHONPATH": ""}
    install = ["-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    subprocess.run(
        [venv / "bin/python", *install, source(tmp_path)], check=True, env=environment, cwd=tmp_path
    )

    demo = Process([str(venv / "bin/escapement"), "demo", "--port", "0"], tmp_path / "log", environment)
    try:
        demo.wait_until(lambda: "demo is at" in demo.output())
        visitor = Visitor(int(re.search(r"127.0.0.1:(\d+)", demo.output())[1]))
        visitor.get("/login/")
        visitor.post("/demo/sign-in/manager/")
        seasons = visitor.get("/").text
        assert all(total in seasons for total in ("8,012", "452,239", "39,446", "74,098", "24,508"))
        assert "--river" in visitor.get("/static/css/site.css").text
        assert "(721+1)(3,620+1)/(154+1)" in visitor.get("/seasons/1/report/escapement/").text
    finally:
        demo.kill()
