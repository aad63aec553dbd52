import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site.commands import PlainCommand
from estimates.standalone.options import labels
from estimates.standalone.stratified_file import read_stratified
from estimates.standalone.stratified_result import Study, stratified_result, stratified_text


class Command(PlainCommand):
    help = "Print the Petersen, Schaefer and Darroch estimates of a table of releases by recoveries."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "table",
            type=Path,
            metavar="TABLE",
            help="a CSV in SPAS's layout, or JSON with released, recovered, examined and optional row_groups",
        )
        parser.add_argument("--format", choices=["text", "json"], default="text")
        for option, meaning in (
            ("--pool-rows", "sum the release strata that have the same label"),
            ("--pool-columns", "sum the recovery strata that have the same label"),
            ("--row-groups", "keep the rows, but give those with the same label one marking rate"),
        ):
            parser.add_argument(option, type=labels, metavar="1,1,2", help=meaning)

    def handle(self, *args: Any, **options: Any) -> None:
        table, file_groups = read_stratified(options["table"])
        rows = _one_each(options["pool_rows"], len(table.released), "--pool-rows", "rows")
        columns = _one_each(options["pool_columns"], len(table.examined), "--pool-columns", "columns")
        # The file's groups name its own rows, which pooling replaces.
        groups = options["row_groups"] or ([] if options["pool_rows"] else file_groups)
        study = Study(table, rows, columns, _one_each(groups, len(set(rows)), "row groups", "rows"))
        result = stratified_result(study)
        as_json = options["format"] == "json"
        self.stdout.write(json.dumps(result, indent=2) if as_json else stratified_text(study, result))


def _one_each(given: list[str] | None, count: int, name: str, strata: str) -> list[str]:
    if given and len(given) != count:
        raise CommandError(f"{name}: give one label for each of the {count} {strata}, not {len(given)}")
    return given or [str(number) for number in range(count)]
