from django.conf import settings
from django.http import HttpRequest

from escapement_site import __version__


def site(request: HttpRequest) -> dict[str, object]:
    return {
        "demo": settings.DEMO,
        "camp": bool(settings.CAMP_LAPTOP),
        "version": __version__,
        "single_sign_on": settings.OIDC_NAME if settings.OIDC_ISSUER else "",
    }
