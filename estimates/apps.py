from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class EstimatesConfig(AppConfig):
    name = "estimates"

    def ready(self) -> None:
        from estimates.populations.supplying import join_earlier_releases
        from surveys.ledger import season_changed

        season_changed.connect(_start_recomputing)
        post_migrate.connect(join_earlier_releases, sender=self)


def _start_recomputing(season: Any, **signal: Any) -> None:
    from estimates.recompute import job  # it loads the whole report, which most commands never need

    job.trigger(season.pk)
