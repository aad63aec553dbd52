from django.http import HttpResponse
from django.utils.http import content_disposition_header

CSV = "text/csv; charset=utf-8"


def attachment(content: bytes | str, media_type: str, filename: str) -> HttpResponse:
    return HttpResponse(
        content, media_type, headers={"Content-Disposition": content_disposition_header(True, filename)}
    )
