import assert from "node:assert/strict";
import { test } from "node:test";

import { check, fill, press, sees, serve, signIn } from "./support.js";

const PHONE = { viewport: { width: 360, height: 740 } };
const SUE = "sue@uni.example";

/** An institution in which Sue, who is no administrator, can invite lecturers. */
async function withSponsor(t) {
  const site = await serve(t);
  const owner = await site.owner();
  const api = await site.ownersApi();
  await api("PUT", "/roles/staff::head", { label: "Head of department", can_sponsor: true });
  await api("PUT", "/roles/staff::lecturer", { sponsor_days: 180 });
  const sue = await api("POST", "/staff", { first_name: "Sue", last_name: "Example", email: SUE, roles: ["staff::head"] });
  const addGuest = (name, lastDay) =>
    api("POST", "/staff", {
      first_name: name, last_name: "Sample", email: `${name}@elsewhere.example`,
      roles: ["staff::lecturer"], access_until: lastDay, sponsor_id: sue.id,
    });
  return { site, owner, api, sue, addGuest, sponsor: await site.invitee(SUE) };
}

test("on a phone, a sponsor goes from the reminder to a renewed guest in three page loads", async (t) => {
  const { site, addGuest } = await withSponsor(t);
  await addGuest("Gil", "2027-01-20");
  await addGuest("Abe", "2027-03-31");
  await site.control("clock", { now: "2027-01-06T09:00:00Z" });

  const page = await site.stranger(PHONE);
  await page.goto(await site.link(SUE));
  let loads = 0;
  page.on("load", () => loads++);
  await signIn(page, SUE);
  await sees(page, "People I sponsor", "In 14 days");
  await check(page, "sponsored");
  await press(page, "Renew Gil Sample");
  await check(page, "sponsored-renew");
  await press(page, "Renew");
  await sees(page, "You renewed Gil Sample until 5 July 2027");
  assert.equal(loads, 3);
});

test("a sponsor invites a guest, corrects the address, and ends several", async (t) => {
  const { site, sponsor, addGuest } = await withSponsor(t);
  await addGuest("Abe", "2027-03-31");

  await press(sponsor, "People I sponsor");
  await press(sponsor, "Invite a guest");
  await fill(sponsor, { "First name": "Gil", "Last name": "Sample", "Email address": "gli@elsewhere.example", "Last day": "2028-01-01" });
  await press(sponsor, "Invite");
  await sees(sponsor, "Choose 3 July 2027 at the latest");
  await check(sponsor, "sponsored-new");
  await fill(sponsor, { "Last day": "2027-02-28" });
  await press(sponsor, "Invite");
  await press(sponsor, "Correct the address of Gil Sample");
  await fill(sponsor, { "Email address": "gil@elsewhere.example" });
  await check(sponsor, "sponsored-address");
  await press(sponsor, "Save the address");
  await site.invitee("gil@elsewhere.example");

  await fill(sponsor, { "Tick Gil": true, "Tick Abe": true });
  await press(sponsor, "End those ticked");
  await check(sponsor, "sponsored-end");
  await press(sponsor, "End access now");
  await sees(sponsor, "Access has ended for 2 people");
  await check(sponsor, "sponsored-ended");
});

test("on a phone, a sponsor brings back last year's visitor, has a list approved, and hands over on leaving", async (t) => {
  const { site, api, sue, addGuest } = await withSponsor(t);
  const DEE = "dee@uni.example";
  await api("POST", "/staff", { first_name: "Dee", last_name: "Example", email: DEE, roles: ["staff::head"] });
  await api("PUT", "/roles/staff::tutor", { label: "Summer tutor", sponsor_days: 60, approved_by: "staff::head" });
  await api("PATCH", `/staff/${sue.id}`, { access_until: "2028-01-31" });
  const gil = await addGuest("Gil", "2027-01-20");
  for (const address of [DEE, gil.email]) await site.accept(address);
  await site.control("clock", { now: "2028-01-10T09:00:00Z" });
  const page = await site.stranger(PHONE);
  const look = async (phone, name) => {
    await check(phone, name);
    await phone.setViewportSize(PHONE.viewport);
  };
  await page.goto("/sign-in");
  await signIn(page, SUE);

  await press(page, "People I sponsor");
  await look(page, "sponsored-former");
  await press(page, "Bring Gil Sample back");
  await fill(page, { "Last day": "2028-01-31" });
  await look(page, "sponsored-return");
  await press(page, "Invite");
  await sees(page, "Gil Sample has a new term, on the account that they had");

  await press(page, "Invite a list");
  const people = [..."ABCDEFGHIJ"].map((letter) => `Tutor ${letter}sample <${letter}@school.example>`).join("\n");
  await fill(page, { People: people, "Summer tutor": true, "Last day": "2028-01-28" });
  await press(page, "Check the list");
  await sees(page, "Give a reason");
  await look(page, "sponsored-list");
  await fill(page, { Reason: "The winter school" });
  await press(page, "Check the list");
  await look(page, "sponsored-list-check");
  await press(page, "Change the list");
  await press(page, "Check the list");
  await press(page, "Ask for approval");
  await press(page, "See your requests");
  await look(page, "sponsored-requests");
  assert.deepEqual(await site.mail("a@school.example"), []);

  const approver = await site.stranger(PHONE);
  await approver.goto(await site.link(DEE));
  await signIn(approver, DEE);
  await sees(approver, "Sue Example asks for 10 people", "The winter school");
  await look(approver, "approvals");
  await press(approver, "Approve");
  await sees(approver, "You approved 10 people", "Nothing is waiting for you");
  await site.accept("j@school.example");

  await press(page, "People I sponsor");
  await sees(page, "Your own last day is 31 January 2028");
  await look(page, "sponsored-leaving");
  await press(page, "hand everyone over");
  await fill(page, { "New sponsor": "owner@example.org" });
  await press(page, "Hand over");
  await sees(page, "Give the address of a colleague who can invite guests");
  await look(page, "sponsored-hand-over");
  await fill(page, { "New sponsor": DEE });
  await press(page, "Hand over");
  await sees(page, "You handed over 11 people", "You sponsor nobody");
  assert.match((await site.mail(DEE)).at(-1).subject, /You are now the sponsor of 11 people/);
});

test("an office enters terms, a role's last day and a sponsor, and later passes the guest on", async (t) => {
  const { owner, api, sue } = await withSponsor(t);

  await owner.goto("/settings/staff/new");
  await fill(owner, { "First name": "Gil", "Last name": "Sample", "Email address": "gil@elsewhere.example" });
  await fill(owner, { Lecturer: true, Admissions: true, "Last day": "2027-03-26", Sponsor: SUE });
  for (const name of ["Roles that end sooner", "Later terms"]) await owner.getByText(name, { exact: true }).click();
  await fill(owner, { "Admissions until": "2027-01-31", "Later term 1 starts": "2027-06-01", "Later term 1 ends": "2027-07-31" });
  await sees(owner, "Each later term starts and ends by itself", "A role with its own last day", "They are a guest");
  await check(owner, "terms-form");
  await press(owner, "Add Staff");
  await sees(owner, "1 June 2027 to 31 July 2027", "Admissions until 31 January 2027", "Sue Example");
  await check(owner, "terms-profile");

  await press(owner, "Edit");
  await fill(owner, { "Last day": "2027-02-26" });
  await press(owner, "Save changes");
  await check(owner, "terms-question");
  await fill(owner, { "Keep them": true });
  await press(owner, "Save changes");
  await press(owner, "Timeline");
  assert.equal(await owner.locator(".track rect").count(), 2);
  await check(owner, "terms-timeline");

  await api("POST", `/staff/${sue.id}/suspend`);
  await press(owner, "Staff");
  await owner.getByRole("link", { name: /needs a sponsor/ }).click();
  await owner.waitForURL(/sponsor=needed/);
  await check(owner, "needing-a-sponsor");
  await fill(owner, { "Action on several people": "Pass to a sponsor" });
  await press(owner, "For everyone who matches…");
  await fill(owner, { "Email address": "owner@example.org" });
  await press(owner, "Preview with this sponsor");
  await sees(owner, "Sponsor: Sue Example →");
  await check(owner, "pass-to-a-sponsor");
  await press(owner, "Set the sponsor of 1 person");
  await owner.getByRole("heading", { name: "Sponsor set for 1 person" }).waitFor();
});
