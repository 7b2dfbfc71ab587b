// An auditor sees staff without changing them, and takes away the log and a past day's access.
import assert from "node:assert/strict";
import { test } from "node:test";

import { check, download, fill, openSettings, press, sees, serve } from "./support.js";

test("an auditor answers who had access, and changes nothing", async (t) => {
  const site = await serve(t);
  await site.accept("owner@example.org");
  let api = await site.ownersApi();
  await api("PUT", "/roles/staff::audit", { features: ["authorization.users_view", "authorization.audit_view"] });
  const add = (first_name, roles) => api("POST", "/staff", { first_name, last_name: "Sample", email: `${first_name}@uni.example`, roles });
  const ana = await add("Ana", ["staff::finance"]);
  await site.control("clock", { now: "2027-01-06T09:00:00Z" });
  api = await site.ownersApi();
  await api("POST", `/staff/${ana.id}/suspend`);
  await add("Aud", ["staff::audit"]);

  const page = await site.invitee("aud@uni.example");
  assert.equal(await page.getByRole("checkbox").or(page.getByRole("link", { name: "Add Staff" })).count(), 0);
  await check(page, "auditor-list");
  await page.getByText("More filters").click();
  await fill(page, { "Rights in Staffroom": "Has some" });
  await press(page, "Search");
  await sees(page, "2 people");

  await press(page, "Name");
  assert.equal(await page.locator("tbody th a").first().textContent(), "Aud Sample");
  await press(page, "Aud Sample");
  await press(page, "Sign-ins, failed attempts and applications");
  await sees(page, "By an emailed link");
  await check(page, "auditor-sign-ins");

  await openSettings(page, "Log");
  await fill(page, { About: "ana sample" });
  await press(page, "Search");
  await page.getByText("Who had access on a date").click();
  await check(page, "auditor-log");
  await press(page, "Export these");
  assert.match(await download(page), /"2027-01-06T09:00:00Z","suspended",.*"Ana Sample"/);

  await press(page, "Back to log");
  await page.getByText("Who had access on a date").click();
  await fill(page, { Date: "2027-01-05" });
  await press(page, "Make the file");
  assert.match(await download(page), /"ana@uni.example","staff::finance"/);
  await sees(page, "It lists 2 people");
});
