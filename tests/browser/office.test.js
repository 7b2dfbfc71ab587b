// An office's daily tasks, each done by what the pages say.
import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { test } from "node:test";

import { PHONE, check, fill, openSettings, press, sees, serve } from "./support.js";

async function start(t, options) {
  const site = await serve(t);
  const [office, api] = [await site.owner(options), await site.ownersApi()];
  const add = (name, more) => api("POST", "/staff", { first_name: name, last_name: "Sample", email: `${name}@uni.example`, roles: ["staff::lecturer"], ...more });
  const addMany = async (count, more) => {
    for (let n = 0; n < count; n++) await add(`Tutor${n}`, more(n));
  };
  /** Ticks every lecturer, and chooses what to do to them. */
  const forLecturers = async (action, count) => {
    await press(office, "Staff");
    await fill(office, { Role: "Lecturer" });
    await press(office, "Search");
    await fill(office, { "Tick all": true, "Action on several people": action });
    await sees(office, `${count} ticked`);
    await press(office, "For those ticked…");
  };
  const confirm = async (button, done) => {
    await press(office, button);
    await office.getByRole("heading", { name: done, exact: true }).waitFor();
    await office.waitForLoadState();
  };
  return { site, office, api, add, addMany, forLecturers, confirm };
}

test("a new owner brands the installation from the first steps", async (t) => {
  const { site, office, add } = await start(t);
  await check(office, "first-steps");
  await press(office, "Add your logo, colour and help contact");
  await office.getByLabel("Logo").setInputFiles({ name: "logo.png", mimeType: "image/png", buffer: Buffer.from("<svg onload='alert(1)'/>") });
  await fill(office, { Colour: "#ffd100", "Help contact": "hr@uni.example", "A paragraph": "Welcome to the faculty.", "Address of your privacy": "https://uni.example/privacy" });
  await press(office, "Save changes");
  await sees(office, "must be a PNG or JPEG");
  await check(office, "institution-refused");
  await office.getByLabel("Logo").first().setInputFiles({ name: "logo.jpg", mimeType: "image/jpeg", buffer: await office.locator("h1").screenshot({ type: "jpeg" }) });
  await press(office, "Save changes");
  await sees(office, "Your changes were saved");
  await office.getByLabel("Logo").first().setInputFiles("../../infra/local/src/demo/logo.png");
  await press(office, "Save changes");
  await check(office, "institution");
  await press(office, "Settings");
  assert.equal(await office.locator(".tag.good").count(), 1);
  await check(office, "settings");

  await add("Ana");
  const ana = await site.stranger();
  await ana.goto("/sign-in");
  assert.equal(await ana.locator(".brand img").evaluate((logo) => logo.naturalWidth), 80);
  assert.equal(await ana.locator(".masthead").evaluate((head) => getComputedStyle(head).borderTopColor), "rgb(255, 209, 0)");
  await check(ana, "branded-sign-in");
  await ana.goto("/_local/mail?to=ana@uni.example");
  await press(ana, "See it as sent");
  assert.match(await ana.locator("body").innerText(), /You were added by Staffroom Owner[^]*Welcome to the faculty\.[^]*hr@uni\.example/);
  await check(ana, "branded-invitation");
});

test("a lecturer with one name is added for two terms, from a pasted address", async (t) => {
  const { site, office } = await start(t);
  await press(office, "Add Staff");
  await office.getByText("Later terms", { exact: true }).click();
  await fill(office, {
    "First name": "Wulandari", "They have only one name": true, "Email address": "Wulandari <w@uni.example>", Lecturer: true,
    "First day": "2027-01-11", "Last day": "2027-03-26", "Later term 1 starts": "2027-09-27", "Later term 1 ends": "2027-12-10",
  });
  await sees(office, "Nothing is sent until 11 January 2027", "Between terms they cannot sign in");
  await press(office, "Add Staff");
  await sees(office, "Wulandari was added", "Starts 11 Jan", "27 September 2027 to 10 December 2027");

  await site.control("clock", { now: "2027-04-01T09:00:00Z" });
  const { items } = await (await site.ownersApi())("GET", "/staff?stage=between_terms");
  assert.deepEqual(items.map(({ email }) => email), ["w@uni.example"]);
});

for (const javaScriptEnabled of [true, false]) {
  test(`a wrong year is corrected before it does harm, ${javaScriptEnabled ? "with" : "without"} script`, async (t) => {
    const { site, office, add } = await start(t, { javaScriptEnabled });
    await add("Ana", { access_until: "2027-03-31" });
    const ana = await site.invitee("ana@uni.example");
    await press(office, "Staff");
    await press(office, "Ana Sample");
    await press(office, "Edit");
    await fill(office, { "Last day": "2026-06-30", "Job title": "Tutor" });
    await sees(office, javaScriptEnabled ? "30 June 2026, has passed, so their access ends now" : "You are asked to confirm");
    await press(office, "Save changes");
    await sees(office, "End access for Ana Sample now?", "30 June 2026, has passed", "Nothing is saved yet");
    if (javaScriptEnabled) await check(office, "edit-confirm");

    await press(office, "Go back and correct it");
    await fill(office, { "Last day": "2027-06-30" });
    await press(office, "Save changes");
    await sees(office, "Your changes were saved", "30 June 2027", "Tutor");
    await ana.reload();
    await sees(ana, "My account");
  });
}

test("twelve people are extended, and none is shortened", async (t) => {
  const { office, api, addMany, forLecturers, confirm } = await start(t);
  await addMany(12, (n) => ({ access_until: n < 4 ? "2027-12-31" : "2027-03-31" }));
  await forLecturers("Set dates", 12);
  await fill(office, { "Last day": "2027-06-30" });
  await press(office, "Preview with these dates");
  await sees(office, "4 people will have an earlier last day");
  await check(office, "bulk-shortens");
  await fill(office, { "Only if later": true });
  await press(office, "Preview with these dates");
  await confirm("Set dates for 8 people", "Dates set for 8 people");

  const days = (await api("GET", "/staff?role=staff::lecturer")).items.map(({ access_until }) => access_until);
  assert.deepEqual(days.sort(), [...Array(8).fill("2027-06-30"), ...Array(4).fill("2027-12-31")]);
});

test("thirty people are given a role, after one is dropped from the preview", async (t) => {
  const { office, api, addMany, forLecturers, confirm } = await start(t);
  await addMany(31, () => ({}));
  await forLecturers("Give a role", 31);
  await fill(office, { Admissions: true });
  await check(office, "bulk-roles");
  await press(office, "Preview with these roles");
  await fill(office, { "Include Tutor7 ": false });
  await press(office, "Give roles to 31 people");
  await sees(office, "Nothing has changed yet", "Left out");
  await confirm("Give roles to 30 people", "Roles given to 30 people");

  const { total, items } = await api("GET", "/staff?role=staff::admissions");
  assert.equal(total, 30);
  assert.ok(items.every(({ first_name, roles }) => first_name !== "Tutor7" && roles.length === 2));
});

test("people who are unticked in a preview stay so on its other pages", async (t) => {
  const { office, api, addMany, confirm } = await start(t);
  await addMany(55, () => ({}));
  await office.goto("/settings/staff?role=staff::lecturer");
  await fill(office, { "Action on several people": "Suspend" });
  await press(office, "For everyone who matches…");
  const dropped = [];
  for (const button of ["Next page", "First page", /^53 /]) {
    const box = office.getByRole("checkbox", { name: /^Include/, checked: true }).first();
    dropped.push((await box.getAttribute("aria-label")).split(" ")[1]);
    await fill(office, { [`Include ${dropped.at(-1)} `]: false });
    await press(office, button);
  }
  await check(office, "bulk-unticked");
  await confirm("Suspend 52 people", "Suspended 52 people");

  const { items } = await api("GET", "/staff?role=staff::lecturer&limit=100");
  assert.deepEqual(items.filter(({ suspension }) => !suspension).map(({ first_name }) => first_name).sort(), dropped.sort());
});

test("the ways back to the list keep its filters", async (t) => {
  const { office, add } = await start(t);
  await add("Ana");
  await press(office, "Staff");
  await fill(office, { Role: "Lecturer" });
  await press(office, "Search");
  const list = office.url();

  await press(office, "Ana Sample");
  await office.getByLabel("Breadcrumb").getByRole("link", { name: "Staff" }).click();
  await office.waitForURL(list);
  await press(office, "Export these");
  await office.getByRole("link", { name: "Download CSV" }).waitFor();
  await press(office, "Back to staff");
  assert.equal(office.url(), list);
});

test("what will happen stays in sight while a date is typed, and leaves the date in sight", async (t) => {
  const { office, add } = await start(t);
  const { id } = await add("Ana");
  for (const size of [{ width: 1280, height: 800 }, PHONE.viewport]) {
    await office.setViewportSize(size);
    for (const path of ["new", `${id}/edit`]) {
      await office.goto(`/settings/staff/${path}`);
      await fill(office, { Lecturer: true });
      for (const fold of ["Roles that end sooner", "Later terms"]) await office.getByText(fold, { exact: true }).click();
      for (const date of await office.locator("[type=date]:visible").all()) {
        await date.fill("2027-06-30");
        const [field, note] = [await date.boundingBox(), await office.locator("[data-forecast]").boundingBox()];
        const where = `${await date.getAttribute("name")} at ${size.width} pixels: ${JSON.stringify({ field, note })}`;
        assert.ok(field.y >= 0 && field.y + field.height <= note.y && note.y + note.height <= size.height, where);
      }
    }
  }
});

test("the log folds an import into one line, and fits fifteen entries on a screen", async (t) => {
  const { site, office, addMany, confirm } = await start(t);
  await addMany(15, () => ({}));
  const rows = Array.from({ length: 60 }, (_, n) => `Porter${n},Sample,porter${n}@uni.example,General,2027-09-01`);
  await office.goto("/settings/imports/new");
  const buffer = Buffer.from(["First name,Last name,Email,Roles,First day", ...rows].join("\n"));
  await office.getByLabel("Spreadsheet").setInputFiles({ name: "porters.csv", mimeType: "text/csv", buffer });
  await press(office, "Upload and preview");
  await confirm("Add 60 people", "Import finished");
  await site.control("settle");

  await office.goto("/settings/log");
  const entries = office.locator("tbody tr");
  assert.equal(await entries.filter({ hasText: "Porter" }).count(), 0);
  const { y, height } = await entries.nth(14).boundingBox();
  assert.ok(y + height <= 800, `the fifteenth entry ends at ${y + height} pixels`);
  await check(office, "log-folded");
  await press(office, "Show all 60 events");
  assert.equal(await entries.filter({ hasText: "Porter" }).count(), await entries.count());
  await sees(office, "One batch", "Next page");
});

test("deleting a scope asks first", async (t) => {
  const { office, api } = await start(t);
  await api("PUT", "/scopes/york", { label: "York campus" });
  await openSettings(office, "Scopes");
  await press(office, "York campus");
  await press(office, "Delete");
  await sees(office, "Delete the scope York campus?");
  await check(office, "scope-delete");
  await press(office, "Cancel");
  await press(office, "Delete");
  await press(office, "Delete the scope");
  assert.deepEqual((await api("GET", "/scopes")).items, []);
});

test("a mistaken suspension is undone, and someone who was dismissed stays out", async (t) => {
  const { office, api, add, addMany, forLecturers, confirm } = await start(t);
  await addMany(3, () => ({}));
  await api("POST", `/staff/${(await add("Dismissed")).id}/suspend`, { reason: "Gross misconduct" });
  await forLecturers("Suspend", 4);
  await confirm("Suspend 3 people", "Suspended 3 people");

  await forLecturers("Reactivate", 4);
  await sees(office, "Nobody would be changed", "Suspended by Staffroom Owner on 4 Jan 2027. Reason: Gross misconduct");
  await check(office, "bulk-reactivate-wary");
  await press(office, "undo it");
  await check(office, "bulk-recent");
  await press(office, "Undo… Suspended 3 people");
  await check(office, "bulk-undo");
  await confirm("Undo the change to 3 people", "Change undone for 3 people");

  const { items } = await api("GET", "/staff?status=suspended");
  assert.deepEqual(items.map(({ first_name, suspension }) => [first_name, suspension.reason]), [["Dismissed", "Gross misconduct"]]);
});

test("one faculty is chosen from the list and exported", async (t) => {
  const { office, add } = await start(t);
  for (const [name, scope] of [["Ana", "london/law"], ["Ben", "london/law/tax"], ["Cy", "london/arts"]]) await add(name, { scopes: [scope] });
  await openSettings(office, "Scopes");
  await press(office, "London › Law");
  await fill(office, { Label: "Faculty of Law" });
  await press(office, "Save the label");
  await press(office, "Staff");
  await fill(office, { Scope: "London › Faculty of Law" });
  await press(office, "Search");
  await press(office, "Export these");
  const started = office.waitForEvent("download");
  await office.getByRole("link", { name: "Download CSV" }).click();

  const file = await text(await (await started).createReadStream());
  assert.deepEqual(file.match(/\w+@uni\.example/g), ["ana@uni.example", "ben@uni.example"]);
});

test("the list shows a dozen people on a laptop's first screen, and is compact on a phone", async (t) => {
  const office = await (await serve(t, "--demo")).owner({ viewport: { width: 1366, height: 657 } });
  await press(office, "Staff");
  const twelfth = await office.locator("tbody tr").nth(11).boundingBox();
  assert.ok(twelfth.y + twelfth.height <= 657, `the twelfth person ends at ${twelfth.y + twelfth.height} pixels`);

  await office.setViewportSize({ width: 360, height: 740 });
  const [people, height] = [await office.locator("tbody tr").count(), await office.evaluate(() => document.documentElement.scrollHeight)];
  assert.ok(people > 35 && height / people < 100, `${people} people take ${height} pixels`);
});

test("a secret is copied by its button", async (t) => {
  const { office } = await start(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await office.goto("/settings/api-keys/new");
  await fill(office, { Name: "HR", "People administrator": true });
  await press(office, "Create the key");

  await office.getByRole("button", { name: "Copy" }).first().click();

  await office.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(await office.evaluate(() => navigator.clipboard.readText()), await office.locator("#secret").innerText());
});
