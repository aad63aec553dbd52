from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse_lazy

from escapement_site.accounts.first_run import needs_first_administrator
from escapement_site.accounts.forms import ForgottenPasswordForm, OwnPasswordForm, SignInForm
from escapement_site.accounts.models import PASSWORD_BACKEND, Action, Role
from escapement_site.accounts.password_links import link_tokens
from escapement_site.accounts.security_log import log_request


class SignIn(views.LoginView):
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            roles=Role.choices,
            unowned=needs_first_administrator(),
            staff_passwords=settings.STAFF_PASSWORDS,
            **kwargs,
        )


class ChoosePassword(views.PasswordResetConfirmView):
    """Whoever may choose the password could sign in with it, so they are spared that step."""

    token_generator = link_tokens
    post_reset_login = True
    post_reset_login_backend = PASSWORD_BACKEND
    success_url = reverse_lazy("home")

    def form_valid(self, form: Any) -> HttpResponse:
        if not form.user.may_use_password:
            raise PermissionDenied(f"Only crews use a password here. Sign in with {settings.OIDC_NAME}.")
        response = super().form_valid(form)
        log_request(self.request, Action.PASSWORD_SET, "by a link")
        messages.success(
            self.request, f"Your password is set, and you are signed in as {form.user.username}."
        )
        return response


class ChangePassword(views.PasswordChangeView):
    form_class = OwnPasswordForm

    def form_valid(self, form: Any) -> HttpResponse:
        log_request(self.request, Action.PASSWORD_SET)
        return super().form_valid(form)


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponseBase:
    # Without ESCAPEMENT_URL the link would be built from a Host header that nobody checked.
    if settings.EMAIL_ENABLED and settings.SITE_URL:
        view = views.PasswordResetView.as_view(form_class=ForgottenPasswordForm, token_generator=link_tokens)
        return view(request)
    return render(request, "registration/password_reset_by_administrator.html")
