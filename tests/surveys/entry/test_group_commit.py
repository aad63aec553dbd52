import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from surveys.entry import receiving
from surveys.entry.entries import Entry
from surveys.entry.group_commit import GroupCommit
from surveys.entry.models import Receipt
from surveys.models import CarcassRecovery
from testbed.processes import wait_for
from tests.surveys.entry.entries import DAY, new


def queue_behind_the_first(*jobs):
    """Each job's future, and the groups that were tried. A job gives its reciprocal."""
    queue, release, groups = GroupCommit(), threading.Event(), []

    def work(group):
        groups.append(sorted(group))
        release.wait()
        return [1 / job for job in group]

    with ThreadPoolExecutor(len(jobs)) as pool:
        futures = [pool.submit(queue.run, jobs[0], work)]
        wait_for(lambda: groups, "the first job to start", pause=0.001)
        futures += [pool.submit(queue.run, job, work) for job in jobs[1:]]
        wait_for(lambda: len(queue._waiting) == len(jobs) - 1, "the others to queue", pause=0.001)
        release.set()
    return futures, groups


def test_jobs_that_wait_go_together_and_each_gets_its_own_result():
    futures, groups = queue_behind_the_first(1, 2, 4, 5)
    assert ([future.result() for future in futures], groups) == ([1, 0.5, 0.25, 0.2], [[1], [2, 4, 5]])


def test_one_jobs_fault_fails_no_other():
    (_, faulty, sound), _ = queue_behind_the_first(1, 0, 4)
    assert sound.result() == 0.25
    with pytest.raises(ZeroDivisionError):
        faulty.result()


def test_in_a_group_each_entry_keeps_its_sender_and_a_copy_counts_once(season, cast):
    male, female = Entry.from_json(new()), Entry.from_json(new(sex="female"))
    replies = receiving._take_all(season, [(cast.crew, [male]), (cast.analyst, [female, male])])
    assert [[reply["outcome"] for reply in sent] for sent in replies] == [["saved"], ["saved", "saved"]]
    senders = [cast.crew, cast.analyst]
    assert [fish.added_by for fish in CarcassRecovery.of(season).filter(date=DAY).order_by("pk")] == senders
    assert [change.user for change in season.changes.filter(season_revision=season.revision)] == senders
    assert [receipt.sent_by for receipt in Receipt.objects.order_by("pk")] == senders
