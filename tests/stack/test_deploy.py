"""The deploy command, and the remedies of docs/operating.md."""

import html
import json
import shlex
import subprocess
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import yaml
from emulator import REGION, eventually
from stack import FIRST_TIME, INSTITUTION, OWNER, Stack, link_in, with_template

UNMAKEABLE = """
  Unmakeable:
    Type: AWS::CloudWatch::Dashboard
    DependsOn: [Table, Secret]
    Properties: { DashboardBody: "" }
"""
FAILING_CLI = """#!/bin/sh
case "$*" in
  "cloudformation deploy "*) exit 255 ;;
  "cloudformation list-change-sets "*) echo the-change-set ;;
  "cloudformation describe-events "*"--change-set-name the-change-set "*) echo "GatewayLog already exists" ;;
  *) PATH=${PATH#*:} exec aws "$@" ;;
esac
"""


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "--institution --time-zone --sender --owner --first-name --last-name"),
        ([*FIRST_TIME, "--time-zone", "Europe/Londn"], "is not a time zone"),
        ([*FIRST_TIME, "--owner", "olive.uni.example"], "olive.uni.example"),
        ([*FIRST_TIME, "--sender", "staff@elsewhere.example"], "nor its domain is verified"),
        ([*FIRST_TIME, "--domain", "staff.uni.example"], "--domain needs --certificate"),
        ([*FIRST_TIME, "--invitation-hours", "1.5"], "whole number"),
        (["--institution", "--sender", "staff@uni.example"], "--institution needs a value"),
        (["--timezone", "UTC"], "--timezone is not an option"),
    ],
)
def test_a_mistake_is_named_before_anything_is_made(emulator, release, options, cause):
    result = Stack(emulator, release, "mistaken").run("deploy", *options)
    assert result.returncode != 0
    assert cause in result.stderr
    stacks = emulator.client("cloudformation").list_stacks()["StackSummaries"]
    assert "mistaken" not in [each["StackName"] for each in stacks]


def test_an_upgrade_keeps_the_data_the_settings_and_the_owners_sign_in_and_follows_a_new_time_zone(stack, owner):
    kim = owner.add("Kim", "Sato", access_from="2090-01-01")

    def is_set_for(zone):
        midnight = int(datetime(2090, 1, 1, tzinfo=ZoneInfo(zone)).timestamp())
        return stack.schedules_of(kim) == [f"{kim['id']}-opens-{midnight}"]

    stack.deploy("--time-zone", "Asia/Tokyo")
    eventually("a schedule in Tokyo", lambda: is_set_for("Asia/Tokyo"))

    again = ["--owner", OWNER, "--first-name", "Olive", "--last-name", "O'Neill"]
    stack.deploy("--invitation-hours=72", "--time-zone", "Europe/London", *again)
    eventually("a schedule in London", lambda: is_set_for("Europe/London"))
    assert stack.outputs["InvitationHours"] == "72"
    assert INSTITUTION in html.unescape(stack.fetch("GET", "/sign-in").text)
    assert "/confirm/" not in stack.printed
    assert "staffroom check --stack staffroom" in stack.printed
    assert owner.call("GET", "/me")["email"] == OWNER


def test_owner_add_is_the_way_back_in(stack, owner):
    finn = owner.add("Finn", "Berg", access_until="2020-01-31")
    assert finn["status"] == "user::suspended"
    result = stack.run("staffroom", "owner", "add", finn["email"], "--first-name", "Finn", "--last-name", "Berg")
    assert result.returncode == 0, result.stderr
    stack.confirm(link_in(result.stdout))
    assert stack.sign_in(finn["email"]).call("GET", "/me")["roles"].count("admin::owner") == 1


def test_the_stack_runs_on_a_restored_table(stack, owner):
    dynamodb, own_table = stack.emulator.client("dynamodb"), stack.outputs["TableName"]
    kept = owner.add("Gita", "Rao", access_from="2090-01-01")
    dynamodb.restore_table_to_point_in_time(
        SourceTableName=own_table, TargetTableName="restored", UseLatestRestorableTime=True
    )
    lost = owner.add("Hugo", "Marin", access_from="2090-01-01")

    stack.deploy("--table", "restored")
    try:
        owner.call("GET", f"/staff/{kept['id']}")
        owner.call("GET", f"/staff/{lost['id']}", expect=404)
        assert stack.invitation(owner.add("Ines", "Costa")["email"])
        expiry = dynamodb.describe_time_to_live(TableName="restored")["TimeToLiveDescription"]
        assert expiry == {"TimeToLiveStatus": "ENABLED", "AttributeName": "ttl"}
    finally:
        stack.deploy("--table", "")
    owner.call("GET", f"/staff/{lost['id']}")


def test_a_stack_with_a_domain_links_to_it_and_leaves_its_table_when_removed(emulator, release):
    certificate = emulator.client("acm").request_certificate(DomainName="staff.uni.example")["CertificateArn"]
    stack = Stack(emulator, release, "with-domain")
    options = ["--owner", "second.owner@uni.example", "--domain", "staff.uni.example", "--certificate", certificate]
    stack.deploy(*FIRST_TIME, *options)
    assert link_in(stack.printed).startswith("https://staff.uni.example/confirm/")
    assert stack.outputs["DomainTarget"] in stack.printed

    stack.deploy("--domain", "", "--certificate", "")
    assert "It was at https://staff.uni.example, which was also its OpenID issuer" in stack.printed

    stack.remove()
    table = emulator.client("dynamodb").describe_table(TableName=stack.outputs["TableName"])["Table"]
    assert table["DeletionProtectionEnabled"]
    assert emulator.client("dynamodb").scan(TableName=stack.outputs["TableName"])["Count"] > 0


def test_the_deployed_template_has_no_alias(stack):
    """CloudFormation refuses them, and the emulator does not."""
    cloudformation = stack.emulator.client("cloudformation")
    body = cloudformation.get_template(StackName=stack.name, TemplateStage="Original")["TemplateBody"]
    assert body.count("STAFFROOM_SES_RATE") == 2
    assert not any(isinstance(token, yaml.AliasToken) for token in yaml.scan(body))


def test_a_failed_first_attempt_is_explained_leaves_nothing_and_names_its_own_stack(emulator, release):
    def kept():
        secrets = emulator.client("secretsmanager").list_secrets()["SecretList"]
        return [each["Name"] for each in secrets] + emulator.client("dynamodb").list_tables()["TableNames"]

    before = kept()
    faulty = (release / "template.yaml").read_text().replace("\nOutputs:\n", UNMAKEABLE + "\nOutputs:\n")
    stack = Stack(emulator, with_template(release, faulty), "doomed")
    first, second = stack.run("deploy", *FIRST_TIME), stack.run("deploy", *FIRST_TIME)
    assert (first.returncode, second.returncode) == (1, 1)
    assert "Unmakeable" in first.stderr
    assert kept() == before

    [advice] = {text.split("Remove it with: ")[1].splitlines()[0] for text in (first.stderr, second.stderr)}
    assert f"--region {REGION} --stack-name arn:aws:cloudformation:{REGION}:" in advice
    subprocess.run(shlex.split(advice), env=emulator.environment | {"AWS_DEFAULT_REGION": "us-east-1"}, check=True)
    stacks = emulator.client("cloudformation").list_stacks()["StackSummaries"]
    assert [each["StackStatus"][:6] for each in stacks if each["StackName"] == "doomed"] == ["DELETE"]


def test_a_change_set_that_fails_validation_is_explained(stack, tmp_path, monkeypatch):
    """The emulator validates no change set, so a script stands in for those three calls of the CLI."""
    (tmp_path / "aws").write_text(FAILING_CLI)
    (tmp_path / "aws").chmod(0o755)
    monkeypatch.setitem(stack.emulator.environment, "PATH", f"{tmp_path}:{stack.emulator.environment['PATH']}")
    result = stack.run("deploy")
    assert result.returncode == 1
    assert "GatewayLog already exists" in result.stderr
    assert "delete-stack" not in result.stderr


def test_the_dashboard_is_json_with_every_name_filled_in(stack):
    body = stack.emulator.client("cloudwatch").get_dashboard(DashboardName=stack.outputs["DashboardName"])
    widgets = json.loads(body["DashboardBody"])["widgets"]
    assert "${" not in str(widgets)
    assert stack.outputs["TableName"] in str(widgets)
    assert {each["properties"]["region"] for each in widgets} == {REGION}
