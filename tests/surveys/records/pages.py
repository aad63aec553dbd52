from django.urls import reverse

from surveys.ledger import editing
from surveys.models import CarcassRecovery
from tests.seasons import day


def address(record, name="record"):
    return reverse(name, args=[record.season_id, record.file.name, record.uuid])


def add_carcass(season, **values):
    with editing(season, None) as edit:
        return edit.add(CarcassRecovery, {"date": day(15), "reach": "1", "sex": "male"} | values)


def change(record, user=None, **values):
    with editing(record.season, user) as edit:
        return edit.change(record, values)
