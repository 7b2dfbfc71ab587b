// The auditor's and the data protection officer's year: an access review, retention, and the help desk.
import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, check, download, fill, openSettings, press, sees, serve, signIn } from "./support.js";

const [OWNER, SUE] = ["owner@example.org", "sue@uni.example"];

/** An institution whose owner is signed in. `add` gives someone an address made of their first name. */
async function withOwner(t) {
  const site = await serve(t);
  const [owner, api] = [await site.owner(), await site.ownersApi()];
  const add = (first_name, roles, more) => api("POST", "/staff", { first_name, last_name: "Sample", email: `${first_name}@uni.example`, roles, ...more });
  return { site, owner, api, add };
}

/** Sue, who is no administrator, has three guests. */
async function withGuests(t) {
  const { site, owner, api, add } = await withOwner(t);
  await api("PUT", "/roles/staff::head", { label: "Head of department", can_sponsor: true });
  const sue = await add("Sue", ["staff::head"]);
  await site.accept(SUE);
  const guest = { access_until: "2027-06-30", sponsor_id: sue.id };
  const guests = [await add("Abe", ["staff::lecturer"], guest), await add("Bea", ["staff::finance", "staff::lecturer"], guest), await add("Cal", ["staff::lecturer"], guest)];
  await site.control("settle");
  return { site, owner, api, add, guests };
}

const choose = (page, question, answer) => page.getByRole("group", { name: question }).getByLabel(answer, { exact: true }).check();

/** The named columns of each row of a file in which every cell is quoted. */
function columnsOf(csv, ...names) {
  const [headings, ...rows] = csv.trim().split("\r\n").map((line) => line.slice(1, -1).split('","'));
  return rows.map((row) => names.map((name) => row[headings.indexOf(name)]));
}

test("an owner starts the quarterly review of guests, a sponsor answers on a phone in three page loads, and an auditor takes the evidence", async (t) => {
  const { site, owner, api, add, guests } = await withGuests(t);
  await press(owner, "Reviews");
  await check(owner, "reviews-none");
  await press(owner, "Guests");
  await sees(owner, "It covers 3 people");
  await check(owner, "review-new");
  await press(owner, "Start the review");
  await sees(owner, "0 of 3 answered", "due on 18 January 2027", "It is repeated on 4 April 2027");

  const phone = await site.stranger(PHONE);
  let loads = 0;
  phone.on("load", () => loads++);
  await phone.goto(await site.link(SUE));
  await signIn(phone, SUE);
  await sees(phone, "Should these 3 people keep their access?", "Finance, Lecturer", "30 June 2027", "Last signed in: never");
  assert.equal(await phone.getByLabel("Remove a role").count(), 1, "a last role cannot be removed");
  await choose(phone, "Answer for Abe Sample", "Keep");
  await choose(phone, "Answer for Bea Sample", "Remove a role");
  await choose(phone, "Roles to remove from Bea Sample", "Finance");
  await choose(phone, "Answer for Cal Sample", "End");
  await fill(phone, { Reason: "Spring timetable" });
  await check(phone, "review-rows");
  await phone.setViewportSize(PHONE.viewport);
  await press(phone, "Save my answers");
  await sees(phone, "for 3 people", "Nothing is waiting for you");
  assert.equal(loads, 3);
  await check(phone, "review-answered");
  const now = await Promise.all(guests.map(({ id }) => api("GET", `/staff/${id}`)));
  assert.deepEqual(now.map(({ roles, status }) => [`${roles}`, status.endsWith("suspended")]), [["staff::lecturer", false], ["staff::lecturer", false], ["staff::lecturer", true]]);

  await api("PUT", "/roles/staff::audit", { features: ["authorization.users_view", "authorization.audit_view"] });
  await add("Aud", ["staff::audit"]);
  const auditor = await site.invitee("aud@uni.example");
  await press(auditor, "Reviews");
  assert.equal(await auditor.getByText("Start a review").count(), 0);
  await check(auditor, "reviews-auditor");
  await press(auditor, "Guests");
  await sees(auditor, "3 of 3 answered", "Removed: Finance");
  assert.deepEqual(await auditor.locator("main :is(button, .button)").allInnerTexts(), ["Download the evidence"]);
  await check(auditor, "review-auditor");
  await press(auditor, "Bea Sample");
  await sees(auditor, "Sue Sample", "Spring timetable");
  await check(auditor, "review-history");
  await auditor.goBack();
  await press(auditor, "Download the evidence");
  const evidence = await download(auditor);
  assert.deepEqual(columnsOf(evidence, "email", "roles", "decision", "removed_roles"), [
    ["abe@uni.example", "staff::lecturer", "keep", ""],
    ["bea@uni.example", "staff::finance; staff::lecturer", "remove_roles", "staff::finance"],
    ["cal@uni.example", "staff::lecturer", "end", ""],
  ]);
  assert.deepEqual(columnsOf(evidence, "decided_by_name", "decided_at", "outcome"), Array(3).fill(["Sue Sample", "2027-01-04T09:00:00Z", "applied"]));
});

test("a slip loses no other answer, and ending the unanswered waits for the starter's word", async (t) => {
  const { site, owner } = await withGuests(t);
  await press(owner, "Reviews");
  await press(owner, "Guests");
  await fill(owner, { "End their access": true });
  await press(owner, "Start the review");

  const sponsor = await site.stranger();
  await sponsor.goto(await site.link(SUE));
  await signIn(sponsor, SUE);
  await choose(sponsor, "Answer for Abe Sample", "Keep");
  await choose(sponsor, "Answer for Bea Sample", "Remove a role");
  await press(sponsor, "Save my answers");
  await sees(sponsor, "for 1 person was saved", "Should these 2 people");
  await check(sponsor, "review-rows-refused");

  await site.control("clock", { now: "2027-01-19T09:00:00Z" });
  await owner.goto(await site.link(OWNER));
  await signIn(owner, OWNER);
  await sees(owner, "End the access of 2 people?", "Bea Sample", "Cal Sample");
  await check(owner, "review-close");
  await press(owner, "End 2 people");
  await owner.getByText("It takes no more answers.").waitFor();
  await owner.waitForLoadState();
  assert.equal(await owner.getByText("Ended, as nobody answered").count(), 2);
  await check(owner, "review-closed");
});

test("an owner counts who would be erased, turns retention on, holds one person, and downloads their data", async (t) => {
  const { site, owner, add } = await withOwner(t);
  const leaver = { access_until: "2027-01-31" };
  const [ana] = [await add("Ana", ["staff::lecturer"], leaver), await add("Ben", ["staff::lecturer"], leaver)];
  await site.control("settle");
  async function later(now) {
    await site.control("clock", { now });
    await site.control("settle");
    await owner.goto("/settings");
    await signIn(owner, OWNER);
    await openSettings(owner, "Retention");
  }

  await later("2027-09-01T09:00:00Z");
  await sees(owner, "Retention is off");
  await fill(owner, { "Months to keep staff": "6" });
  await press(owner, "Count who would go");
  await sees(owner, "2 people would be erased", "Nothing has been saved");
  await check(owner, "retention-count");
  await press(owner, "Save");
  await sees(owner, "Staff are erased 6 months after they leave.", "2 people will be erased");
  assert.match((await site.mail(OWNER)).at(-1).text, /erased on 15 September 2027[^]*Ana Sample[^]*Ben Sample/);

  await press(owner, "Ana Sample");
  await press(owner, "Edit");
  await fill(owner, { "Legal hold": true, Reason: "Tribunal 41" });
  await check(owner, "retention-edit");
  await press(owner, "Save changes");
  await sees(owner, "They cannot be erased", "Tribunal 41");
  await check(owner, "retention-held");
  await press(owner, "Download everything held about them");
  const held = await download(owner);
  assert.match(held, /"Profile".*"ana@uni\.example"[^]*"History".*"2027-01-31"/);
  assert.doesNotMatch(held, /ben@|Tribunal/);
  await openSettings(owner, "Retention");
  await sees(owner, "Not while they have a legal hold", "On 15 September 2027");
  await check(owner, "retention");

  await later("2027-09-16T09:00:00Z");
  await sees(owner, "A legal hold keeps 1 person");
  const { items } = await (await site.ownersApi())("GET", "/staff?q=Sample");
  assert.deepEqual(items.map(({ id }) => id), [ana.id]);
});

test("the help desk finds people and gets them back in, and is offered nothing else", async (t) => {
  const { site, owner, add } = await withOwner(t);
  await openSettings(owner, "Roles");
  await press(owner, "Add a role");
  await fill(owner, { Label: "Help", "Help staff to sign in": true });
  await press(owner, "Add the role");
  for (const name of ["Ana", "Ivy"]) await add(name, ["staff::lecturer"]);
  await add("Hal", ["staff::help"]);
  await site.accept("ana@uni.example");

  const desk = await site.invitee("hal@uni.example");
  const offered = () => desk.locator("main :is(button, .button)").allInnerTexts();
  async function find(name) {
    await press(desk, "Staff");
    await fill(desk, { "Name, email": name });
    await press(desk, "Search");
    await press(desk, `${name} Sample`);
  }
  assert.deepEqual(await offered(), ["Search"]);
  await check(desk, "help-desk-list");

  await find("Ivy");
  await check(desk, "help-desk-invited");
  assert.deepEqual(await offered(), ["Resend invitation"]);
  await press(desk, "Resend invitation");
  await press(desk, "Send a new link");
  assert.equal((await site.mail("ivy@uni.example")).length, 2);

  const ana = await site.stranger();
  await ana.goto("/sign-in");
  await signIn(ana, "ana@uni.example", "not her password");
  await find("Ana");
  await sees(desk, "Latest tries to sign in", "Wrong password");
  await check(desk, "help-desk-active");
  assert.deepEqual(await offered(), ["Sign out everywhere", "Reset sign-in"]);
  await press(desk, "Reset sign-in");
  await press(desk, "Reset sign-in");
  await sees(desk, "Done");
  await check(desk, "help-desk-reset");
  assert.match(await site.link("ana@uni.example"), /\/confirm\//);
});
