"""A connector to a real SCIM server. `run` starts a Staffroom for each, at 09:00 on 30 June 2031."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import requests

TOKEN = "fictional-token"
SECONDS = 30
# More than a connector asks for at once.
STRANGERS = [f"stranger.{number:03}@uni.example" for number in range(105)]


def call(method, url, token="", body=None, **query):
    headers = {"Authorization": f"Bearer {token}"}
    reply = requests.request(method, url, params=query, json=body, headers=headers, timeout=SECONDS)
    assert reply.ok, f"{method} {url}: {reply.status_code} {reply.text}"
    return reply.json() if reply.content else None


class Staffroom:
    def __init__(self):
        self.url, self.token = os.environ["STAFFROOM_URL"], ""
        self.sign_in()
        self.api("PUT", "roles/staff::library", features=[])

    def sign_in(self):
        self.token = self.api("POST", "sessions", email="owner@example.org", password="kettle marble voyage")["token"]

    def api(self, method, path, **body):
        return call(method, f"{self.url}/api/v1/{path}", self.token, None if method == "GET" else body)

    def settle(self):
        call("POST", f"{self.url}/_local/settle")

    def move_to(self, now):
        call("POST", f"{self.url}/_local/clock", body={"now": now})
        self.sign_in()

    def add(self, first_name, last_name, **more):
        details = {"first_name": first_name, "last_name": last_name, "roles": ["staff::library"]}
        return self.api("POST", "staff", email=f"{first_name}.{last_name}@uni.example".lower(), **details, **more)

    def accounts(self, person):
        return [(it["remote_id"], it["state"]) for it in self.api("GET", f"staff/{person['id']}/accounts")["items"]]


class Peer:
    def __init__(self, url):
        self.url = url

    def add(self, user_name, display_name):
        user = {"userName": user_name, "displayName": display_name, "active": True}
        schemas = ["urn:ietf:params:scim:schemas:core:2.0:User"]
        return call("POST", f"{self.url}/Users", TOKEN, {"schemas": schemas, **user})

    def users(self):
        """All of them, by name."""
        page = call("GET", f"{self.url}/Users", TOKEN, count=200)
        users = {user["userName"]: user for user in page["Resources"]}
        assert len(users) == page["totalResults"], "two accounts have one name, or some are not listed"
        return users


@pytest.fixture(params=["scim2-server", "scimmy"])
def peer(request):
    # scim2-server does not say which port it was given, so one is kept for it.
    with socket.socket() as kept:
        kept.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        kept.bind(("127.0.0.1", 0))
        port = str(kept.getsockname()[1])
        command = {
            "scim2-server": [Path(sys.executable).with_name("scim2-server"), "--port", port, "--bearer-token", TOKEN],
            "scimmy": ["node", Path(__file__).with_name("scimmy-server.js"), TOKEN],
        }[request.param]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                line = server.stdout.readline()
                assert line, f"{request.param} did not start"
                yield Peer(line.split()[-1])
            finally:
                server.terminate()


def without_meta(user):
    return {name: value for name, value in user.items() if name != "meta"}


def test_a_first_day_a_last_day_and_a_return(peer):
    staffroom = Staffroom()
    for name in STRANGERS:
        peer.add(name, "A Stranger")
    # On the second page, and in a case that scimmy's search does not find.
    bo_id = peer.add("Bo.Ng@uni.example", "Bo Ng")["id"]
    others = peer.users()
    bo = staffroom.add("Bo", "Ng")
    ana = staffroom.add("Ana", "Silva", access_from="2031-07-01", access_until="2031-07-03")

    added = staffroom.api("POST", "connectors", name="Peer", kind="scim", url=peer.url, token="wrong", create=True)
    connector = f"connectors/{added['id']}"
    assert staffroom.api("POST", f"{connector}/try")["problems"]
    staffroom.api("PATCH", connector, token=TOKEN)
    assert staffroom.api("POST", f"{connector}/try")["problems"] == []
    staffroom.settle()
    staffroom.api("POST", f"{connector}/start")

    staffroom.move_to("2031-06-30T23:59:59Z")
    assert staffroom.accounts(bo) == [(bo_id, "open")]
    assert staffroom.accounts(ana) == []
    others["owner@example.org"] = peer.users()["owner@example.org"]
    assert peer.users() == others

    staffroom.move_to("2031-07-01T00:00:00Z")
    made = without_meta(peer.users()[ana["email"]])
    assert (made["externalId"], made["displayName"]) == (ana["id"], "Ana Silva")
    assert made["name"] == {"givenName": "Ana", "familyName": "Silva"}
    assert made["emails"] == [{"value": ana["email"], "type": "work", "primary": True}]

    def expect(state, active):
        users = peer.users()
        assert without_meta(users.pop(ana["email"])) == made | {"active": active}
        assert users == others
        assert staffroom.accounts(ana) == [(made["id"], state)]

    expect("open", active=True)
    staffroom.move_to("2031-07-03T23:59:59Z")
    expect("open", active=True)
    staffroom.move_to("2031-07-04T00:00:00Z")
    expect("closing", active=False)
    staffroom.move_to("2031-07-04T00:01:00Z")
    expect("closed", active=False)
    # After the second read-back, and a night's comparison.
    staffroom.move_to("2031-07-05T09:00:00Z")
    expect("closed", active=False)
    unmatched = staffroom.api("GET", f"{connector}/unmatched?limit=200")["items"]
    assert sorted(account["login"] for account in unmatched) == STRANGERS

    staffroom.api("POST", f"staff/{ana['id']}/reactivate", access_until=None)
    staffroom.settle()
    expect("open", active=True)
