"""Stacks of earlier releases, with their data, upgraded by one `deploy`. Every later change must keep this passing.

The template and the data are each release's own. Its functions are not built again, so today's stand in for
them, and nothing invokes those before the upgrade.
"""

import contextlib
import json
import re
import subprocess
from urllib.parse import parse_qs

from emulator import REGION, eventually
from receiver import parts_of
from stack import PASSWORD, ROOT, SENDER, STREAM, Caller, Stack, emulated, with_template

FIXTURES = ROOT / "tests/fixtures"
# Those that Staffroom would call: applications' logout addresses and webhooks.
STORED_RECEIVERS = r"https://library\.uni\.example/logout|http://127\.0\.0\.1:\d+/in"


def lines_of(data_format, name):
    path = FIXTURES / f"format-{data_format}" / f"{name}.jsonl"
    return [json.loads(line) for line in path.read_text().splitlines()]


def requests_of(data_format):
    return [(visit["request"], then) for visit, then in lines_of(data_format, "visits") if "request" in visit]


def deploy_release(emulator, release, commit):
    name, folder = f"at-{commit}", with_template(release, emulated((FIXTURES / f"templates/{commit}.yaml").read_text()))
    emulator.client("s3").create_bucket(Bucket=name, CreateBucketConfiguration={"LocationConstraint": REGION})
    parameters = f"Institution=Example TimeZone=Europe/London Sender={SENDER} AlarmEmail={SENDER} SesRate=14"
    options = f"--capabilities CAPABILITY_IAM --parameter-overrides {parameters}"
    for command in [
        f"package --template-file template.yaml --s3-bucket {name} --output-template-file packaged.yaml",
        f"deploy --template-file packaged.yaml --s3-bucket {name} --stack-name {name} {options}",
    ]:
        subprocess.run(["aws", "cloudformation", *command.split()], env=emulator.environment, cwd=folder, check=True)
    stack = Stack(emulator, release, name)
    stack.read_outputs()
    return stack


def fill(stack, items, files, receiver):
    client, outputs = stack.emulator.client, stack.outputs
    dynamodb = client("dynamodb")
    for item in json.loads(re.sub(STORED_RECEIVERS, receiver.address, json.dumps(items))):
        dynamodb.put_item(TableName=outputs["TableName"], Item=item)
    for path, text in files:
        if path == "secret":
            client("secretsmanager").put_secret_value(SecretId=outputs["SecretArn"], SecretString=text)
        else:
            client("s3").put_object(Bucket=outputs["BucketName"], Key=path.split("/", 2)[2], Body=text.encode())
    client("logs").create_log_stream(logGroupName=outputs["AccessLogGroup"], logStreamName="old")


@contextlib.contextmanager
def earlier_stack(emulator, release, commit):
    stack = deploy_release(emulator, release, commit)
    try:
        assert "another version of Staffroom" in stack.run("staffroom", "secret", "rotate").stderr
        yield stack
    finally:
        emulator.client("scheduler").delete_schedule(Name=f"{stack.name}-sweep")


def upgrade(stack):
    before = stack.outputs
    stack.deploy()
    for name in ["BaseUrl", "TableName", "SecretArn", "BucketName", "FunctionLogGroup"]:
        assert stack.outputs[name] == before[name]
    streams = stack.emulator.client("logs").describe_log_streams(logGroupName=before["AccessLogGroup"])
    assert "old" in [each["logStreamName"] for each in streams["logStreams"]]


def replay(stack, request):
    method, path = request["route"].split()
    kind = "application/json" if request["body"].startswith("{") else "application/x-www-form-urlencoded"
    proof = dict([request["proof"].split(": ")]) if request["proof"] else {}
    return stack.fetch(method, path, request["body"], proof | {"Content-Type": kind})


def finish_upgrade(stack):
    """The sweep puts the job off for a quarter of an hour, which is not waited for here."""
    dynamodb, table = stack.emulator.client("dynamodb"), stack.outputs["TableName"]

    def item(partition, sort):
        key = {"pk": {"S": partition}, "sk": {"S": sort}}
        return dynamodb.get_item(TableName=table, Key=key, ConsistentRead=True).get("Item")

    assert "shelf#" in str(stack.stored())
    stack.invoke("Sweep", {})
    job = eventually("the upgrade's job", lambda: item("job#upgrade", "job"))
    dynamodb.put_item(TableName=table, Item=job | {"due_sk": {"S": "0#upgrade"}})
    stack.invoke("Sweep", {})
    eventually("the upgrade and a snapshot", lambda: item("index", "upgraded") and item("index", "snapshot"))
    assert "shelf#" not in str(stack.stored())


def test_a_stack_of_the_first_release_upgrades_with_everything_in_it(emulator, release, receiver):
    visits = requests_of(1)
    with earlier_stack(emulator, release, "00591cb") as stack:
        access_log = stack.outputs["AccessLogGroup"]
        with stack.without(STREAM):
            fill(stack, lines_of(1, "table"), lines_of(1, "files"), receiver)
            upgrade(stack)
            assert stack.outputs["FormerAccessLogGroup"] == access_log != stack.outputs["AccessLogGroup"]

            # Sessions, keys, links and tokens. The data is of 2031, so an app's codes are of another time.
            for request, then in visits:
                status = replay(stack, request).status
                if request["route"] == "POST /sign-in/code":
                    assert status == 401, "its second factor must have been decrypted, and its code refused"
                elif not request["route"].endswith("/second-factor/confirm"):
                    expected = then["status"] if isinstance(then.get("status"), int) else 200
                    assert status == expected, request["route"]

        owner = Caller(stack, visits[0][0]["proof"].split()[-1])
        listed = next(then for request, then in visits if request["route"] == "GET /api/v1/staff?")
        assert {each["id"] for each in listed["items"]} <= {each["id"] for each in owner.call("GET", "/staff")["items"]}
        queued = stack.invitation("lu.ma@uni.example")
        stack.confirm(queued)
        Caller(stack).call("POST", "/sessions", {"email": "lu.ma@uni.example", "password": PASSWORD}, expect=201)
        nia = owner.add("Nia", "Upgrade", access_until="2090-01-01")
        assert stack.invitation(nia["email"])
        eventually("a schedule", lambda: stack.schedules_of(nia))
        finish_upgrade(stack)
        created = owner.call("GET", "/events?action=created&limit=200")["items"]
        assert len(created) == owner.call("GET", "/staff")["total"] > len(listed["items"])


def document(item):
    return json.loads(item["doc"]["S"])


def changed(item, **members):
    return item | {"doc": {"S": json.dumps(document(item) | members)}}


def with_more_waiting(items):
    """The fixture has one event waiting and no logout. This adds an earlier event, and a logout, in the same shapes."""
    [event] = [item for item in items if item["sk"]["S"].startswith("outbox#event#")]
    [visit] = [item for item in items if item["sk"]["S"].startswith("visit#")]
    job = next(item for item in items if "wake" in item)
    [to], [happening] = document(event)["to"], document(event)["happenings"]
    ended, event_id = "staff.access_ended", "01a2aa55-2690-7000-8000-000000000000"
    earlier = changed(
        event, id=event_id, profile_version=5, to=[to | {"events": [ended]}], happenings=[happening | {"topic": ended}]
    )
    task = {"logout": {"staff_id": visit["pk"]["S"].removeprefix("staff#"), "ended": {"all_before": 1}}}
    return [
        *items,
        earlier | {"sk": {"S": f"outbox#event#{5:020}#{event_id}"}},
        changed(job, id="logout", task=task) | {"pk": {"S": "job#logout"}},
    ]


def test_a_stack_of_format_2_upgrades_and_loses_no_job_logout_or_event(emulator, release, receiver):
    items = with_more_waiting(lines_of(2, "table"))
    jobs = [item for item in items if item["sk"]["S"] == "job"]
    tasks = [next(iter(document(job)["task"].items())) for job in jobs]
    for job in jobs:
        # Those that had failed would wait until 2031, so their wait is over. The stream brings the others.
        if "wake" not in job:
            job["due_sk"] = {"S": f"0#{document(job)['id']}"}

    # The alerts are of two API keys, one of whose mails had failed, and of an application.
    owed = {"lu.ma@uni.example": 1, "mo.ek@uni.example": 1, "kit.ax@uni.example": 1, "owner@example.org": 3}
    before = {address: len(emulator.mail_to(address)) for address in owed}

    with earlier_stack(emulator, release, "0816588") as stack:
        with stack.without(STREAM):
            fill(stack, items, lines_of(2, "files"), receiver)
            upgrade(stack)

        bodies = [receiver.next().body for _ in range(3)]
        events = [json.loads(body) for body in bodies if body.startswith("{")]
        assert [event["type"] for event in events] == ["staff.access_ended", "staff.erased"]
        assert {event["data"]["id"] for event in events} == {dict(tasks)["announce"]["staff_id"]}
        [[logout]] = [parse_qs(body)["logout_token"] for body in bodies if not body.startswith("{")]
        assert parts_of(logout)[1]["sub"] == dict(tasks)["logout"]["staff_id"]

        waiting = [job["pk"]["S"] for job in jobs] + ["outbox#event#", "outbox#to#", "ticket#"]
        eventually("all that was waiting", lambda: not re.search("|".join(waiting), stack.stored()))
        assert receiver.posts.empty()
        owner = Caller(stack, requests_of(2)[0][0]["proof"].split()[-1])
        for kind, task in tasks:
            if kind == "export":
                assert owner.call("GET", f"/exports/{task['id']}")["status"] == "ready"
            elif kind == "batch":
                assert owner.call("GET", f"/bulk-actions/{task['id']}")["status"] == "done"
            elif kind == "schedules":
                assert stack.schedules_of({"id": task["staff_id"]})
        eventually("the mail", lambda: all(len(emulator.mail_to(to)) - before[to] >= owed[to] for to in owed))
