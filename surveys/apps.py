from django.apps import AppConfig


class SurveysConfig(AppConfig):
    name = "surveys"

    def ready(self) -> None:
        from surveys.ledger import season_changed
        from surveys.populations.filing import season_has_changed

        season_changed.connect(season_has_changed)
