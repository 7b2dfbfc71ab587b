"""A webhook's events go through the queue and `deliver`, with no sweep to help them."""

import base64
import hmac
import json

import pytest
from emulator import eventually
from receiver import held_in_the_queue
from stack import OWNER


@pytest.fixture
def webhook(owner, receiver, without_sweep):
    webhook = owner.call("POST", "/webhooks", {"url": receiver.address, "events": ["staff.access_ended"]}, expect=201)
    yield webhook
    owner.call("DELETE", f"/webhooks/{webhook['id']}", expect=204)


def test_a_suspension_is_signed_and_is_tried_again_by_a_delayed_message(stack, owner, receiver, webhook):
    wim = owner.add("Wim", "Quarto")
    receiver.statuses.append(503)
    with held_in_the_queue(stack, receiver):
        owner.call("POST", f"/staff/{wim['id']}/suspend")

    failed, post = receiver.next(), receiver.next()
    assert (failed.headers["webhook-id"], failed.body) == (post.headers["webhook-id"], post.body)
    assert json.loads(post.body)["data"]["id"] == wim["id"]
    owner.once("/webhooks", lambda listed: listed["items"][0]["failing_since"] is None)

    # One function sealed the secret, and another opened it.
    key = base64.b64decode(webhook["secret"].removeprefix("whsec_"))
    signed = f"{post.headers['webhook-id']}.{post.headers['webhook-timestamp']}.{post.body}".encode()
    assert post.headers["webhook-signature"] == f"v1,{base64.b64encode(hmac.digest(key, signed, 'sha256')).decode()}"
    assert webhook["secret"] not in stack.log()


def test_a_410_is_mailed_and_whoever_was_missed_is_sent_later(stack, owner, receiver, webhook):
    yan, missed = owner.add("Yan", "Octavo"), f"/webhooks/{webhook['id']}/missed"
    receiver.statuses.append(410)
    owner.call("POST", f"/staff/{yan['id']}/suspend")
    receiver.next()
    eventually("the mail", lambda: [each for each in stack.emulator.mail_to(OWNER) if "no more" in each["BodyText"]])
    assert [each["staff_id"] for each in owner.call("GET", missed)["items"]] == [yan["id"]]

    headers = {"Cookie": stack.cookie(OWNER), "Content-Type": "application/x-www-form-urlencoded"}
    assert stack.fetch("POST", f"/settings/webhooks/{webhook['id']}/test", "", headers).status == 303
    assert json.loads(receiver.next().body)["type"] == "webhook.test"
    owner.call("POST", missed, expect=204)
    state = json.loads(receiver.next().body)
    assert (state["type"], state["data"]["id"]) == ("staff.access_ended", yan["id"])
    assert owner.call("GET", missed)["items"] == []
