from enum import StrEnum
from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.db import models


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

    def __str__(self) -> str:
        return self.name or self.username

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

    def may_reset_password_of(self, person: "User") -> bool:
        """Only someone who already administers all that the person can reach."""
        if self.is_superuser:
            return True
        administered = set(self.program_ids(Ability.ADMINISTER))
        return not person.is_superuser and bool(person.roles) and set(person.roles) <= administered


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
