from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "escapement_site"

    def ready(self) -> None:
        import escapement_site.accounts.security_log  # hears of sign-ins
        import escapement_site.backups.automatic  # noqa: F401  (registers its job)
