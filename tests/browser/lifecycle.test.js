import assert from "node:assert/strict";
import { test } from "node:test";

import { PASSWORD, check, fill, press, sees, serve, signIn } from "./support.js";

const ANA = "ana.silva@uni.example";
const ana = { "First name": "Ana", "Last name": "Silva", "Email address": ANA, Admissions: true };

async function add(office, answers) {
  await office.goto("/settings/staff/new");
  await fill(office, answers);
  await press(office, "Add Staff");
}

test("someone is invited on their first day, and shut out by suspension and by their last day", async (t) => {
  const site = await serve(t);
  const office = await site.owner();

  await press(office, "Add Staff");
  await fill(office, { ...ana, "First day": "2027-02-01", "Last day": "2027-06-30" });
  await sees(office, "Nothing is sent until 1 February 2027", "at the end of 30 June 2027");
  await check(office, "add-staff");
  await press(office, "Add Staff");
  await sees(office, "Ana Silva was added", "Starts 1 Feb", "Access starts on 1 February 2027");
  await check(office, "profile-waiting");
  const profile = office.url();
  assert.deepEqual(await site.mail(ANA), []);

  await site.control("clock", { now: "2027-02-01T00:00:00Z" });
  const person = await site.stranger();
  const invitation = await site.link(ANA);
  await person.goto(invitation);
  await check(person, "set-password");
  await fill(person, { "New password": "too short" });
  await press(person, "Set password");
  await sees(person, "There is a problem", "15");
  await fill(person, { "New password": PASSWORD });
  await press(person, "Set password");
  await sees(person, "My account", "30 June 2027");
  await check(person, "account");
  assert.equal((await person.goto(invitation)).status(), 410);
  await check(person, "dead-link");
  assert.equal((await person.goto("/settings/staff")).status(), 403);
  await check(person, "forbidden");

  // The office's session is a month old, and signing in again leads back to where it was going.
  await office.goto(profile);
  await check(office, "sign-in");
  await signIn(office, "owner@example.org");
  await press(office, "Suspend");
  await fill(office, { Reason: "On <b>leave</b>" });
  await check(office, "suspend");
  await press(office, "Suspend");
  await sees(office, "Suspended since", "On <b>leave</b>");
  await check(office, "profile-suspended");
  await person.goto("/account");
  await signIn(person, ANA);
  await sees(person, "Your account is not active");

  await press(office, "Reactivate");
  await check(office, "reactivate");
  await press(office, "Reactivate");
  await site.control("clock", { now: "2027-06-30T22:59:59Z" });
  await signIn(person, ANA);
  await sees(person, "My account");
  await site.control("clock", { now: "2027-06-30T23:00:00Z" });
  await person.reload();
  assert.equal(new URL(person.url()).pathname, "/sign-in");
});

test("a refused form keeps what was typed, and names every error beside its field", async (t) => {
  const office = await (await serve(t)).owner();
  await add(office, { "First name": "Ana", "Email address": "ana@", "First day": "2027-03-02", "Last day": "2027-03-01" });

  assert.match(await office.title(), /^Error: /);
  assert.equal(await office.evaluate(() => document.activeElement.id), "error-summary");
  const beside = await office.locator(".field .error").evaluateAll((errors) => errors.map((error) => error.id));
  assert.deepEqual(beside, ["last_name-error", "email-error", "roles-error", "access_until-error"]);
  assert.equal(await office.inputValue("#email"), "ana@");
  assert.equal(await office.inputValue("#access_until"), "2027-03-01");
  await check(office, "add-staff-errors");
});

test("an edit made meanwhile is shown before it is replaced", async (t) => {
  const office = await (await serve(t)).owner();
  await add(office, ana);
  await press(office, "Edit");
  const colleague = await office.context().newPage();
  await colleague.goto(office.url());
  await fill(colleague, { "Job title": "Registrar" });
  await press(colleague, "Save changes");

  await fill(office, { "Job title": "Tutor" });
  await press(office, "Save changes");
  await sees(office, "What is saved now", "Registrar");
  await check(office, "edit-stale");
  await press(office, "Save changes");
  await sees(office, "Job title: Registrar → Tutor");
});

test("a bounce says what to do, and a new address is verified with the old password", async (t) => {
  const site = await serve(t);
  const office = await site.owner();
  await add(office, ana);
  const person = await site.invitee(ANA);
  await site.control("bounce", { to: ANA });
  await office.reload();
  await sees(office, "Email to this address bounced");
  await check(office, "profile-bounced");

  await press(office, "Edit");
  await fill(office, { "Email address": "a.silva@uni.example" });
  await press(office, "Save changes");
  await person.goto(await site.link("a.silva@uni.example"));
  await check(person, "verify");
  await fill(person, { Password: PASSWORD });
  await press(person, "Verify");
  await sees(person, "Your email address is verified");
});

test("it all works by keyboard, with no script", async (t) => {
  const site = await serve(t);
  const office = await site.owner({ javaScriptEnabled: false });
  await office.goto("/settings/staff/new");
  await sees(office, "invited by email now, or on their first day");

  const { keyboard } = office;
  for (const key of ["Tab", "Enter", "Tab"]) await keyboard.press(key);
  // The blanks are the box for someone with one name, the personal address and the language.
  for (const typed of ["Ana", "Silva", "", ANA, "", ""]) {
    await keyboard.press("Tab");
    await keyboard.type(typed);
  }
  for (const key of ["Tab", "Space", "Shift+Tab", "Shift+Tab"]) await keyboard.press(key);
  await Promise.all([office.waitForEvent("load"), keyboard.press("Enter")]);
  await sees(office, "Ana Silva was added");
  assert.equal((await site.mail(ANA)).length, 1);

  await press(office, "Sign out");
  await sees(office, "You have signed out");
});
