import re

import pytest
from django.test import Client


@pytest.mark.parametrize("address", ["/entry/", "/seasons/{}/entry/"])
def test_the_service_worker_keeps_every_file_that_a_page_needs(crew, season, address):
    needed = set(re.findall(r'"(/static/[^"]+)"', crew.get(address.format(season.pk)).text))
    kept = set(re.findall(r'"(/static/[^"]+)"', Client().get("/service-worker.js").text))
    assert "/static/entry/badge.js" in needed
    assert needed <= kept


def test_the_device_page_offers_only_seasons_that_the_person_enters(cast, season, signed_in):
    assert season.name in signed_in(cast.crew).get("/entry/").text
    for person in (cast.manager, cast.outsider):
        assert season.name not in signed_in(person).get("/entry/").text
