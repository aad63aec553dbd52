from django.apps import AppConfig
from django.db.models.signals import post_migrate


class EstimatesConfig(AppConfig):
    name = "estimates"

    def ready(self) -> None:
        import estimates.desk.trials  # noqa: F401  (registers its job)
        from estimates.populations.supplying import join_earlier_releases
        from estimates.recompute import season_has_changed
        from surveys.ledger import season_changed

        season_changed.connect(season_has_changed)
        post_migrate.connect(join_earlier_releases, sender=self)
