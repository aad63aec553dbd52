from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "escapement_site"

    def ready(self) -> None:
        import escapement_site.accounts.security_log  # noqa: F401  (hears of sign-ins)
