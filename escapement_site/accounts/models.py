from enum import StrEnum
from functools import cached_property
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models, transaction
from django.utils import timezone

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"


class Role(models.TextChoices):
    CREW = "crew"
    ANALYST = "analyst"
    MANAGER = "manager"
    ADMINISTRATOR = "administrator"


class Ability(StrEnum):
    READ = "read"
    ENTER = "enter"  # field records
    ANALYSE = "analyse"  # set-up, the plan, lab results, review
    DOWNLOAD = "download"
    APPROVE = "approve"
    ADMINISTER = "administer"  # the program's people


ABILITIES: dict[str, frozenset[Ability]] = {
    Role.CREW: frozenset({Ability.READ, Ability.ENTER}),
    Role.ANALYST: frozenset({Ability.READ, Ability.ENTER, Ability.ANALYSE, Ability.DOWNLOAD}),
    Role.MANAGER: frozenset({Ability.READ, Ability.DOWNLOAD, Ability.APPROVE}),
    Role.ADMINISTRATOR: frozenset(Ability),
}


def passwords_are_for_everyone() -> bool:
    """A camp has no way to reach a provider of single sign-on, so it always takes passwords."""
    return bool(settings.STAFF_PASSWORDS or settings.CAMP_LAPTOP)


class Program(models.Model):
    """A group of streams and seasons that the same people work on."""

    name = models.CharField(max_length=200, unique=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class User(AbstractUser):
    """A superuser owns the installation, and administers every program."""

    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]
    name = models.CharField(max_length=200, blank=True)

    keeps_tokens = False  # through the next change of password

    def __str__(self) -> str:
        return self.name or self.username

    def save(self, *args: Any, **kwargs: Any) -> None:
        """A new password ends the API tokens, as it ends sessions: they may be why it was changed."""
        has_new_password = not self._state.adding and self._password is not None  # type: ignore[attr-defined]
        with transaction.atomic():
            super().save(*args, **kwargs)
            if has_new_password and not self.keeps_tokens:
                self.api_tokens.revoke()

    def get_full_name(self) -> str:
        return str(self)

    get_short_name = get_full_name

    @cached_property
    def roles(self) -> dict[int, str]:
        """The role in each program, by the program's id."""
        if self.is_superuser:
            return dict.fromkeys(Program.objects.values_list("pk", flat=True), Role.ADMINISTRATOR)
        return dict(self.memberships.values_list("program", "role"))

    def abilities_in(self, program_id: int) -> frozenset[Ability]:
        return ABILITIES.get(self.roles.get(program_id, ""), frozenset())

    def program_ids(self, ability: Ability = Ability.READ) -> list[int]:
        return [program for program in self.roles if ability in self.abilities_in(program)]

    @property
    def administers_any(self) -> bool:
        return self.is_superuser or bool(self.program_ids(Ability.ADMINISTER))

    @property
    def may_use_password(self) -> bool:
        """Crews always may, since they are often out of reach of the provider of single sign-on."""
        if passwords_are_for_everyone():
            return True
        return not self.is_superuser and set(self.roles.values()) <= {Role.CREW}

    @transaction.atomic
    def disable(self) -> None:
        """End every way in, and any ownership. Enabling the account again brings back only its roles."""
        for program_id in self.roles:
            Departure.objects.create(user=self, program_id=program_id)  # ends the links that they made
        self.is_active = False
        self.is_superuser = False
        self.set_unusable_password()  # ends their sessions, and the links made for them
        self.save()
        self.api_tokens.revoke()
        Identity.objects.filter(user=self).delete()

    @transaction.atomic
    def end_ownership(self) -> None:
        """Leave every program in which the person has no role of their own."""
        if not self.is_superuser:
            return
        self.is_superuser = False
        self.save(update_fields=["is_superuser"])
        for program in Program.objects.exclude(memberships__user=self):
            self.leave(program)

    def leave(self, program: Program) -> None:
        """No link or token that the person has now will open this program again, even if they return."""
        Departure.objects.create(user=self, program=program)
        if self.memberships.exists():
            self.api_tokens.withdraw_from(program)
        else:
            self.api_tokens.revoke()

    def may_reset_password_of(self, person: "User") -> bool:
        """Only someone who already administers all that the person can reach, or may be given back."""
        if self.is_superuser:
            return True
        administered = set(self.program_ids(Ability.ADMINISTER))
        programs = {*person.roles, *person.departures.values_list("program", flat=True)}
        return not person.is_superuser and bool(person.roles) and programs <= administered


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    program = models.ForeignKey(Program, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "program"], name="one_role_per_program"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="membership_role_known"),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} in {self.program}"

    @transaction.atomic
    def end(self) -> None:
        self.delete()
        self.user.leave(self.program)


class Departure(models.Model):
    """Someone was removed from a program, which may one day add them again."""

    user = models.ForeignKey(User, models.CASCADE, related_name="departures")
    program = models.ForeignKey(Program, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"{self.user} left {self.program}"


class Identity(models.Model):
    """Who a person is to the provider of single sign-on."""

    user = models.OneToOneField(User, models.CASCADE, related_name="identity")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)  # the provider never gives it to anyone else

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_person_per_identity")]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"


class Action(models.TextChoices):
    SIGNED_IN = "signed_in", "Signed in"
    SIGN_IN_REFUSED = "sign_in_refused", "Sign-in refused"
    PASSWORD_SET = "password_set", "Password set"
    LINK_MADE = "link_made", "Sign-in link made"
    IDENTITY_JOINED = "identity_joined", "Single sign-on joined"
    ROLE_GIVEN = "role_given", "Role given"
    REMOVED = "removed", "Person removed"
    MADE_OWNER = "made_owner", "Owner added"
    OWNERSHIP_ENDED = "ownership_ended", "Ownership ended"
    DISABLED = "disabled", "Account disabled"
    ENABLED = "enabled", "Account enabled"
    TOKEN_MADE = "token_made", "API token made"
    TOKEN_USED = "token_used", "API token's first use of the day"
    TOKEN_REVOKED = "token_revoked", "API token revoked"
    APPROVED = "approved", "Season approved"
    REOPENED = "reopened", "Season reopened"
    EXPORTED = "exported", "File downloaded"


class SecurityEvent(models.Model):
    """A line of the security log. No page changes or removes one."""

    at = models.DateTimeField(default=timezone.now)
    username = models.CharField(max_length=150, blank=True)  # of whoever acted
    action = models.CharField(max_length=20, choices=Action)
    detail = models.TextField(blank=True)
    program = models.ForeignKey(Program, models.SET_NULL, null=True, related_name="+")
    address = models.CharField(max_length=100, blank=True)

    def __str__(self) -> str:
        return f"{self.username}: {self.get_action_display()} ({self.detail})"
