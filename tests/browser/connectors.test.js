// A connector closes a leaver's account in the pretend directory, and the report of leavers proves it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { text } from "node:stream/consumers";

import { check, fill, openSettings, press, sees, serve, serveDemo, signIn } from "./support.js";

const rowOf = (page, name) => page.getByRole("row").filter({ hasText: name }).innerText();

/** A browser on the pretend directory, and a way to ask what it shows of an account once all work is done. */
async function watchDirectory(site) {
  const page = await site.stranger();
  await page.goto("/_local/directory");
  return async (login) => {
    await site.control("settle");
    await press(page, "look again");
    return (await rowOf(page, login)).match(/Enabled|Disabled/)[0];
  };
}

test("in the demo, a newcomer suspends someone, watches their account close and open, and finds the proof", async (t) => {
  const site = await serveDemo(t);
  const [page, stateOf, amara] = [await site.stranger(), await watchDirectory(site), "amara.inkwell@uni.example"];
  async function onProfile() {
    await site.control("settle");
    await page.reload();
    return page.locator(".accounts").innerText();
  }
  assert.equal(await stateOf(amara), "Enabled");
  await page.goto("/sign-in");
  await signIn(page, "harriet.quillfeather@uni.example", "lantern walrus timetable");
  await page.goto("/settings/staff?q=inkwell");
  await press(page, "Amara Inkwell");
  assert.match(await onProfile(), /Pretend directory\s+Open/);

  await press(page, "Suspend");
  await press(page, "Suspend");
  assert.equal(await stateOf(amara), "Disabled");
  assert.match(await onProfile(), /Pretend directory\s+Closing/);
  await site.control("clock", { now: "2027-01-04T09:02:00Z" });
  assert.match(await onProfile(), /Pretend directory\s+Closed/);
  await check(page, "connectors-profile-closed");

  await press(page, "Reactivate");
  await press(page, "Reactivate");
  assert.equal(await stateOf(amara), "Enabled");
  assert.match(await onProfile(), /Pretend directory\s+Open/);

  const owner = await site.owner();
  await openSettings(owner, "Leavers");
  await check(owner, "connectors-leavers");
  assert.match(await rowOf(owner, amara), /They came back.*Pretend directory \(connector\) confirmed closed/s);
  await press(owner, "Export");
  const started = owner.waitForEvent("download");
  await owner.getByRole("link", { name: "Download CSV" }).click();
  assert.match(await text(await (await started).createReadStream()), /amara\.inkwell@uni\.example.*Pretend directory/);
});

test("an owner adds a SCIM connector, tries it, sees what it would do, and starts it", async (t) => {
  const site = await serve(t);
  const [owner, stateOf] = [await site.owner(), await watchDirectory(site)];
  const api = await site.ownersApi();
  const add = (first_name, email) => api("POST", "/staff", { first_name, last_name: "Silva", email, roles: ["staff::general"] });
  const [ana, ben] = [await add("Ana", "ana@uni.example"), await add("Ben", "ben@uni.example")];
  await site.directoryAccount("Ana Silva", ana.email);
  await site.directoryAccount("Mo Ek", ben.email);
  await site.directoryAccount("Front Desk", "desk@uni.example");

  await openSettings(owner, "Connectors");
  await check(owner, "connectors-none");
  await press(owner, "Another system, by SCIM 2.0");
  await fill(owner, { Name: "Mail", "SCIM address": `${site.url}/_local/directory/wrong`, Token: "fictional" });
  await press(owner, "Add the connector");
  await site.control("settle");
  await press(owner, "Try it");
  await check(owner, "connectors-wrong-address");
  await sees(owner, "404");
  await press(owner, "Edit");
  await fill(owner, { "SCIM address": `${site.url}/_local/directory`, Token: "fictional" });
  await press(owner, "Save");
  await site.control("settle");
  await press(owner, "Try it");
  await sees(owner, "nothing was found to be missing");

  for (const { id } of [ana, ben]) await api("POST", `/staff/${id}/suspend`);
  assert.equal(await stateOf(ana.email), "Enabled");
  await owner.reload();
  await check(owner, "connectors-preview");
  await sees(owner, "It changes nothing until you start it", "It would now close 1 account");
  assert.match(await rowOf(owner, "Ben Silva"), /Mo Ek.*Waits for an owner/s);
  await press(owner, "1 would be closed");
  await sees(owner, "Ana Silva");

  await press(owner, "Start it");
  await sees(owner, "It has been started.", "Running");
  assert.deepEqual([await stateOf(ana.email), await stateOf(ben.email), await stateOf("desk@")], ["Disabled", "Enabled", "Enabled"]);
  await press(owner, "Enabled accounts that match no profile");
  await sees(owner, "Front Desk");
  await check(owner, "connectors-unmatched");
});
