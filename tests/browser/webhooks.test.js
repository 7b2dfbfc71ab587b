import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { test } from "node:test";

import { check, fill, listen, openSettings, press, sees, serve } from "./support.js";

const ANA = { first_name: "Ana", last_name: "Silva", email: "ana.silva@uni.example", roles: ["staff::general"] };

/** The events that `receiver` has been posted since this was last called. Each must be signed with `secret`. */
function takeEvents(receiver, secret) {
  const key = Buffer.from(secret.replace("whsec_", ""), "base64");
  return receiver.posts.splice(0).map(({ headers, body }) => {
    const signature = createHmac("sha256", key).update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`);
    assert.equal(headers["webhook-signature"], `v1,${signature.digest("base64")}`);
    return JSON.parse(body).type;
  });
}

test("an owner adds a webhook, tests it, follows its deliveries and deletes it", async (t) => {
  const [site, receiver] = [await serve(t), await listen(t)];
  const page = await site.owner();
  const api = await site.ownersApi();
  await openSettings(page, "Webhooks");
  await check(page, "webhooks-empty");
  await press(page, "Add a webhook");
  await fill(page, { Address: "the door system", Changed: false });
  await press(page, "Add the webhook");
  await sees(page, "is not a full address");
  await check(page, "webhooks-refused");
  await fill(page, { Address: `${receiver.url}/doors` });
  await press(page, "Add the webhook");
  await check(page, "webhooks-added");
  const secret = await page.locator("#webhook-secret").innerText();

  await page.reload();
  await sees(page, secret);
  await openSettings(page, "Webhooks");
  await press(page, "127.0.0.1");
  await sees(page, "Added, Access started, Access ended, Erased", "Nothing sent");
  assert.ok(!(await page.content()).includes(secret));
  await check(page, "webhook-new");
  await press(page, "Send a test");
  await sees(page, "The test arrived.");
  assert.deepEqual(takeEvents(receiver, secret), ["webhook.test"]);

  const ana = await api("POST", "/staff", ANA);
  await site.control("settle");
  receiver.status = 503;
  await api("POST", `/staff/${ana.id}/suspend`);
  await site.control("settle");
  await page.reload();
  await sees(page, "Failing", "Ana Silva", "Failed, queued again", "it answered with the status 503");
  await check(page, "webhook-failing");
  receiver.status = 200;
  await site.control("clock", { now: "2027-01-04T09:05:00Z" });
  assert.deepEqual(takeEvents(receiver, secret), ["staff.created", "staff.access_ended", "staff.access_ended"]);

  await fill(page, { "Their email address": "nobody@uni.example" });
  await press(page, "Send their state");
  await sees(page, "Nobody has this address.");
  await fill(page, { "Their email address": ANA.email });
  await press(page, "Send their state");
  await sees(page, "It is on its way");
  await site.control("settle");
  assert.deepEqual(takeEvents(receiver, secret), ["staff.access_ended"]);
  await page.reload();
  assert.deepEqual(await page.locator("tbody .tag").allInnerTexts(), ["Arrived", "Arrived", "Failed, queued again", "Arrived", "Arrived"]);
  await check(page, "webhook-deliveries");

  await openSettings(page, "Webhooks");
  await sees(page, "1 webhook");
  await press(page, "127.0.0.1");
  await press(page, "Delete");
  await check(page, "webhooks-delete");
  await press(page, "Delete the webhook");
  await sees(page, "The webhook has been deleted.", "No webhooks yet");
  await openSettings(page, "Log");
  await sees(page, "Webhook added", "Webhook deleted");
});

test("a receiver stops its webhook with 410, and a test that arrives starts it again", async (t) => {
  const [site, receiver] = [await serve(t), await listen(t)];
  const page = await site.owner();
  const api = await site.ownersApi();
  const { secret } = await api("POST", "/webhooks", { url: receiver.url });
  receiver.status = 410;
  const ana = await api("POST", "/staff", ANA);
  await site.control("settle");

  await openSettings(page, "Webhooks");
  await sees(page, "Stopped");
  await check(page, "webhooks-list");
  await press(page, "127.0.0.1");
  await press(page, "Send a test");
  await sees(page, "The test did not arrive", "events are being dropped", "Not delivered");
  await check(page, "webhook-stopped");
  receiver.status = 200;
  await press(page, "Send a test");
  assert.doesNotMatch(await page.locator("main").innerText(), /Stopped/);
  await sees(page, "It has missed events about 1 person");
  await check(page, "webhook-missed");
  await press(page, "Send the state of them all");
  await site.control("settle");
  await page.reload();
  assert.doesNotMatch(await page.locator("main").innerText(), /It has missed events about/);
  await api("POST", `/staff/${ana.id}/suspend`);
  await site.control("settle");
  assert.deepEqual(takeEvents(receiver, secret), ["staff.created", "webhook.test", "webhook.test", "staff.updated", "staff.access_ended"]);
});
