from django.apps import AppConfig


class DownloadsConfig(AppConfig):
    name = "estimates.downloads"

    def ready(self) -> None:
        import estimates.downloads.preparing  # noqa: F401  (registers its job)
