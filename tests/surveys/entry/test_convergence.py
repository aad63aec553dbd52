"""Crews work at random while the server is backed up, restored and renumbered. Nothing is lost or misplaced.

SYNC_SEEDS=1-300 runs more seeds, and SYNC_SEEDS=17 repeats one.
"""

import os
import random
from collections import Counter, defaultdict
from itertools import count, product

import pytest

from surveys.entry.held import waiting
from surveys.importing import import_season
from surveys.models import CarcassRecovery, TaggedFish, TaggingSet, Visit, Walk
from tests.seasons import make_season
from tests.surveys.entry.rig import Backup, rename_reaches

FIRST, _, LAST = os.environ.get("SYNC_SEEDS", "1-2").partition("-")
STEPS = 60
REACHES = [{"reach": name, "stream": "Test River", "area": "Test River"} for name in ("9", "10")]
DAYS = ("2026-09-20", "2026-09-21")
FISH = {"pitch": (CarcassRecovery, "recovery"), "tagging": (TaggedFish, "tagging")}


class Intentions:
    """What the crews meant for one fish. A state is its day, reach, crew and count; None is deleted."""

    def __init__(self):
        self.changes, self.last_by, self.is_disputed = [], None, False

    def note(self, device, saw, meant):
        states = [after for _, after in self.changes]
        # A fish that was changed and changed back looks the same to someone who missed both.
        saw_the_latest = not states or (
            saw == states[-1] and (states.count(saw) == 1 or device is self.last_by)
        )
        self.is_disputed |= not saw_the_latest
        self.changes.append((saw, meant))
        self.last_by = device

    def check(self, stored, held):
        meant = [after for _, after in self.changes]
        if not self.is_disputed:
            assert (stored, held) == (meant[-1], [])
        replaced = {saw for saw, _ in self.changes[1:]}
        assert stored in meant
        assert set(meant) - replaced <= {stored, *held}


class Camp:
    def __init__(self, seed, season, people, new_device):
        self.random, self.season, self.people = random.Random(seed), season, people
        self.devices = [new_device(people[number % 2], season) for number in range(3)]
        reaches = [str(reach.uuid) for reach in season.reaches.all()]
        kind = self.random.choice(list(FISH))
        self.spots = [{"name": kind, "date": d, "reach": r, "crew": ""} for d, r in product(DAYS, reaches)]
        self.backups, self.numbers = [Backup()], count(2)
        self.meant = defaultdict(Intentions)
        self.drafts = {}  # the sheet of each (device, person, sheet's number) that has a half-typed fish
        self.tallied, self.unsaved_walks = Counter(), set()  # by (device, person), who is a crew of its own
        for action in (self.enter, self.fetch, self.fetch):
            for device in self.devices:
                self.take(action, device, self.spots[0])

    def step(self):
        weights = {
            self.enter: 16, self.correct: 8, self.delete: 5, self.move_rows: 3, self.move_sheet: 4,
            self.delete_sheet: 1, self.undo: 6, self.redo: 2, self.effort: 2, self.sync: 34,
            self.reload: 3, self.carry_a_file: 1, self.back_up: 4, self.restore: 4, self.renumber: 4,
            self.type_or_finish: 6, self.tally: 8, self.save_walk: 5,
        }  # fmt: skip
        [action] = self.random.choices(list(weights), list(weights.values()))
        [spot] = self.random.choices(self.spots, [5, 3, 1, 1])
        self.take(action, self.random.choice(self.devices), spot)

    def take(self, action, device, spot):
        changes = action(device, spot) or []
        print(
            f"device {self.devices.index(device)}, sheet {self.spots.index(spot)}:", action.__name__, changes
        )
        typed_here = [key for key in (*self.drafts, *self.unsaved_walks) if key[0] is device]
        assert device.do("unfinished") == len(typed_here)
        for name, saw, meant in changes:
            self.meant[name].note(device, saw and tuple(saw), meant and tuple(meant))

    def some_fish(self, device, spot):
        # Mostly the same few, so that people often change a fish without having seen each other's change.
        names = sorted(device.do("fish", spot))[: self.random.choice([1, 2, None])]
        return self.random.sample(names, min(len(names), self.random.randint(1, 2)))

    def placed(self, spot, changes):
        assert all(meant[:3] == [spot["date"], spot["reach"], ""] for _, _, meant in changes)
        return changes

    def enter(self, device, spot):
        rows = [{"notes": f"fish {next(self.numbers)}", "set": self.random.choice("12")} for _ in range(2)]
        return self.placed(spot, device.do("add", spot, rows[: self.random.randint(1, 2)]))

    def type_or_finish(self, device, spot):
        key = (device, device.user, self.spots.index(spot))
        if self.drafts.pop(key, None):
            return self.placed(spot, device.do("finishFish", spot))
        self.drafts[key] = spot
        return device.do("typeFish", spot, {"notes": f"fish {next(self.numbers)}", "set": "1"})

    def walk_of(self, device, person):
        return self.spots[0] | {"name": "walk", "crew": f"{self.devices.index(device)} {person}"}

    def tally(self, device, _):
        fish = self.random.choice([1, 10])
        self.tallied[device, device.user] += fish
        self.unsaved_walks.add((device, device.user))
        device.do("tally", self.walk_of(device, device.user), fish)

    def save_walk(self, device, _):
        if self.tallied[device, device.user]:
            assert device.do("saveWalk", self.walk_of(device, device.user)) == []
            self.unsaved_walks.discard((device, device.user))

    def finish_drafts(self):
        """Each person signs in where they left something unfinished."""
        for device, person in product(self.devices, self.people):
            spots = [spot for key, spot in self.drafts.items() if key[:2] == (device, person)]
            if spots or (device, person) in self.unsaved_walks:
                assert device.load(person, self.season).sync() == ""
                self.take(self.save_walk, device, self.spots[0])
            for spot in spots:
                self.take(self.type_or_finish, device, spot)

    def correct(self, device, spot):
        names = self.some_fish(device, spot)
        return names and self.placed(spot, device.do("correct", spot, names[0], next(self.numbers)))

    def delete(self, device, spot):
        return device.do("removeRows", spot, self.some_fish(device, spot))

    def move_rows(self, device, spot):
        to = self.random.choice(self.spots)
        return self.placed(to, device.do("moveRows", spot, self.some_fish(device, spot), to))

    def move_sheet(self, device, spot):
        to = self.random.choice(self.spots)
        return self.placed(to, device.do("moveSheet", spot, to))

    def delete_sheet(self, device, spot):
        return device.do("removeSheet", spot)

    def undo(self, device, spot):
        return device.do("undo", spot)

    def redo(self, device, spot):
        return device.do("redo", spot)

    def effort(self, device, spot):
        device.do("effort", spot, {self.random.choice(["people", "water_level_m"]): next(self.numbers)})

    def sync(self, device, _):
        def weak_signal(send):
            luck = self.random.random()
            reply = send() if luck > 0.05 else None
            if luck > 0.98:
                self.restore()  # with the reply still on its way
            return reply if luck > 0.13 else None

        # Soon after the last round there is no check, and only the sending itself can find a restore.
        assert device.sync(self.random.choice([1, 9, 60]), network=weak_signal) in ("", "offline", "server")

    def fetch(self, device, _):
        assert device.sync() == ""

    def reload(self, device, _):
        device.load(self.random.choice(self.people), self.season)
        if not device.do("hasCopy"):
            assert device.sync() == ""

    def carry_a_file(self, device, _):
        self.random.choice([other for other in self.devices if other is not device]).do(
            "load", device.do("unsent")
        )

    def back_up(self, *_):
        self.backups.append(Backup())

    def restore(self, *_):
        self.random.choice(self.backups).restore()

    def renumber(self, *_):
        names = self.random.sample(["9", "10", "11"], 2)
        rename_reaches(
            self.season, dict(zip(self.season.reaches.values_list("name", flat=True), names, strict=True))
        )

    def come_into_range(self):
        """Nobody does anything but sign in for entries that they never sent."""
        for device in self.random.sample(self.devices, len(self.devices)):
            assert device.sync() == ""
            if device.do("queues"):
                [other] = set(self.people) - {device.user}
                assert device.load(other, self.season).sync() == ""
            assert device.do("queues") == []

    def check_the_server(self):
        model, activity = FISH[self.spots[0]["name"]]
        fish = model.of(self.season).select_related("reach")
        stored = {each.notes: (str(each.date), str(each.reach.uuid), each.crew, each.count) for each in fish}
        assert len(stored) == len(fish)
        assert stored.keys() <= self.meant.keys()
        held = defaultdict(list)
        for wanted in (
            receipt.entry.wanted for receipt in waiting(self.season) if receipt.entry.model is model
        ):
            state = (wanted.values["date"], wanted.reach_id, wanted.values["crew"], wanted.values["count"])
            held[wanted.values["notes"]].append(None if wanted.deleted else state)
        for name, intentions in self.meant.items():
            print(name, vars(intentions), stored.get(name), held[name])
            intentions.check(stored.get(name), held[name])
        visits = Counter(Visit.of(self.season).filter(activity=activity).values_list("date", "reach"))
        assert set(visits.values()) <= {1}
        assert set(fish.values_list("date", "reach")) <= visits.keys()
        if model is TaggedFish:
            sets = Counter(TaggingSet.of(self.season).values_list("date", "reach", "set"))
            assert set(sets.values()) <= {1}
            assert set(fish.values_list("date", "reach", "set")) <= sets.keys()
        tallied = [(self.walk_of(*who)["crew"], fish) for who, fish in self.tallied.items()]
        assert sorted(Walk.of(self.season).values_list("crew", "live")) == sorted(tallied)
        return stored

    def check_the_devices(self, stored):
        for device in self.devices:
            for spot in self.spots:
                device.do("fish", spot)  # opening a sheet asks for its day
            assert device.sync() == ""
            shown = {
                name: tuple(state) for spot in self.spots for name, state in device.do("fish", spot).items()
            }
            assert shown == stored


@pytest.mark.parametrize("seed", range(int(FIRST), int(LAST or FIRST) + 1))
def test_the_server_holds_what_the_crews_meant_or_holds_it_for_a_decision(seed, new_device, cast, program):
    season = import_season(make_season(reaches=REACHES), program)
    camp = Camp(seed, season, [cast.crew, cast.analyst], new_device)
    for _ in range(STEPS):
        camp.step()
    if camp.random.random() < 0.7:
        camp.restore()
    camp.finish_drafts()
    camp.come_into_range()
    camp.check_the_devices(camp.check_the_server())
