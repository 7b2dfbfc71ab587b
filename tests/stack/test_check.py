"""`staffroom check`, on a good stack and with parts taken away.

A check spends most of its time waiting for its canary's access to end, and by then it has judged the schedule and the
mail. So each begins when the one before has come that far, and they wait side by side.
"""

import contextlib
import json
import re
import signal

import pytest
from emulator import eventually
from stack import QUEUE, STREAM

# A job has half the patience to arrive, which must cover cold starts on a busy machine.
PATIENTLY = 50
TRIED = ["Gateway", "Stream", "Queue", "Schedule", "Mail", "End of access", "Export", "Cleaning up"]
BEYOND_AN_EMULATOR = ["Schedule's role", "Bounce", "SES sandbox", "Alarms", "Lambda's quota"]
LAST_WAIT = "Signing in as them"


class Check:
    def __init__(self, process):
        self.process, self.printed = process, ""

    def until(self, words):
        while words not in self.printed:
            line = self.process.stdout.readline()
            assert line, self.printed + self.process.stderr.read()
            self.printed += line
        return self

    def finish(self):
        self.printed += self.process.stdout.read() + self.process.stderr.read()
        self.process.wait()

    @property
    def code(self):
        return self.process.returncode

    @property
    def parts(self):
        """Those that got each verdict."""
        parts = {}
        for verdict, part in re.findall(r"(?m)^(passed|FAILED|warning|not shown) +(.{16})", self.printed):
            parts.setdefault(verdict, []).append(part.strip())
        return parts


@contextlib.contextmanager
def checking(stack, owner):
    """Gives a way to start checks, and sees that they leave nothing behind."""
    keys = owner.call("GET", "/api-keys")
    with contextlib.ExitStack() as running:

        def start(patience):
            process = running.enter_context(stack.start("staffroom", "check", "--patience", str(patience)))
            running.callback(process.terminate)
            return Check(process)

        yield start
    assert owner.call("GET", "/api-keys") == keys
    assert "simulator.amazonses.com" not in stack.stored()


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


@contextlib.contextmanager
def sandboxed(stack):
    ses = stack.emulator.client("sesv2")
    account = {"MailType": "TRANSACTIONAL", "WebsiteURL": "https://uni.example"}
    ses.put_account_details(**account, ProductionAccessEnabled=False)
    try:
        yield
    finally:
        ses.put_account_details(**account, ProductionAccessEnabled=True)


@pytest.fixture(scope="module")
def checks(stack, owner):
    """Finished checks, by what each lacked. The sweep is off, or it would mend a fault once that is lifted."""
    checks = {}
    with stack.without_sweep(), checking(stack, owner) as start, contextlib.ExitStack() as to_the_end:
        checks["nothing"] = start(PATIENTLY).until(LAST_WAIT)
        with denied(stack, "scheduler:*"):
            checks["schedules"] = start(PATIENTLY).until(LAST_WAIT)
        # The queue and the stream are judged at the very end, and the account after that.
        with stack.without(QUEUE):
            with denied(stack, "ses:*"):
                checks["mail and queue"] = start(PATIENTLY).until(LAST_WAIT)
            with stack.without(STREAM):
                # No job is meant to arrive in time. The first ends before the second begins its last wait.
                checks["stream"], checks["stream at first"] = start(20), start(30)
                checks["nothing"].finish()
                to_the_end.enter_context(sandboxed(stack))
                checks["stream"].finish()
                checks["stream at first"].until(LAST_WAIT)
            for check in checks.values():
                check.finish()
    return checks


def test_a_good_stack_passes_and_what_an_emulator_cannot_show_is_not_passed(stack, checks):
    check = checks["nothing"]
    expected = {"passed": TRIED, "not shown": BEYOND_AN_EMULATOR, "warning": ["DKIM"]}
    assert (check.code, check.parts) == (0, expected), check.printed
    [address] = re.findall(r"bounce\+\w+@simulator\.amazonses\.com", check.printed)
    assert len(stack.emulator.mail_to(address)) == 1


def test_it_names_the_stream_and_blames_nothing_that_depends_on_it(stack, checks):
    check = checks["stream"]
    assert (check.code, check.parts["FAILED"]) == (1, ["Stream"]), check.printed
    assert {"Queue", "Schedule", "Mail", "Export"} <= set(check.parts["not shown"]), check.printed


def test_a_stream_that_starts_late_is_named_and_nothing_else_is_blamed(stack, checks):
    check = checks["stream at first"]
    assert check.parts["FAILED"] == ["Stream"], check.printed


def test_it_names_the_schedules(stack, checks):
    check = checks["schedules"]
    assert (check.code, check.parts["FAILED"]) == (1, ["Schedule"]), check.printed
    assert "Mail" in check.parts["passed"], check.printed


def test_it_names_the_mail_permission_and_the_queue_and_the_alarm_has_its_line(stack, checks):
    check = checks["mail and queue"]
    assert (check.code, check.parts["FAILED"]) == (1, ["Queue", "Mail"]), check.printed
    assert "AccessDenied" in check.printed
    assert "Deliver's SQS trigger must be enabled" in check.printed
    eventually("the alarm's line", lambda: [each for each in stack.log_records() if each.get("mail_held") == 1])


def test_it_warns_of_the_sandbox(stack, checks):
    check = checks["mail and queue"]
    assert check.parts["warning"] == ["SES sandbox", "DKIM"], check.printed


def test_it_cleans_up_when_it_is_interrupted(stack, owner):
    with checking(stack, owner) as start:
        check = start(20).until("Waiting for a schedule")
        assert "simulator.amazonses.com" in stack.stored()
        check.process.send_signal(signal.SIGINT)
        check.finish()
    assert (check.code, "interrupted" in check.printed) == (1, True), check.printed
