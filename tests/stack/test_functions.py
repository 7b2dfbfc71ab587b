"""Every other function does its work within the permissions of its own role."""

import codecs
import json
import re
from datetime import UTC, datetime, timedelta

from emulator import REGION, eventually
from stack import OWNER, ROOT


def test_each_action_on_a_person(stack, owner):
    # A privileged role makes each transaction check its caller too.
    chen = owner.add("Chen", "Wei", roles=["admin::people"])
    path = f"/staff/{chen['id']}"
    first_link = stack.invitation(chen["email"])
    owner.call("POST", f"{path}/invitation")
    assert stack.invitation(chen["email"], 2) != first_link
    assert owner.call("PATCH", path, {"last_name": "Zhang"})["last_name"] == "Zhang"
    for action, status in [("activate", "active"), ("suspend", "suspended"), ("reactivate", "active")]:
        assert owner.call("POST", f"{path}/{action}")["status"] == f"user::{status}"
    assert [person["id"] for person in owner.call("GET", "/staff?q=zhan")["items"]] == [chen["id"]]
    assert chen["id"] in [event["staff_id"] for event in owner.call("GET", "/events")["items"]]


def applied(owner, kind, preview):
    owner.call("POST", f"/{kind}/{preview['id']}/apply", expect=202)
    batch = owner.once(f"/{kind}/{preview['id']}", lambda batch: batch["status"] != "running")
    assert batch["status"] == "done"
    return owner.call("GET", f"/{kind}/{preview['id']}/rows")["items"]


def test_an_import_is_applied_and_a_bulk_action_follows(stack, owner):
    # Not UTF-8, so it must cross the gateway as bytes.
    lines = ["First name;Last name;Email;Roles"]
    lines += [f"{name};Müller;{name.lower()}.mueller@uni.example;Lecturer" for name in ("Jan", "Kai", "Lea")]
    preview = owner.call("POST", "/imports", "\r\n".join(lines).encode("utf-16"), expect=201)
    assert [row["action"] for row in applied(owner, "imports", preview)] == ["create"] * 3
    owner.call("POST", f"/imports/{preview['id']}/layout", {"save_as": "HR"}, expect=201)
    assert owner.call("GET", "/imports/layouts")["items"] == [{"name": "HR"}]
    assert "items" in owner.call("GET", f"/imports/{preview['id']}/missing")
    owner.call("DELETE", "/imports/layouts/HR", expect=204)
    imported = owner.call("GET", "/staff?q=muller")["items"]
    assert [person["last_name"] for person in imported] == ["Müller"] * 3
    for person in imported:
        assert stack.invitation(person["email"])

    preview = owner.call("POST", "/bulk-actions", {"action": "suspend", "filter": {"q": "muller"}}, expect=201)
    assert len(applied(owner, "bulk-actions", preview)) == 3
    assert [person["status"] for person in owner.call("GET", "/staff?q=muller")["items"]] == ["user::suspended"] * 3


def test_a_sponsor_invites_renews_and_ends_a_guest(stack, owner):
    owner.call("PUT", "/roles/staff::host", {"can_sponsor": True, "sponsor_days": 30})
    host = owner.add("Hana", "Host", roles=["staff::host"])
    stack.confirm(stack.invitation(host["email"]))
    sponsor = stack.sign_in(host["email"])
    soon, later = ((datetime.now(UTC) + timedelta(days)).date().isoformat() for days in (5, 20))
    person = {"first_name": "Gil", "last_name": "Guest", "email": "gil@uni.example", "roles": ["staff::host"]}
    path = "/sponsored/" + sponsor.call("POST", "/sponsored", {**person, "access_until": soon}, expect=201)["id"]
    sponsor.call("POST", f"{path}/renew", {"access_until": later})
    sponsor.call("POST", f"{path}/end")
    [guest] = sponsor.call("GET", "/sponsored")["items"]
    assert (guest["access_until"], guest["status"]) == (later, "user::suspended")


def test_the_overview_and_its_setting(owner):
    assert owner.call("GET", "/overview")
    for days in (90, None):
        owner.call("PUT", "/unused-accounts", {"suspend_after_days": days})
        assert owner.call("GET", "/unused-accounts")["suspend_after_days"] == days


def test_roles_and_fields(owner):
    field = {"label": "Room", "type": "text", "visible_by": ["anyone"], "editable_by": ["admin"]}
    for kind, name, body in [("roles", "staff::porter", {}), ("fields", "room", field)]:
        owner.call("PUT", f"/{kind}/{name}", body)
        assert name in [each["name"] for each in owner.call("GET", f"/{kind}")["items"]]
        owner.call("DELETE", f"/{kind}/{name}", expect=204)


def test_signing_out(stack):
    session = stack.sign_in(OWNER)
    session.call("DELETE", "/sessions/current", expect=204)
    session.call("GET", "/me", expect=401)


def test_every_page_that_an_owner_can_reach_by_links(stack, owner):
    owner.add("Dara", "Quinn")
    cookie = {"Cookie": stack.cookie(OWNER)}

    seen, waiting = set(), ["/settings/staff"]
    while waiting:
        if (path := waiting.pop()) in seen:
            continue
        seen.add(path)
        page = stack.fetch("GET", path, headers=cookie)
        assert page.status in (200, 303), f"{path}: {page.status}"
        waiting += re.findall(r'(?:href|src)="(/[^"?#]+)', page.text)
    assert {"/settings/staff/new", "/settings/roles", "/settings/fields", "/settings/log", "/account"} <= seen
    assert stack.fetch("HEAD", "/settings/staff/new", headers=cookie).status == 200
    assert stack.fetch("GET", "/settings/imports/template.csv", headers=cookie).body.startswith(codecs.BOM_UTF8)

    lost = stack.fetch("GET", "/no/such/page", headers=cookie)
    assert (lost.status, lost.headers.get_content_type()) == (404, "text/html")


def test_a_bounce_reaches_the_profile(stack, owner):
    eve = owner.add("Eve", "Marsh")
    path = f"/staff/{eve['id']}"
    owner.once(path, lambda person: person["invitation"]["state"] == "sent")
    # The emulator's SES never bounces, so the rule and the function are each given its event.
    events = stack.emulator.client("events")
    pattern = events.describe_rule(Name=stack.resource("MailEventsRule"))["EventPattern"]
    event = json.loads((ROOT / "events/mail-events.json").read_text())
    event |= {"id": "1", "account": "000000000000", "region": REGION, "resources": []}
    for configuration_set, is_ours in [("another-stack", False), (stack.resource("ConfigurationSet"), True)]:
        tags = {"staff_id": [eve["id"]], "ses:configuration-set": [configuration_set]}
        event["detail"]["mail"] |= {"destination": [eve["email"]], "tags": tags}
        assert events.test_event_pattern(EventPattern=pattern, Event=json.dumps(event))["Result"] == is_ours
    stack.invoke("MailEvents", event)
    assert owner.call("GET", path)["invitation"]["state"] == "bounced"


def test_the_sweep_logs_what_its_alarm_reads_with_a_request_id(stack):
    stack.invoke("Sweep", {})
    records = eventually("the sweep's line", lambda: [each for each in stack.log_records() if "overdue_jobs" in each])
    assert records[-1]["overdue_jobs"] == 0
    assert records[-1]["span"]["requestId"]


def test_a_function_is_refused_what_its_role_lacks(stack, owner):
    """Else the tests above would pass with any roles at all."""
    iam = stack.emulator.client("iam")
    grant = {"RoleName": stack.resource("ListStaffRole"), "PolicyArn": stack.resource("Query")}
    iam.detach_role_policy(**grant)
    try:
        owner.call("GET", "/staff", expect=503)
    finally:
        iam.attach_role_policy(**grant)
    owner.call("GET", "/staff")


def test_the_openapi_document_has_every_functions_routes(stack):
    paths = json.loads(stack.fetch("GET", "/api/v1/openapi.json").text)["paths"]
    assert {"/api/v1/staff", "/api/v1/imports/{id}/rows", "/api/v1/apps", "/api/v1/sessions"} <= set(paths)
