from django.apps import AppConfig


class EstimatesConfig(AppConfig):
    name = "estimates"

    def ready(self) -> None:
        import estimates.desk.trials  # noqa: F401  (registers its job)
        from estimates.recompute import season_has_changed
        from surveys.ledger import season_changed

        season_changed.connect(season_has_changed)
