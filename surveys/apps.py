from django.apps import AppConfig
from django.db.models.signals import post_migrate


class SurveysConfig(AppConfig):
    name = "surveys"

    def ready(self) -> None:
        from surveys.added_columns import after_migrating
        from surveys.ledger import season_changed
        from surveys.populations.filing import season_has_changed

        season_changed.connect(season_has_changed)
        post_migrate.connect(after_migrating, sender=self)
