"""Apprise's own services write the requests, which are caught before they would leave the process."""

import io
import json
import re
from urllib.parse import parse_qs, urlsplit

import pytest
import requests

from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.wikis import execute, rows
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.web.digest import LiveDigest, send_digest

PAGES = 13
ONE, TWO = "json://one.invalid/secret-one", "json://two.invalid/secret-two"
DISCORD, PUSHOVER = f"discord://{'1' * 18}/{'t' * 64}", f"pover://{'u' * 30}@{'t' * 30}"
TELEGRAM, TWILIO = f"tgram://123456789:{'t' * 35}/1234", f"twilio://AC{'a' * 32}:{'b' * 32}@15550100001/15550100002"


@pytest.fixture(scope="module")
def spammed(new_workspace):
    wiki = Wiki()
    for number in range(PAGES):
        name = f"TracyJhw{number:02}{'x' * 60}"
        wiki.save(name, f"Offer {number} {'of the day ' * 8}".strip(), BIOGRAPHY.format(name, "lucky-spins.com"))
    return wiki.classified(new_workspace(local_training=False))


class Services:
    def __init__(self):
        self.down, self.heard = set(), []

    def send(self, request, **_):
        reply, host = requests.Response(), urlsplit(request.url).hostname
        reply.status_code, reply.raw, reply.request = 500 if host in self.down else 200, io.BytesIO(b"{}"), request
        if reply.ok:
            is_json = "json" in request.headers.get("Content-Type", "")
            fields = json.loads(request.body) if is_json else {k: v[0] for k, v in parse_qs(request.body).items()}
            self.heard.append((host, fields))
        return reply

    def take_hosts(self):
        hosts, self.heard = [host for host, _ in self.heard], []
        return hosts


@pytest.fixture
def services(monkeypatch):
    services = Services()
    monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", services.send)
    return services


@pytest.mark.parametrize("addresses", [(ONE, TWO), (TWO, ONE)])
def test_an_address_that_fails_is_told_later_and_the_other_only_once(
    spammed, new_workspace, services, addresses, caplog
):
    workspace = new_workspace(copy_of=spammed, digest_url=" ".join(addresses))
    services.down = {"two.invalid"}
    for _ in range(2):
        with pytest.raises(WikivandalError, match=rf"sent to URL {addresses.index(TWO) + 1} \(JSON\);"):
            send_digest(workspace)
    assert services.take_hosts() == ["one.invalid"]

    services.down = set()
    reordered = new_workspace(copy_of=workspace, digest_url=" ".join(addresses[::-1]), live_digest_seconds=600)
    LiveDigest(reordered).send_if_due()
    assert send_digest(reordered) == 0 and services.take_hosts() == ["two.invalid"]
    stored = rows(reordered, "SELECT t::text FROM store.announced AS t UNION ALL SELECT t::text FROM store.runs AS t")
    assert not re.search(r"secret|(one|two)\.invalid", f"{stored}{caplog.text}")


def test_a_new_address_hears_of_what_stands_but_for_what_all_were_told(spammed, new_workspace, services):
    workspace = new_workspace(copy_of=spammed, digest_url=f"{ONE} {ONE}")
    execute(workspace, "INSERT INTO store.announced SELECT rev_id, '' FROM analytics.standing_damage LIMIT 2")
    assert send_digest(workspace) == PAGES - 2
    assert send_digest(new_workspace(copy_of=workspace, digest_url=f"{ONE} {TWO}")) == PAGES - 2
    assert services.take_hosts() == ["one.invalid", "two.invalid"]


def test_an_unreadable_address_is_named_by_its_place_before_any_is_told(spammed, new_workspace, services):
    with pytest.raises(UsageError, match="cannot read URL 2 of digest_url"):
        send_digest(new_workspace(copy_of=spammed, digest_url=f"{ONE} nonsense://secret"))
    assert services.heard == []


@pytest.mark.parametrize(
    ("address", "field", "limit", "fewest_named"),
    [
        (ONE, "message", 32768, 10),
        (DISCORD, "content", 2000, 7),
        (PUSHOVER, "message", 1024, 3),
        (TELEGRAM, "text", 4096, 8),
    ],
    ids=["webhook", "discord", "pushover", "telegram"],
)
def test_one_message_keeps_to_the_services_limit_and_counts_what_it_leaves_out(
    spammed, new_workspace, services, address, field, limit, fewest_named
):
    assert send_digest(new_workspace(copy_of=spammed, digest_url=address)) == PAGES
    [(_, fields)] = services.heard
    named = len(re.findall(r"https://test\.invalid/\S+oldid=\d{3}\b", text := fields[field]))
    assert len(text) <= limit and fewest_named <= named <= 10
    assert text.endswith(f"... and {PAGES - named} more.")


def test_a_text_message_too_short_for_one_page_gives_the_count(spammed, new_workspace, services):
    send_digest(new_workspace(copy_of=spammed, digest_url=TWILIO))
    assert [fields["Body"] for _, fields in services.heard] == [f"Newly damaged pages on test: {PAGES}"]
