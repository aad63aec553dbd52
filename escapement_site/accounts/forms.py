from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import (
    AuthenticationForm,
    PasswordChangeForm,
    PasswordResetForm,
    UserCreationForm,
)
from django.contrib.auth.password_validation import validate_password
from django.http import QueryDict

from escapement_site.accounts.models import Program, Role, User, passwords_are_for_everyone
from escapement_site.accounts.security_log import log_refused_password

ROLE_HELP = (
    "Crew enter and correct field records. Analysts also set up seasons, edit the plan and add lab results. "
    "Managers read, approve and download. Administrators do all of that, and add people."
)
PASSWORD_HELP = "At least 8 characters, and not a common password."

if TYPE_CHECKING:
    _UserCreationForm = UserCreationForm[User]
else:
    _UserCreationForm = UserCreationForm


class FirstAdministratorForm(_UserCreationForm):
    program = forms.CharField(
        label="Program name", max_length=200, help_text="The streams and seasons that one team works on."
    )
    field_order = ["program", "name", "username", "email"]

    class Meta:
        model = User
        fields = ["name", "username", "email"]
        labels = {"name": "Your name"}
        help_texts = {"username": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""
        self.fields["username"].widget.attrs.pop("autofocus", None)


class SignInForm(AuthenticationForm):
    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if not user.may_use_password:
            assert self.request
            log_refused_password(self.request, user.username)
            raise forms.ValidationError(f"Only crews use a password here. Sign in with {settings.OIDC_NAME}.")


class ForgottenPasswordForm(PasswordResetForm):
    def get_users(self, email: str) -> Iterator[Any]:
        """Leave out those who may use no password. A link would let in whoever now has their address."""
        people: Any = super().get_users(email)
        return (person for person in people if person.may_use_password)


class OwnPasswordForm(PasswordChangeForm):
    keep_tokens = forms.BooleanField(
        label="Keep my API tokens working",
        required=False,
        help_text="Leave this off if someone else may have known your password.",
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(user, *args, **kwargs)
        self.person = user
        if not user.api_tokens.filter(revoked_at=None).exists():
            del self.fields["keep_tokens"]

    def save(self, commit: bool = True) -> Any:
        self.person.keeps_tokens = self.cleaned_data.get("keep_tokens", False)
        return super().save(commit)


class NewPersonForm(forms.Form):
    name = forms.CharField(max_length=200)
    username = forms.CharField(max_length=150, validators=[User.username_validator])
    email = forms.EmailField(required=False, max_length=254)
    role = forms.ChoiceField(choices=Role.choices, help_text=ROLE_HELP)
    password = forms.CharField(
        required=False,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="Leave it empty to get a sign-in link for them instead.",
    )

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=username).exists():
            raise forms.ValidationError(
                "That username is taken. If it is theirs, add their existing account."
            )
        return username

    def clean(self) -> None:
        is_staff = self.cleaned_data.get("role") != Role.CREW
        if self.cleaned_data.get("password") and is_staff and not passwords_are_for_everyone():
            self.add_error("password", "Only crews use a password here. Leave this empty to get a link.")

    def create_user(self) -> User:
        values = self.cleaned_data
        return User.objects.create_user(
            values["username"], values["email"], values["password"] or None, name=values["name"]
        )


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices)


class ExistingPersonForm(RoleForm):
    username = forms.CharField(label="Their username", max_length=150)
    field_order = ["username"]

    def clean_username(self) -> User:
        person = User.objects.filter(username=self.cleaned_data["username"]).first()
        if person is None:
            raise forms.ValidationError("No account has that username.")
        return person


class ProgramForm(forms.Form):
    name = forms.CharField(label="Program name", max_length=200)

    def __init__(self, data: QueryDict | None, program: Program | None = None) -> None:
        super().__init__(data, initial={"name": program})
        self.program = program or Program()

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if Program.objects.filter(name=name).exclude(pk=self.program.pk).exists():
            raise forms.ValidationError("Another program has that name.")
        return name

    def save(self) -> Program:
        self.program.name = self.cleaned_data["name"]
        self.program.save()
        return self.program
