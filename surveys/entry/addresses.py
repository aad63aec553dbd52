"""A browser keeps separate storage for each address, so entries can wait unseen under an earlier one.

Only the server sees both addresses. It cannot tell two devices of one make apart, so this is a warning to
put to the person, and no more.
"""

import hashlib
import re
from datetime import timedelta

from django.utils import timezone

from escapement_site.accounts.models import User
from surveys.entry.models import UsedAddress

_A_NEW_VISIT = timedelta(hours=1)
_WORTH_A_WRITE = timedelta(minutes=5)
_FORGOTTEN = timedelta(days=90)


def note_visit(user: User, agent: str, address: str, keeps_sheets: bool, unsent: int) -> list[UsedAddress]:
    """Returns the other addresses under which this browser may still hold entries."""
    now = timezone.now()
    make = re.sub(r"[\d._]+", "", agent)  # the same after an update
    browser = hashlib.sha256(make.encode(errors="replace")).hexdigest()[:16]
    used = list(UsedAddress.objects.filter(user=user, browser=browser, last_seen__gt=now - _FORGOTTEN))
    here = next((each for each in used if each.address == address), None)
    others = [each for each in used if each is not here and each.keeps_sheets]
    for other in others:
        if here is None or here.last_seen < min(other.last_seen, now - _A_NEW_VISIT):
            other.may_hold_entries = True
            other.save(update_fields=["may_hold_entries"])
    facts = {"keeps_sheets": keeps_sheets, "may_hold_entries": unsent > 0}
    is_current = here and now - here.last_seen < _WORTH_A_WRITE and facts.items() <= vars(here).items()
    if not is_current:
        UsedAddress.objects.update_or_create(
            user=user, browser=browser, address=address, defaults=facts | {"last_seen": now}
        )
    return [other for other in others if other.may_hold_entries]
