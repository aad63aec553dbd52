"""The rules of who may do what, each tried without a page."""

from types import SimpleNamespace

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from escapement_site.accounts.access import program_view, require
from escapement_site.accounts.models import Ability, Identity, Membership, Program, Role, User
from surveys.access import season_view, seasons_of
from surveys.api.models import issue_token
from surveys.models import Season

CREW_ABILITIES = {Ability.READ, Ability.ENTER}


def person(name, roles=(), **fields):
    user = User.objects.create(username=name, **fields)
    for program, role in dict(roles).items():
        Membership.objects.create(user=user, program=program, role=role)
    return user


def live_tokens(user):
    return list(user.api_tokens.filter(revoked_at=None).values_list("programs_left", flat=True))


def programs_left(user):
    return sorted(user.departures.values_list("program", flat=True))


@pytest.fixture
def other(program):
    return Program.objects.create(name="Another program")


@pytest.fixture
def crew(program):
    return person("crew", {program: Role.CREW})


@pytest.fixture
def empty_season(program):
    return Season.objects.create(program=program, name="Empty", species="sockeye", year=2026)


def test_a_member_is_told_the_role_needed_and_an_outsider_nothing(program, other, crew):
    assert require(crew, program.pk, Ability.ENTER) == CREW_ABILITIES
    with pytest.raises(PermissionDenied, match=r"role of manager or administrator\. Yours here is crew"):
        require(crew, program.pk, Ability.APPROVE)
    with pytest.raises(Http404):
        require(crew, other.pk, Ability.READ)


def test_a_guard_passes_on_its_subject_only_to_someone_with_the_ability(program, empty_season, crew):
    def view(request, subject, page):
        return request.abilities, request.program_id, subject, page

    for guard, subject in ((program_view, program), (season_view, empty_season)):
        answer = guard(Ability.ENTER)(view)(SimpleNamespace(user=crew), subject.pk, page=2)
        assert answer == (CREW_ABILITIES, program.pk, subject, 2)
        with pytest.raises(PermissionDenied):
            guard(Ability.ANALYSE)(view)(SimpleNamespace(user=crew), subject.pk, page=2)


def test_a_deleted_season_has_no_pages(empty_season, crew):
    Season.objects.update(shelf="deleted")
    with pytest.raises(Http404):
        season_view(Ability.READ)(lambda *_: "page")(SimpleNamespace(user=crew), empty_season.pk)


def test_a_persons_seasons_are_those_in_use_in_which_they_have_the_ability(empty_season, other, crew):
    assert list(seasons_of(crew)) == [empty_season]
    assert not seasons_of(crew, Ability.DOWNLOAD)
    assert not seasons_of(person("outsider", {other: Role.ADMINISTRATOR}))
    Season.objects.update(shelf="archived")
    assert not seasons_of(crew)


@pytest.mark.parametrize("role", Role)
def test_where_staff_have_single_sign_on_only_crews_use_passwords(settings, program, other, role):
    user = person("someone", {program: Role.CREW, other: role})
    settings.STAFF_PASSWORDS = settings.CAMP_LAPTOP = False
    assert user.may_use_password is (role == Role.CREW)
    assert user.administers_any is (role == Role.ADMINISTRATOR)
    settings.CAMP_LAPTOP = True
    assert user.may_use_password


def test_a_password_is_reset_only_by_who_administers_all_that_the_person_can_reach(program, other, crew):
    administrator = person("administrator", {program: Role.ADMINISTRATOR, other: Role.MANAGER})
    owner = person("owner", is_superuser=True)
    in_both = person("both", {program: Role.CREW, other: Role.CREW})
    departed = person("departed", {program: Role.CREW})
    departed.leave(other)
    people = crew, in_both, departed, owner, person("roleless")
    assert [each for each in people if administrator.may_reset_password_of(each)] == [crew]
    assert all(owner.may_reset_password_of(each) for each in people)


def test_leaving_one_program_shuts_a_token_out_of_it_and_leaving_the_last_ends_the_token(program, other):
    user = person("someone", {program: Role.CREW, other: Role.CREW})
    issue_token(user, "script")
    user.memberships.get(program=other).end()
    assert (live_tokens(user), programs_left(user)) == ([[other.pk]], [other.pk])
    user.memberships.get().end()
    assert live_tokens(user) == []


def test_a_former_owner_keeps_only_their_own_roles(program, other, crew):
    owner = person("owner", {program: Role.CREW}, is_superuser=True)
    for user in (owner, crew):
        user.end_ownership()
    assert User.objects.get(pk=owner.pk).roles == {program.pk: "crew"}
    assert (programs_left(owner), programs_left(crew)) == ([other.pk], [])


def test_disabling_ends_every_way_in_for_that_person_alone(program, crew):
    owner = person("owner", is_superuser=True)
    for user in (owner, crew):
        issue_token(user, "script")
        Identity.objects.create(user=user, issuer="provider", subject=user.username)
    owner.disable()
    owner.refresh_from_db()
    assert (owner.is_active, owner.is_superuser, owner.has_usable_password()) == (False, False, False)
    assert (live_tokens(owner), programs_left(owner)) == ([], [program.pk])
    assert (Identity.objects.get().user, live_tokens(crew)) == (crew, [[]])


@pytest.mark.parametrize(
    ("password", "keeps_tokens", "left"), [("new", False, 0), ("new", True, 1), ("", False, 1)]
)
def test_only_a_new_password_ends_a_persons_tokens(crew, password, keeps_tokens, left):
    issue_token(crew, "script")
    crew.keeps_tokens = keeps_tokens
    if password:
        crew.set_password(password)
    crew.save()
    assert len(live_tokens(crew)) == left


def test_an_owner_has_every_ability_and_an_outsider_none(other, crew):
    assert person("owner", is_superuser=True).abilities_in(other.pk) == set(Ability)
    assert crew.abilities_in(other.pk) == set()


def test_having_left_an_administrators_own_program_does_not_bar_a_reset(program, crew):
    crew.leave(program)
    assert person("administrator", {program: Role.ADMINISTRATOR}).may_reset_password_of(crew)
