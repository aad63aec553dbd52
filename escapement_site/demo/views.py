from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from escapement_site.accounts.models import Role, User


@login_not_required
@require_POST
def sign_in_as(request: HttpRequest, role: str) -> HttpResponse:
    if not settings.DEMO or role not in Role.values:
        raise Http404
    login(request, get_object_or_404(User, username=role), "django.contrib.auth.backends.ModelBackend")
    return redirect("home")
