"""A deployed stack, as its operator and its users reach it."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from emulator import Emulator, eventually

ROOT = Path(__file__).parents[2]
INSTITUTION = 'St Brigid\'s "Öffene" University, 100%25=all'
SENDER = "staff@mail.uni.example"
OWNER = "olive.owner@uni.example"
PASSWORD = "plum tractor violin sunrise 71"
FIRST_TIME = [
    *("--institution", INSTITUTION, "--time-zone", "Europe/London", "--sender", SENDER),
    *("--owner", OWNER, "--first-name", "Olive", "--last-name", "O'Neill"),
]
# The emulator checks these against the group `default` and against `*`, so it refuses the
# template's narrow statements. Only the copy that it is given is widened.
WIDENED = """\
          - { Effect: Allow, Action: ses:SendEmail, Resource: "*" }
          - Effect: Allow
            Action: [scheduler:CreateSchedule, scheduler:DeleteSchedule]
            Resource: arn:aws:scheduler:*:*:schedule/default/*
"""
WIDEN_BEFORE = "          - { Effect: Allow, Action: sqs:SendMessage, Resource: !GetAtt DeadLetters.Arn }"
# The emulator's gateway is not at the address that AWS would give it.
GATEWAY = '!Sub "https://${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}"'
# The emulator speaks only plain HTTP, which the bucket refuses. Its copy refuses the opposite.
PLAIN, SECURE = 'aws:SecureTransport: "false"', 'aws:SecureTransport: "true"'
STREAM, QUEUE = ["RunJobsStream", "RunBulkJobsStream"], ["DeliverQueue"]


def emulated(template):
    """The template as the emulator needs it. The first release's has only the statements to widen."""
    assert WIDEN_BEFORE in template
    template = template.replace(WIDEN_BEFORE, WIDENED + WIDEN_BEFORE, 1)
    return template.replace(GATEWAY, "!GetAtt Api.ApiEndpoint").replace(PLAIN, SECURE)


def with_template(release, template):
    """A copy of the unpacked archive with another template."""
    copy = Path(tempfile.mkdtemp(dir=release.parent))
    shutil.copytree(release, copy, copy_function=os.link, dirs_exist_ok=True)
    (copy / "template.yaml").unlink()
    (copy / "template.yaml").write_text(template)
    return copy


def link_in(text):
    return re.search(r"https?://\S+/confirm/[\w-]+", text)[0]


class Stack:
    def __init__(self, emulator: Emulator, release: Path, name: str):
        self.emulator, self.release, self.name = emulator, release, name
        self.outputs = {}
        self.printed = ""

    def start(self, command, *options):
        """Starts a command of the unpacked archive, where no Rust is to be found."""
        environment = self.emulator.environment.copy()
        folders = environment["PATH"].split(":")
        environment["PATH"] = ":".join(folder for folder in folders if "cargo" not in folder)
        words = [self.release / command, *options, "--stack", self.name]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(words, env=environment, cwd="/", text=True, **pipes)

    def run(self, command, *options):
        with self.start(command, *options) as process:
            printed = process.communicate()
        return subprocess.CompletedProcess(process.args, process.returncode, *printed)

    def deploy(self, *options):
        result = self.run("deploy", *options)
        assert (result.returncode, "deploy: " in result.stderr) == (0, False), result.stdout + result.stderr
        self.printed = result.stdout
        self.read_outputs()

    def read_outputs(self):
        described = self.emulator.client("cloudformation").describe_stacks(StackName=self.name)
        self.outputs = {each["OutputKey"]: each["OutputValue"] for each in described["Stacks"][0]["Outputs"]}

    def remove(self):
        cloudformation = self.emulator.client("cloudformation")
        cloudformation.delete_stack(StackName=self.name)
        cloudformation.get_waiter("stack_delete_complete").wait(StackName=self.name, WaiterConfig={"Delay": 1})

    def stored(self):
        pages = self.emulator.client("dynamodb").get_paginator("scan").paginate(TableName=self.outputs["TableName"])
        return str(list(pages.search("Items[]")))

    @contextlib.contextmanager
    def without(self, names):
        """Turns off the triggers of `STREAM` or `QUEUE`."""
        functions = self.emulator.client("lambda")
        triggers = [self.resource(name) for name in names]
        for trigger in triggers:
            functions.update_event_source_mapping(UUID=trigger, Enabled=False)
        try:
            yield
        finally:
            for trigger in triggers:
                functions.update_event_source_mapping(UUID=trigger, Enabled=True)

    @contextlib.contextmanager
    def without_sweep(self):
        scheduler = self.emulator.client("scheduler")
        schedule = scheduler.get_schedule(Name=self.resource("SweepTimer"))
        definition = {key: schedule[key] for key in ("Name", "ScheduleExpression", "FlexibleTimeWindow", "Target")}
        scheduler.update_schedule(**definition, State="DISABLED")
        try:
            yield
        finally:
            scheduler.update_schedule(**definition, State="ENABLED")

    def queued(self):
        """How many messages are waiting for `deliver`."""
        count = "ApproximateNumberOfMessages"
        found = self.emulator.client("sqs").get_queue_attributes(
            QueueUrl=self.resource("Calls"), AttributeNames=[count]
        )
        return int(found["Attributes"][count])

    def schedules_of(self, person):
        listed = self.emulator.client("scheduler").list_schedules(GroupName=self.resource("ScheduleGroup"))
        return sorted(each["Name"] for each in listed["Schedules"] if person["id"] in each["Name"])

    def resource(self, name):
        cloudformation = self.emulator.client("cloudformation")
        found = cloudformation.describe_stack_resource(StackName=self.name, LogicalResourceId=name)
        return found["StackResourceDetail"]["PhysicalResourceId"]

    def invoke(self, function, event):
        reply = self.emulator.client("lambda").invoke(FunctionName=self.resource(function), Payload=json.dumps(event))
        assert "FunctionError" not in reply, reply["Payload"].read()

    def log(self):
        pages = self.emulator.client("logs").get_paginator("filter_log_events")
        events = pages.paginate(logGroupName=self.outputs["FunctionLogGroup"]).search("events[]")
        return "\n".join(event["message"] for event in events)

    def log_records(self):
        return [json.loads(line) for line in self.log().splitlines() if line.startswith("{")]

    def mail_to(self, address):
        """Only this stack's that have a link, as the stored institutions share some addresses."""
        return [mail for mail in self.emulator.mail_to(address) if self.outputs["BaseUrl"] in mail["BodyText"]]

    def invitation(self, address, number=1):
        mails = eventually(f"mail {number} to {address}", lambda: self.mail_to(address)[number - 1 :])
        return link_in(mails[0]["BodyText"])

    def fetch(self, method, path, body=None, headers=None):
        return self.emulator.fetch(method, self.outputs["BaseUrl"] + path, body, headers)

    def confirm(self, link):
        Caller(self).call("POST", link[link.index("/confirm/") :], {"password": PASSWORD}, expect=204)

    def cookie(self, address):
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        signed_in = self.fetch("POST", "/sign-in", urlencode({"email": address, "password": PASSWORD}), form)
        assert signed_in.status == 303
        return signed_in.headers["Set-Cookie"].split(";")[0]

    def sign_in(self, address):
        session = Caller(self).call("POST", "/sessions", {"email": address, "password": PASSWORD}, expect=201)
        return Caller(self, session["token"])


class Caller:
    """Uses the JSON API, through the gateway."""

    def __init__(self, stack: Stack, token=None):
        self.stack, self.token = stack, token

    def send(self, method, path, body=None):
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        if isinstance(body, dict):
            body, headers["Content-Type"] = json.dumps(body), "application/json"
        return self.stack.fetch(method, f"/api/v1{path}", body, headers)

    def call(self, method, path, body=None, expect=200):
        reply = self.send(method, path, body)
        assert reply.status == expect, f"{method} {path}: {reply.status} {reply.text}"
        return reply.json if reply.body else None

    def add(self, first_name, last_name, **more):
        email = f"{first_name}.{last_name}@uni.example".lower()
        person = {"first_name": first_name, "last_name": last_name, "email": email, "roles": ["staff::general"]}
        return self.call("POST", "/staff", person | more, expect=201)

    def once(self, path, is_ready):
        return eventually(path, lambda: (found := self.call("GET", path)) and is_ready(found) and found)

    def history(self, person):
        return self.call("GET", f"/staff/{person['id']}/events")["items"]
