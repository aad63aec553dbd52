"""Upload, show and remove an author's maps and photographs."""

from pathlib import PurePosixPath

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.manuscript.finishing import editing_text
from surveys.access import season_view
from surveys.format.findings import FormatError
from surveys.format.writing import LARGEST_PICTURE_MB, fitted_picture
from surveys.ledger import SeasonLocked
from surveys.models import Season
from surveys.writing.models import Picture
from surveys.writing.storing import add_picture, picture_suffix, remove_picture


@season_view(Ability.ANALYSE)
@require_POST
def upload(request: UserRequest, season: Season) -> HttpResponse:
    file = request.FILES.get("picture")
    if file is None:
        return JsonResponse({"error": "Choose a PNG or JPEG picture."}, status=400)
    content = file.read(LARGEST_PICTURE_MB * 2**20 + 1)
    name = PurePosixPath(file.name or "").stem + picture_suffix(content)
    try:
        content = fitted_picture(content, name)
        with editing_text(season, request.user) as edit:
            return JsonResponse({"name": add_picture(edit, name, content)})
    except (FormatError, SeasonLocked) as error:
        return JsonResponse({"error": str(error)}, status=400)


@season_view(Ability.READ)
@cache_control(private=True, max_age=600)
def picture(request: UserRequest, season: Season, picture_id: int) -> HttpResponse:
    content = bytes(get_object_or_404(Picture.objects.filter(season=season), pk=picture_id).content)
    return HttpResponse(content, content_type="image/png" if content.startswith(b"\x89PNG") else "image/jpeg")


@season_view(Ability.ANALYSE)
@require_POST
def remove(request: UserRequest, season: Season, picture_id: int) -> HttpResponse:
    try:
        with editing_text(season, request.user) as edit:
            remove_picture(
                edit, get_object_or_404(Picture.objects.filter(season=season).defer("content"), pk=picture_id)
            )
    except (FormatError, SeasonLocked) as error:
        return JsonResponse({"error": str(error)}, status=400)
    return JsonResponse({})
