"""One person's access from start to end, moved along by the stack's own schedules and stream."""

import csv
import io
from datetime import UTC, datetime, timedelta

from emulator import eventually
from stack import INSTITUTION, OWNER, PASSWORD, SENDER, Caller

# Room for the emulator's scheduler, which looks every ten seconds, on a busy machine.
OPENS_IN, OPEN_FOR = timedelta(seconds=20), timedelta(seconds=60)


def written(instant):
    return instant.strftime("%Y-%m-%dT%H:%M:%SZ")


def schedules_of(stack, person):
    return [name.split("-")[-2] for name in stack.schedules_of(person)]


def test_access_starts_and_ends_on_time(stack, owner, without_sweep):
    opens = datetime.now(UTC).replace(microsecond=0) + OPENS_IN
    closes = opens + OPEN_FOR
    ana = owner.add("Ana", "Silva", access_from=written(opens), access_until=written(closes))
    assert (ana["status"], ana["invitation"]["state"]) == ("user::inactive", "scheduled")
    assert stack.emulator.mail_to(ana["email"]) == []

    link = stack.invitation(ana["email"])
    assert datetime.now(UTC) >= opens
    [mail] = stack.emulator.mail_to(ana["email"])
    assert SENDER in mail["Source"]
    assert INSTITUTION in mail["BodyText"]
    assert link.startswith(stack.outputs["BaseUrl"])

    assert stack.emulator.fetch("GET", link).status == 200
    stack.confirm(link)
    assert stack.emulator.fetch("GET", link).status == 410
    session = stack.sign_in(ana["email"])
    assert session.call("GET", "/me")["status"] == "user::active"

    eventually("the session to end", lambda: session.send("GET", "/me").status == 401)
    assert datetime.now(UTC) >= closes
    refusal = Caller(stack).call("POST", "/sessions", {"email": ana["email"], "password": PASSWORD}, expect=403)
    assert refusal["code"] == "account_not_active"

    # Reading writes nothing, so only the second schedule can have recorded this.
    ended = eventually("the end", lambda: [each for each in owner.history(ana) if each["action"] == "suspended"])
    assert [(each["at"], each["actor"], each["reason"]) for each in ended] == [
        (written(closes), "system", "access_ended")
    ]

    log = stack.log()
    assert "/confirm/{token}" in log
    for secret in (link.rsplit("/", 1)[1], session.token, owner.token, PASSWORD):
        assert secret not in log


def test_moving_a_date_replaces_its_schedule(stack, owner):
    ben = owner.add("Ben", "Okafor", access_from="2090-09-01")
    eventually("a schedule for the start", lambda: schedules_of(stack, ben) == ["opens"])
    owner.call("PATCH", f"/staff/{ben['id']}", {"access_from": None, "access_until": "2091-06-30"})
    eventually("a schedule for the end alone", lambda: schedules_of(stack, ben) == ["closes"])


def test_an_export_is_fetched_by_its_presigned_link(stack, owner):
    started = owner.call("POST", "/exports", {"q": "olive"}, expect=202)
    export = owner.once(f"/exports/{started['id']}", lambda export: export["status"] != "pending")
    assert (export["status"], export["rows"]) == ("ready", 1)

    file = stack.emulator.fetch("GET", export["url"])
    assert file.status == 200, file.text
    assert file.body.startswith(b"\xef\xbb\xbf")
    assert file.headers["Content-Disposition"].startswith('attachment; filename="staff-')
    [row] = csv.DictReader(io.StringIO(file.body.decode("utf-8-sig")))
    assert (row["email"], row["last_name"]) == (OWNER, "O'Neill")
    assert stack.emulator.fetch("GET", export["url"].replace("Expires=300", "Expires=900")).status == 403
