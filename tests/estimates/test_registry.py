"""A method is added through the two registries alone."""

import inspect
import os
import shutil

import pytest

from estimates.analysis.methods import registry
from estimates.analysis.methods.interface import Method
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import Stratum
from estimates.desk.forms import AdoptionForm
from estimates.recompute import recompute
from estimates.reports.build import build_report
from estimates.reports.document import Paragraph
from estimates.reports.methods import registry as report_registry
from estimates.reports.methods.interface import MethodReport, Wording
from estimates.reports.wording import wording
from surveys.format import plan
from surveys.format.findings import FormatError
from surveys.format.write import write_season
from surveys.importing import import_season
from testbed.commands import ROOT, Installation
from tests.seasons import figures_of, small_season, table_rows

ADOPTING = {"adopt": [{"estimator": "thousand", "reason": "It is round"}]}
IMPORTS = {
    "analysis": "from estimates.analysis.methods.interface import Method\n"
    "from estimates.analysis.strata.results import Stratum",
    "reports": "from estimates.reports.document import Paragraph\n"
    "from estimates.reports.methods.interface import MethodReport, Wording",
}


class Thousand(Method):
    key = "thousand"
    figure = ("thousand", "")
    assumes = ("runs_are_round",)

    def estimate(self, analysis):
        return [Stratum(group, self.key, 1000.0, variance=30.0**2) for group in self.groups(analysis)]


class ThousandReport(MethodReport):
    key = "thousand"
    name = "A thousand each"
    wordings = {"runs_are_round": Wording("Runs were taken to come in thousands.")}

    def sentences(self, analysis):
        return ["Each sex was put at a thousand."]

    def blocks(self, analysis):
        return [Paragraph("The working is short.")]


@pytest.fixture
def made_up():
    registry.register(Thousand())
    report_registry.register(ThousandReport())
    yield
    del registry.METHODS["thousand"], report_registry.reporters()["thousand"]
    plan.ESTIMATORS.remove("thousand")


def aged_season(settings):
    sampled = [{"sex": "male", "sample": name} for name in "ABCD"]
    ages = [{"sample": name, "age": "4.2" if name == "A" else "5.2"} for name in "ABCD"]
    return small_season(settings, sampled=sampled, ages=ages)


def test_a_plan_cannot_adopt_a_method_that_is_not_registered():
    with pytest.raises(FormatError, match="'thousand', not one of"):
        small_season(ADOPTING)


def test_it_stands_beside_the_planned_estimate_until_it_is_adopted(made_up):
    figures = figures_of(small_season())
    assert (figures["escapement", "", "", ""], figures["thousand", "", "", ""]) == (500, 2000)
    assert ("thousand", "A thousand each") in list(AdoptionForm().fields["estimator"].choices)


def test_the_escapement_its_ages_and_its_limits_follow_it(made_up):
    figures = figures_of(aged_season(ADOPTING))
    assert figures["escapement", "", "", ""] == 2000
    assert figures["escapement_at_age", "", "male", "4.2"] == 250
    assert figures["escapement_upper", "", "male", ""] == pytest.approx(1000 + 1.96 * 30)
    assert figures["escapement_full_upper", "", "male", ""] == pytest.approx(1000 + 1.96 * 30, abs=6)


def test_the_report_speaks_of_it_and_not_of_petersen(made_up):
    report = build_report(Analysis(aged_season(ADOPTING)))
    summary = " ".join(block.text for block in report.chapters[0].blocks if isinstance(block, Paragraph))
    assert "Each sex was put at a thousand. Runs were taken to come in thousands." in summary
    assert "Petersen" not in summary
    assert ["A thousand each"] in table_rows(report, "estimators")
    assert Paragraph("The working is short.") in list(report.blocks())
    assert report.failures == ()


def test_the_api_gives_its_estimate(made_up, program, cast, signed_in):
    season = import_season(small_season(ADOPTING), program)
    recompute(season.pk)
    answer = signed_in(cast.analyst).get(f"/api/v1/seasons/{season.pk}/result/").json()
    assert answer["headline"]["total"]["estimate"] == 2000
    assert answer["headline"]["methods"] == ["A thousand each"]


def test_every_method_has_its_words():
    assert set(report_registry.reporters()) == set(registry.METHODS)
    for method in registry.all_methods():
        assert all(wording(code).sentence.endswith(".") for code in method.assumes)


def test_every_method_that_the_released_format_names_can_be_adopted():
    assert set(plan.NAMED_ESTIMATORS) <= {method.key for method in registry.adoptable_methods()}


def test_two_new_folders_are_all_that_the_command_needs(made_up, tmp_path):
    code = tmp_path / "code"
    shutil.copytree(ROOT / "estimates", code / "estimates")
    for package, name in (("analysis", "Thousand"), ("reports", "ThousandReport")):
        (folder := code / "estimates" / package / "methods/thousand").mkdir()
        (folder / "__init__.py").touch()
        source = [IMPORTS[package], inspect.getsource(globals()[name]), f"METHODS = [{name}()]"]
        (folder / "method.py").write_text("\n".join(source))
    write_season(small_season(ADOPTING), tmp_path / "season")
    printed = Installation(tmp_path, PYTHONPATH=os.pathsep.join([str(code), str(ROOT)])).run(
        "estimate", "season"
    )
    assert "2,000" in printed
