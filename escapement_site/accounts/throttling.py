from django.http import HttpRequest


def forwarded_address(request: HttpRequest) -> str:
    """Our proxy writes the last entry of X-Forwarded-For; a client can write any before it."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    return forwarded or str(request.META["REMOTE_ADDR"])
