"""`staffroom check`, on a good stack and with one part at a time taken away."""

import contextlib
import json
import re
import signal

import pytest
from emulator import eventually

# A job has half the patience to arrive, which must cover cold starts on a busy machine.
PATIENTLY = ("check", "--patience", "50")
# For when no job is meant to arrive in time.
QUICKLY = ("check", "--patience", "20")
TRIED = ["Gateway", "Stream", "Schedule", "Mail", "End of access", "Export", "Cleaning up"]
BEYOND_AN_EMULATOR = ["Schedule's role", "Bounce", "SES sandbox", "Alarms", "Lambda's quota"]


def check(stack, command=PATIENTLY):
    """Its exit code, the parts that got each verdict, and what it printed."""
    result = stack.run("staffroom", *command)
    parts = {}
    for verdict, part in re.findall(r"(?m)^(passed|FAILED|warning|not shown) +(.{16})", result.stdout):
        parts.setdefault(verdict, []).append(part.strip())
    return result.returncode, parts, result.stdout + result.stderr


@contextlib.contextmanager
def denied(stack, action):
    iam = stack.emulator.client("iam")
    roles = [{"RoleName": stack.resource(role), "PolicyName": "denial"} for role in ("RunJobsRole", "RunBulkJobsRole")]
    policy = {"Version": "2012-10-17", "Statement": [{"Effect": "Deny", "Action": action, "Resource": "*"}]}
    for role in roles:
        iam.put_role_policy(**role, PolicyDocument=json.dumps(policy))
    try:
        yield
    finally:
        for role in roles:
            iam.delete_role_policy(**role)


@pytest.fixture(autouse=True)
def leaves_nothing(stack, owner):
    keys = owner.call("GET", "/api-keys")
    yield
    assert owner.call("GET", "/api-keys") == keys
    assert "simulator.amazonses.com" not in stack.stored()


def test_a_good_stack_passes_and_what_an_emulator_cannot_show_is_not_passed(stack):
    code, parts, printed = check(stack)
    assert (code, parts) == (0, {"passed": TRIED, "not shown": BEYOND_AN_EMULATOR, "warning": ["DKIM"]}), printed
    [address] = re.findall(r"bounce\+\w+@simulator\.amazonses\.com", printed)
    assert len(stack.emulator.mail_to(address)) == 1


def test_it_names_the_stream_and_blames_nothing_that_depends_on_it(stack):
    with stack.without_stream():
        code, parts, printed = check(stack, QUICKLY)
    assert (code, parts["FAILED"]) == (1, ["Stream"]), printed
    assert {"Schedule", "Mail", "Export"} <= set(parts["not shown"]), printed


def test_a_stream_that_starts_late_is_named_and_nothing_else_is_blamed(stack):
    with contextlib.ExitStack() as running:
        with stack.without_stream():
            process = running.enter_context(stack.start("staffroom", *QUICKLY))
            next(line for line in process.stdout if "Signing in as them" in line)
        printed = process.stdout.read()
    assert re.findall(r"(?m)^FAILED +(\w+)", printed) == ["Stream"], printed


def test_it_names_the_schedules_and_the_sandbox(stack):
    ses = stack.emulator.client("sesv2")
    account = {"MailType": "TRANSACTIONAL", "WebsiteURL": "https://uni.example"}
    ses.put_account_details(**account, ProductionAccessEnabled=False)
    try:
        with denied(stack, "scheduler:*"):
            code, parts, printed = check(stack)
    finally:
        ses.put_account_details(**account, ProductionAccessEnabled=True)
    assert (code, parts["FAILED"], parts["warning"]) == (1, ["Schedule"], ["SES sandbox", "DKIM"]), printed
    assert "Mail" in parts["passed"], printed


def test_it_names_the_mail_permission_and_the_alarm_has_its_line(stack):
    with denied(stack, "ses:*"):
        code, parts, printed = check(stack)
    assert (code, parts["FAILED"]) == (1, ["Mail"]), printed
    assert "AccessDenied" in printed
    eventually("the alarm's line", lambda: [each for each in stack.log_records() if each.get("mail_held") == 1])


def test_it_cleans_up_when_it_is_interrupted(stack):
    with stack.start("staffroom", *QUICKLY) as process:
        next(line for line in process.stdout if "Waiting for a schedule" in line)
        assert "simulator.amazonses.com" in stack.stored()
        process.send_signal(signal.SIGINT)
        assert "interrupted" in process.communicate()[1]
    assert process.returncode == 1
