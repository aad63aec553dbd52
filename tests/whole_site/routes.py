"""Every route of the site, and a season with something behind each of them."""

import re
from types import SimpleNamespace

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import get_resolver

from escapement_site.accounts.models import Membership, User
from estimates.desk.trials import run_trial
from estimates.downloads.models import Download
from estimates.downloads.preparing import job as download_job
from estimates.models import PlanTrial, computation_of
from estimates.recompute import recompute
from estimates.signoff import take_step
from surveys.api.models import Token, issue_token
from surveys.entry.models import Receipt
from surveys.imports.models import ImportedFile
from surveys.imports.work import receive
from surveys.ledger import editing
from surveys.models import RECORD_MODELS, ImportBatch, Stream
from surveys.writing.models import Comment, Picture
from surveys.writing.storing import add_picture, save_text
from testbed.processes import wait_for
from tests.seasons import day
from tests.surveys.entry.entries import new, post
from tests.surveys.writing.pictures import picture

ONE_OF_EACH = {
    "visits": {"activity": "recovery"},
    "sets": {"set": "1"},
    "tagging": {"sex": "male"},
    "recoveries": {"sex": "male", "mark": "tag", "tag": "999"},
    "resurveys": {"sex": "male", "examined": 5, "tags_found": 0},
    "ages": {"sample": "S{n}", "age": "4.2"},
    "cwt_decodes": {"head": "H{n}", "result": "no_pin"},
    "cwt_releases": {"code": "00000{n}", "brood_year": 2022, "stock": "Test"},
    "fecundity": {"sample": "F{n}"},
    "removals": {"purpose": "broodstock", "count": 3},
    "index_counts": {"species": "sockeye", "start": "08:00", "minutes": 15, "count": 3},
    "walks": {"live": 12, "dead": 0},
    "passage": {"upstream": 40},
    "origins": {"sample": "S{n}", "method": "otolith", "result": "no_mark"},
    "origin_groups": {"group": "G{n}", "method": "otolith", "marked_share": 0.9},
    "history": {"year": 2020, "total": 400},
    "history_ages": {"year": 2020, "age": "4", "spawners": 400},
    "history_daily": {"count": 400},
}


def all_routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            yield from all_routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern)


def short(route):
    """ "seasons/<int:season_id>/day/" is "seasons/*/day/"."""
    return re.sub("<[^>]+>", "*", route)


def furnish(season, cast, client, n=0):
    """Add one more of everything that a page can list. Returns a function from a route to its address."""
    with editing(season, cast.crew) as edit:
        records = {
            name: edit.add(
                RECORD_MODELS[name],
                {"date": day(15), "reach": "1"}
                | {k: v.format(n=n) if isinstance(v, str) else v for k, v in values.items()},
            )
            for name, values in ONE_OF_EACH.items()
        }
        name = add_picture(edit, "map.png", picture(size=(60 + n, 40)))
        save_text(edit, f"# Study area\n\nWe saw {{{{escapement}}}}.\n\n![Map]({name})", based_on=n)
    client.force_login(cast.analyst, "django.contrib.auth.backends.ModelBackend")
    post(client, season, new(reach="nowhere"))
    # Where a worker is running too, it may hold the claim.
    wait_for(lambda: recompute(season.pk) or computation_of(season).is_current, "current results")
    if season.status == "in_season":
        take_step(season, cast.analyst, "submit")
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)
    take_step(season, cast.manager, "reopen", "To go on")
    client.get(f"/seasons/{season.pk}/downloads/report.xlsx")
    download_job.run(Download.objects.latest("pk").pk)
    trial = PlanTrial.objects.create(season=season, user=cast.analyst, plan_settings={}, replaces={})
    run_trial(trial.pk)
    batch = ImportBatch.objects.create(season=season, name="sheet.csv", user=cast.analyst)
    issue_token(cast.analyst, f"Script {n}")
    member = Membership.objects.create(
        user=User.objects.create_user(f"extra{n}"), program=season.program, role="crew"
    )
    sheet = b"date,reach,sex\n2026-09-20,1,F\n2026-09-22,1,M\n"
    ids = SimpleNamespace(
        season_id=season.pk,
        season_uuid=season.uuid,
        program_id=season.program_id,
        stream_id=Stream.objects.create(program=season.program, name=f"Creek {n}").pk,
        population_id=records["history"].population_id,
        name="years.xlsx",
        member_id=member.pk,
        user_id=member.user_id,
        trial_id=trial.pk,
        download_id=Download.objects.latest("pk").pk,
        receipt_id=Receipt.objects.latest("pk").pk,
        upload_id=receive(SimpleUploadedFile("a.csv", sheet), season=season, user=cast.analyst).pk,
        batch_id=ImportedFile.objects.create(batch=batch, digest="", records=0).pk,
        token_id=Token.objects.latest("pk").pk,
        picture_id=Picture.objects.latest("pk").pk,
        comment_id=Comment.objects.create(season=season, user=cast.analyst, text="Why?").pk,
        version=1,
        year=season.year,
        extension="xlsx",
        file="recoveries",
        token="wrong",
        uidb64="wrong",
    )

    chart = computation_of(season).result.report.charts()[0].key
    keys = {"charts/": chart, "pictures/": "timing", "planner/": "sizes", "for-lab/": "scales"}

    def address(route):
        file = next((name for name in records if f"/records/{name}/" in route), "recoveries")
        key = next((key for part, key in keys.items() if part in route), "escapement")
        values = vars(ids) | {"id": records[file].uuid, "uuid": records[file].uuid, "key": key}
        values |= {"extension": "pdf"} if "manuscript." in route else {}
        return "/" + re.sub(r"<(?:\w+:)?(\w+)>", lambda name: str(values[name[1]]), route)

    return address
