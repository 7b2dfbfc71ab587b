"""HR's file comes in and another system's account closes, each function within its own role."""

import json
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from emulator import eventually

ADDRESS = "noor.folio@uni.example"


@pytest.fixture
def system():
    """A SCIM system with one account. Gives its address and that account."""
    account = {"id": "u1", "userName": ADDRESS, "displayName": "Noor Folio", "active": True}

    class Handler(BaseHTTPRequestHandler):
        def answer(self, body):
            self.send_response(200 if self.headers["Authorization"] == "Bearer sealed-token" else 401)
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

        def do_GET(self):
            found = [account] if "filter" not in self.path or "noor.folio" in self.path else []
            self.answer(account if self.path == "/Users/u1" else {"totalResults": len(found), "Resources": found})

        def do_PATCH(self):
            [operation] = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["Operations"]
            account["active"] = operation["value"]
            self.answer(account)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", account
        server.shutdown()


def test_a_feeds_leaver_is_disabled_there_and_is_in_the_report(stack, owner, system):
    url, account = system
    today = datetime.now(UTC).date()
    file = f"Employee number,First name,Last name,Email,Roles,Last day\n71,Noor,Folio,{ADDRESS},Lecturer,"
    preview = owner.call("POST", "/imports", file.encode(), expect=201)
    feed = owner.call("POST", "/feeds", {"name": "HR", "import_id": preview["id"]}, expect=201)
    runs = f"/feeds/{feed['id']}/runs"

    def send(last_day):
        bearer = {"Authorization": f"Bearer {feed['secret']}"}
        reply = stack.fetch("POST", f"/api/v1{runs}", f"{file}{last_day}", bearer)
        assert reply.status == 202
        owner.once(f"{runs}/{json.loads(reply.text)['id']}", lambda run: run["status"] == "done")

    send("")
    settings = {"name": "Rooms", "kind": "scim", "url": url, "token": "sealed-token"}
    path = "/connectors/" + owner.call("POST", "/connectors", settings, expect=201)["id"]
    assert owner.call("POST", f"{path}/try")["problems"] == []
    owner.call("POST", f"{path}/start")
    owner.once(f"{path}/accounts", lambda accounts: "u1" in [each["remote_id"] for each in accounts["items"]])

    send(today - timedelta(3))
    eventually("the account's closing", lambda: not account["active"])
    stack.invoke("Sweep", {})
    report = {"kind": "leavers", "from": str(today - timedelta(7)), "until": str(today + timedelta(1))}
    export = owner.call("POST", "/exports", report, expect=202)
    export = owner.once(f"/exports/{export['id']}", lambda export: export["status"] != "pending")
    assert ADDRESS in stack.emulator.fetch("GET", export["url"]).text
    assert "sealed-token" not in stack.log() + str(stack.stored())
    for made in (path, f"/feeds/{feed['id']}"):
        owner.call("DELETE", made, expect=204)
