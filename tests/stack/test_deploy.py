"""The deploy command, and the remedies of docs/operating.md."""

import html

import pytest
import yaml
from stack import FIRST_TIME, INSTITUTION, OWNER, Stack, link_in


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


def test_an_upgrade_keeps_the_data_the_settings_and_the_owners_sign_in(stack, owner):
    stack.deploy("--invitation-hours=72", "--owner", OWNER, "--first-name", "Olive", "--last-name", "O'Neill")
    assert stack.outputs["InvitationHours"] == "72"
    assert INSTITUTION in html.unescape(stack.fetch("GET", "/sign-in").text)
    assert "/confirm/" not in stack.printed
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

    cloudformation = emulator.client("cloudformation")
    cloudformation.delete_stack(StackName=stack.name)
    cloudformation.get_waiter("stack_delete_complete").wait(StackName=stack.name, WaiterConfig={"Delay": 1})
    assert emulator.client("dynamodb").scan(TableName=stack.outputs["TableName"])["Count"] > 0


def test_the_deployed_template_has_no_alias(stack):
    """CloudFormation refuses them, and the emulator does not."""
    cloudformation = stack.emulator.client("cloudformation")
    body = cloudformation.get_template(StackName=stack.name, TemplateStage="Original")["TemplateBody"]
    assert body.count("STAFFROOM_SES_RATE") == 2
    assert not any(isinstance(token, yaml.AliasToken) for token in yaml.scan(body))
