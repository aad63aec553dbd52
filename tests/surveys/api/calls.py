from rest_framework.test import APIClient

from surveys.api.models import issue_token


class Caller(APIClient):
    """A script with a token. Paths are below the season's address, and bodies are JSON."""

    def __init__(self, user, season, may_write=True):
        super().__init__(enforce_csrf_checks=True)
        self.default_format, self.below = "json", f"/api/v1/seasons/{season.pk}/"
        self.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user, 'test', may_write)}")

    def generic(self, method, path, *arguments, **options):
        return super().generic(
            method, path if path.startswith("/") else self.below + path, *arguments, **options
        )
