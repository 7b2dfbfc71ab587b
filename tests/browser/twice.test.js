// Every form that is posted to Staffroom is clicked twice, and the result is that of one click.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { codeOf, plugIn } from "./authenticator.js";
import { GOOGLE, answerProvider, provide } from "./provider.js";
import { TIMINGS, slowLine } from "./slow-line.js";
import { LOCALHOST, PASSWORD, fill, listen, press, sees, serve, signIn } from "./support.js";

const [OWNER, ANA, BEN] = ["owner@example.org", "ana@uni.example", "ben@uni.example"];
const NEW_PASSWORD = "gravel harbour violin tent";
/** The first posts to an application. The others are frames, whose forms count for each page that extends them. */
const EXEMPT = ["views/leaving_by_form", "staff/dialog", "sponsored/dialog"];

/** Each is named for its template: `staff/list`, and `staff/list#2` for the second form there. */
function everyForm() {
  const forms = ["../../functions/templates", "../../shared/web/templates"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".html")).flatMap((file) => {
      const found = readFileSync(`${folder}/${file}`, "utf8").match(/method="post"|extends "\w+\/dialog\.html"/g) ?? [];
      return found.map((_, place) => file.replace(".html", place ? `#${place + 1}` : ""));
    }));
  return forms.filter((form) => !EXEMPT.includes(form));
}

/** What the tours share. `twice` also fails if its clicks mail or log anything twice. */
async function start(t, isKeptBack, visited, options) {
  const site = await serve(t, ...options);
  const line = await slowLine(t, site, isKeptBack);
  await site.accept(OWNER);
  let [api, before] = [await site.ownersApi(), { mails: 0, events: 0 }];

  async function news() {
    const mails = (await site.mail()).map(({ to, subject }) => `${to}: ${subject}`);
    const events = (await api("GET", "/events?limit=100")).items.reverse().map(({ action, staff_id, subject }) => `${action}: ${staff_id ?? subject}`);
    assert.ok(events.length < 100, "the log no longer fits on one page");
    const since = [...mails.slice(before.mails), ...events.slice(before.events)];
    before = { mails: mails.length, events: events.length };
    return since;
  }

  return {
    site,
    api: (...call) => api(...call),
    invite: (first_name, email, more) => api("POST", "/staff", { first_name, last_name: "Silva", email, roles: ["staff::lecturer"], ...more }),
    async later(now) {
      await site.control("clock", { now });
      api = await site.ownersApi();
    },
    /** A new browser on the slow line. */
    async open(path) {
      const page = await site.stranger(line.options);
      await page.goto(path);
      return page;
    },
    /** Fills in `form`, clicks `button` twice, and expects to be shown `texts`. Gives what was mailed and logged. */
    async twice(page, form, answers, button, ...texts) {
      await fill(page, answers);
      await news();
      await line.pressTwice(page, button);
      visited.add(form);
      if (texts.length) await sees(page, ...texts);
      const done = await news();
      assert.deepEqual(done, [...new Set(done)], `${form} was carried out twice`);
      assert.deepEqual(page.faults, []);
      return done;
    },
  };
}

async function signedIn({ open }, email) {
  const page = await open("/sign-in?next=/apps");
  await signIn(page, email);
  return page;
}

const csv = (text) => ({ name: "starters.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
const mailsIn = (done) => done.filter((one) => one.includes("@")).length;

const TOURS = {
  async "one's own password, second factor and sessions"(tour) {
    const { site, invite, later, open, twice } = tour;
    await invite("Ana", ANA);
    const invitation = await site.link(ANA);
    await later("2027-01-14T09:00:00Z");
    const page = await open(invitation);
    assert.equal(mailsIn(await twice(page, "session/expired", {}, "Send me a new link", "A new link is on its way")), 1);
    await page.goto(await site.link(ANA));
    await twice(page, "session/link#2", { "New password": PASSWORD }, "Set password", "your account is ready", "My account");

    const [laptop, END] = [await open("/sign-in"), /^End the session/];
    await twice(laptop, "session/sign_in", { "Email address": ANA, Password: PASSWORD }, "Sign in", "My account");
    assert.equal(await laptop.getByRole("button", { name: END }).count(), 1);
    await twice(laptop, "account/account#2", {}, END, "That session has ended.");
    await page.reload();
    await signIn(page, ANA);
    await twice(page, "account/account#3", {}, "Sign out everywhere else", "signed out everywhere else");
    await twice(page, "account/account", { Language: "English" }, "Save the language", "Your language is saved.");

    const days = 10 * 24 * 3600;
    const shownCodes = () => page.locator(".recovery-codes li").allInnerTexts();
    await press(page, "Set up a second factor");
    await twice(page, "account/proof", { Password: PASSWORD }, "Continue", "Scan the QR code");
    const key = await page.locator(".setup-key").innerText();
    await twice(page, "account/scan", { Code: codeOf(key, days) }, "Turn it on", "Your second factor is on");
    const [first] = await shownCodes();
    await page.goto("/account/recovery-codes");
    await twice(page, "account/proof", { Password: PASSWORD, Code: first }, "Get new codes", "Your new recovery codes");
    const codes = await shownCodes();
    await page.goto("/account/password");
    await twice(page, "account/password", { "Current password": PASSWORD, "New password": NEW_PASSWORD }, "Change password", "Your password is changed", "10 left");
    await twice(page, "layout", {}, "Sign out", "You have signed out");

    await press(page, "Forgotten your password?");
    assert.equal(mailsIn(await twice(page, "session/forgotten_password", { "Email address": ANA }, "Send the link", "Check your email")), 1);
    await page.goto(await site.link(ANA));
    await twice(page, "session/link#2", { "New password": PASSWORD }, "Set password", "Your password is changed");
    await twice(page, "session/sign_in", { "Email address": ANA, Password: PASSWORD }, "Sign in", "Enter your code");
    await twice(page, "session/code", { Code: codes[0] }, "Sign in", "My account", "9 left");
    await press(page, "Remove");
    await twice(page, "account/proof", { Password: PASSWORD, Code: codeOf(key, days + 30) }, "Remove it", "Your second factor is removed.");
  },

  async passkeys(tour) {
    const { site, invite, later, open, twice } = tour;
    await invite("Ana", ANA);
    const ana = await open(await site.link(ANA));
    await plugIn(ana);
    await twice(ana, "session/link#3", {}, "Create a passkey instead", "your account is ready");
    await press(ana, "Sign out");
    await twice(ana, "session/sign_in#2", {}, "Use a passkey", "My account");
    assert.equal(await ana.getByRole("button", { name: /^End the session/ }).count(), 0);

    await invite("Ben", BEN, { roles: ["admin::owner"] });
    await site.accept(BEN);
    const page = await signedIn(tour, BEN);
    await plugIn(page);
    await page.goto("/account/passkeys/new");
    await twice(page, "account/proof", { Password: PASSWORD }, "Continue", "Create your passkey");
    await twice(page, "account/passkey_new", { Name: "Laptop" }, "Create the passkey", "Your passkey is added.");
    await press(page, "Rename Laptop");
    await twice(page, "account/passkey_name", { Name: "Desk" }, "Save", "Your passkey is renamed.");
    await press(page, "Sign out");
    await signIn(page, BEN);
    await twice(page, "session/code", {}, "Use your passkey", "Add Staff");

    await later("2027-01-04T10:00:00Z");
    await page.goto("/settings/api-keys/new");
    await fill(page, { Name: "HR", "People administrator": true });
    await press(page, "Create the key");
    await twice(page, "password_again", {}, "Use your passkey", "staffroom_key_");
    await later("2027-01-04T11:00:00Z");
    await page.goto("/account");
    await press(page, "Remove Desk");
    await twice(page, "account/proof", {}, "Use your passkey", "Remove it");
    await twice(page, "account/proof", {}, "Remove it", "That passkey is removed.");
  },

  async "an identity provider"(tour, t) {
    const { site, api, invite, later, open, twice } = tour;
    const provider = await provide(t, site, GOOGLE);
    const { issuer, client_id, client_secret } = provider.registration;
    for (const [account, email] of [["olga", OWNER], ["ana", ANA]]) provider.enrol(account, email);
    const page = await signedIn(tour, OWNER);
    await page.goto("/settings/sign-in");
    await twice(page, "providers/list", { "Days to keep sign-ins": "180" }, "Save these settings", "have been saved");
    await twice(page, "providers/list#2", { "Remind an invitee": false }, "Save", "have been saved");
    await press(page, "Add an identity provider");
    await twice(page, "providers/form", { Google: true, Name: "Google", Issuer: issuer, "Client ID": client_id, "Client secret": client_secret }, "Add the provider", "It has been added");
    assert.equal((await api("GET", "/identity-providers")).items.length, 1);
    const path = page.url();
    await twice(page, "providers/provider", {}, "Try it");
    await answerProvider(page, "olga");
    await sees(page, "Google works");

    const { id } = await invite("Ana", ANA);
    const ana = await open(await site.link(ANA));
    await twice(ana, "session/link", {}, "Continue with Google");
    await answerProvider(ana, "ana");
    await sees(ana, "Your account is ready.");
    await later("2027-01-04T09:10:00Z");
    await press(ana, "Set up a second factor");
    assert.equal(mailsIn(await twice(ana, "account/proof", {}, "Email me a link", "A link is on its way")), 1);
    await ana.goto(await site.link(ANA));
    await twice(ana, "account/proof_link", {}, "Confirm and continue", "Set up a second factor");
    await page.goto(`/settings/staff/${id}/sign-out`);
    assert.notDeepEqual(await twice(page, "staff/sign_out", {}, "Sign out everywhere", "Done"), []);

    await page.goto(`${path}/delete`);
    await twice(page, "providers/delete", {}, "Delete the provider", "has been deleted");
  },

  async "applications, webhooks and keys"(tour, t) {
    const { site, api, invite, later, open, twice } = tour;
    const [other, page] = [await listen(t), await signedIn(tour, OWNER)];
    const redirect_uri = `http://localhost:${other.port}/callback`;
    await page.goto("/settings/apps/new");
    await twice(page, "oidc/application_form", { Name: "Library", "Redirect addresses": redirect_uri }, "Add the application", "Library has been added");
    const client_id = await page.locator("#client-id").innerText();
    const shownSecretWorks = async () => {
      const body = new URLSearchParams({ client_id, client_secret: await page.locator("#client-secret").innerText(), token: "none" });
      assert.ok((await fetch(`${site.url}/oidc/introspect`, { method: "POST", body })).ok);
    };
    await shownSecretWorks();
    await page.goto(`/settings/apps/${client_id}/secret`);
    await twice(page, "oidc/application_replace_secret", {}, "Replace the secret", "has a new secret");
    await shownSecretWorks();

    const { id } = await invite("Ana", ANA);
    await site.accept(ANA);
    await api("PATCH", `/staff/${id}`, { email: BEN });
    const authorize = `/oidc/authorize?${new URLSearchParams({ client_id, redirect_uri, response_type: "code", scope: "openid" })}`;
    const ana = await open(authorize);
    const reachesApplication = () => ana.waitForURL((url) => url.href.startsWith(redirect_uri) && url.searchParams.has("code"));
    await twice(ana, "session/sign_in", { "Email address": BEN, Password: PASSWORD }, "Sign in", "Verify your address");
    assert.equal(mailsIn(await twice(ana, "account/verify_address", {}, "Send a new link", "A new link is on its way.")), 1);
    await ana.goto(await site.link(BEN));
    await twice(ana, "session/link#2", { Password: PASSWORD }, "Verify");
    await reachesApplication();
    await ana.goto(`/oidc/sign-out?client_id=${client_id}`);
    await twice(ana, "oidc/sign_out", {}, "Sign out", "You have signed out");
    await ana.goto(authorize);
    await twice(ana, "session/sign_in", { "Email address": BEN, Password: PASSWORD }, "Sign in");
    await reachesApplication();
    await page.goto(`/settings/apps/${client_id}/delete`);
    await twice(page, "oidc/application_delete", {}, "Delete the application", "Library has been deleted.", "No applications yet");

    await page.goto("/settings/webhooks/new");
    await twice(page, "webhooks/new", { Address: other.url }, "Add the webhook", "whsec_");
    await page.goto(`/settings/webhooks/${(await api("GET", "/webhooks")).items[0].id}`);
    await twice(page, "webhooks/webhook", {}, "Send a test", "The test arrived.");
    await twice(page, "webhooks/webhook#3", { "Their email address": BEN }, "Send their state", "It is on its way");
    assert.equal(other.posts.length, 2);
    other.status = 410;
    await api("POST", "/staff", { first_name: "Mo", last_name: "Ek", email: "mo.ek@uni.example", roles: ["staff::general"] });
    await site.control("settle");
    other.status = 200;
    await press(page, "Send a test");
    await twice(page, "webhooks/webhook#2", {}, "Send the state of them all", "Their states are on their way");
    assert.equal(other.posts.length, 5);
    await press(page, "Delete");
    await twice(page, "webhooks/delete", {}, "Delete the webhook", "No webhooks yet");

    await later("2027-01-04T10:00:00Z");
    await page.goto("/settings/api-keys/new");
    await twice(page, "settings/api_key_new", { Name: "HR", "People administrator": true }, "Create the key", "Confirm that it is you");
    await twice(page, "password_again", { "Your password": PASSWORD }, "Confirm and continue", "staffroom_key_");
    await page.goto("/settings/api-keys/new");
    await twice(page, "settings/api_key_new", { Name: "Payroll", "People administrator": true }, "Create the key", "staffroom_key_");
    const headers = { authorization: `Bearer ${await page.locator("#secret").innerText()}` };
    assert.ok((await fetch(`${site.url}/api/v1/staff`, { headers })).ok);
    await page.goto("/settings/api-keys");
    await sees(page, "2 keys");
    await press(page, "Revoke HR");
    await twice(page, "settings/api_key_revoke", {}, "Revoke the key", "was revoked", "1 key");
  },

  async "roles, fields and other settings"(tour) {
    const { later, twice } = tour;
    const page = await signedIn(tour, OWNER);
    await page.goto("/settings/roles/new");
    await twice(page, "settings/role_new", { Label: "Porter" }, "Add the role", "The role Porter was added.");
    await page.goto("/settings/roles/staff::porter");
    await twice(page, "settings/role", { Label: "Head porter" }, "Save changes", "Done", "Head porter");
    await page.goto("/settings/roles/staff::porter/delete");
    await twice(page, "settings/role_delete", {}, "Delete the role", "was deleted");
    await page.goto("/settings/fields/new");
    await twice(page, "settings/field", { Label: "Locker", Name: "locker" }, "Add the field", "The field Locker was added.");
    await page.goto("/settings/fields/locker/delete");
    await twice(page, "settings/field_delete", {}, "Delete the field", "was deleted");

    await page.goto("/settings/institution");
    await twice(page, "settings/institution", { "Help contact": "hr@uni.example" }, "Save changes", "were saved");
    await page.goto("/settings/scopes");
    await twice(page, "settings/scopes", { Label: "Law" }, "Add the scope", "The scope Law was added.");
    await press(page, "Law");
    await press(page, "Delete");
    await twice(page, "settings/scope", {}, "Delete the scope", "The scope was deleted.");

    await page.goto("/settings/unused-accounts");
    await later("2027-01-05T09:00:00Z");
    await twice(page, "upcoming/unused_accounts", { "Warn, then suspend": true, "Days with no sign-in": "30" }, "Save", "your form is not saved yet");
    await twice(page, "session/sign_in", { "Email address": OWNER, Password: PASSWORD }, "Sign in", "Your form has not been sent");
    await twice(page, "unsent", {}, "Send it now", "suspended after 30 days");
    await twice(page, "upcoming/unused_accounts", { "Days with no sign-in": "60" }, "Save", "suspended after 60 days");
    await page.goto("/settings/roles/admin::owner");
    await twice(page, "settings/role#2", { "Require a second factor": false }, "Save changes", "Done");
  },

  async "a profile from its start to its erasure"(tour) {
    const { twice } = tour;
    const page = await signedIn(tour, OWNER);
    await page.goto("/settings/staff/new");
    const ana = { "First name": "Ana", "Last name": "Silva", "Email address": ANA, Lecturer: true };
    assert.equal(mailsIn(await twice(page, "staff/new", ana, "Add Staff", "Ana Silva was added")), 1);
    const profile = page.url();
    await press(page, "Edit");
    await twice(page, "staff/edit", { Owner: true }, "Save changes", "Make Ana Silva an owner?");
    await twice(page, "staff/confirm", {}, "Make them an owner", "Done");
    for (const [action, answers, button] of [
      ["edit", { "Job title": "Tutor" }, "Save changes"],
      ["last-day", { "Last day": "2030-06-30" }, "Set last day"],
      ["invitation", {}, "Send a new link"],
      ["activate", {}, "Activate"],
      ["reset-sign-in", {}, "Reset sign-in"],
      ["suspend", { Reason: "On leave" }, "Suspend"],
      ["reactivate", {}, "Reactivate"],
      ["suspend", { Reason: "Has left" }, "Suspend"],
      ["erase", {}, "Erase for good"],
    ]) {
      await page.goto(`${profile}/${action}`);
      assert.notDeepEqual(await twice(page, `staff/${action.replaceAll("-", "_")}`, answers, button, "Done"), []);
    }
    await page.goto("/settings/staff");
    await twice(page, "staff/list", {}, "Export");
    await page.getByRole("link", { name: "Download CSV" }).waitFor();
    await page.goto("/settings/sign-ins");
    await twice(page, "settings/sign_ins", {}, "Export");
    await page.goto("/settings/log");
    await twice(page, "settings/log", {}, "Export");
    await page.goto("/settings/log");
    await page.getByText("Who had access on a date").click();
    await twice(page, "settings/log#2", { Date: "2027-01-04" }, "Make the file");
  },

  async "a sponsor's guests"(tour) {
    const { site, api, invite, twice } = tour;
    await api("PUT", "/roles/staff::head", { label: "Head of department", can_sponsor: true });
    await api("PUT", "/roles/staff::lecturer", { sponsor_days: 180 });
    await invite("Ana", ANA, { roles: ["staff::head"] });
    await site.accept(ANA);
    const page = await signedIn(tour, ANA);
    await page.goto("/sponsored/new");
    const guest = { "First name": "Gil", "Last name": "Sample", "Email address": "gli@elsewhere.example", "Last day": "2027-02-28" };
    await twice(page, "sponsored/new", guest, "Invite", "Gil Sample was added");
    await press(page, "Correct the address of Gil Sample");
    await twice(page, "sponsored/address", { "Email address": "gil@elsewhere.example" }, "Save the address", "The address was corrected.");
    await press(page, "Invite Gil Sample again");
    await twice(page, "sponsored/resend", {}, "Send a new link", "An invitation is on its way");
    await press(page, "Renew Gil Sample");
    await twice(page, "sponsored/selected", {}, "Renew", "You renewed Gil Sample");
    await press(page, "End access for Gil Sample");
    await twice(page, "sponsored/selected", {}, "End access now", "Access has ended");

    await api("PUT", "/roles/staff::lecturer", { approved_by: "admin::owner" });
    await press(page, "Invite a list");
    const list = { People: "Al Sample al@elsewhere.example\nBo Sample bo@elsewhere.example", "Last day": "2027-02-28", Reason: "A school" };
    await twice(page, "sponsored/pasted", list, "Check the list", "Invite 2 people?");
    await twice(page, "sponsored/pasted_check", {}, "Ask for approval", "is waiting for approval");
    await press(page, "See your requests");
    await twice(page, "sponsored/requests", { "Al Sample": true }, "Withdraw those ticked", "was withdrawn");
    const approver = await signedIn(tour, OWNER);
    await press(approver, "Approvals");
    await twice(approver, "sponsored/approvals", {}, "Approve", "You approved Bo Sample");
  },

  async "an access review and retention"(tour) {
    const { site, api, invite, later, twice } = tour;
    const ana = await invite("Ana", ANA, { roles: ["staff::lecturer", "staff::finance"] });
    await invite("Ben", BEN);
    const page = await signedIn(tour, OWNER);
    await page.goto("/reviews/new?role=staff::lecturer");
    await twice(page, "reviews/new", { Name: "Spring", Repeat: "Every 3 months", "End their access": true }, "Start the review", "has started");
    const [{ id }, ...twins] = (await api("GET", "/reviews")).items;
    assert.deepEqual(twins, []);
    await twice(page, "reviews/review#2", {}, "Stop repeating it", "will not be repeated");
    await press(page, "Answer for 2 people");
    await twice(page, "reviews/answering", { "Remove a role": true, Finance: true }, "Save my answers", "for 1 person was saved");
    await later("2027-01-19T09:00:00Z");
    await page.goto(`/reviews/${id}/close`);
    await signIn(page, OWNER);
    await twice(page, "reviews/close", {}, "End 1 person");
    await site.control("settle");
    await page.goto(`/reviews/${id}`);
    await sees(page, "Removed: Finance", "Ended, as nobody answered");
    await twice(page, "reviews/review", {}, "Download the evidence");
    await page.getByRole("link", { name: "Download CSV" }).waitFor();

    await page.goto("/settings/retention");
    await twice(page, "upcoming/retention", { "Months to keep staff": "6" }, "Count who would go", "Nothing has been saved");
    await twice(page, "upcoming/retention", {}, "Save", "Staff are erased 6 months after they leave.");
    await page.goto(`/settings/staff/${ana.id}`);
    await twice(page, "staff/profile", {}, "Download everything held about them");
    await page.getByRole("link", { name: "Download CSV" }).waitFor();
  },

  async "imports and bulk actions"(tour) {
    const { site, invite, twice } = tour;
    await invite("Ben", BEN);
    const page = await signedIn(tour, OWNER);
    const heading = (name) => page.getByRole("heading", { name, exact: true }).waitFor().then(() => page.waitForLoadState());
    await page.goto("/settings/imports/new");
    await page.getByLabel("Spreadsheet").setInputFiles(csv(`First name,Surname,Email,Start date\nAna,Silva,${ANA},03.04.2026`));
    await twice(page, "batches/upload", {}, "Upload and preview", "A question about your file");
    await twice(page, "batches/question", { "Day first": true }, "Continue to the preview", "Match the columns");
    await twice(page, "batches/matching", { General: true, "Save this layout as": "HR" }, "Continue to the preview", "Nothing has changed yet");
    await twice(page, "batches/import#2", {}, "Add 1 person");
    await heading("Import finished");
    assert.equal((await site.mail(ANA)).length, 1);
    const finished = page.url();
    await twice(page, "batches/import", {}, "Undo…", "Undo the change to 1 person?");

    await page.goto(finished);
    await press(page, "Who is missing from the file?");
    await twice(page, "batches/missing", { "Tick Ben": true, "Action on several people": "Suspend" }, "For those ticked…", "Suspend 1 person?");
    await twice(page, "batches/bulk#2", {}, "Suspend 1 person");
    await heading("Suspended 1 person");
    await twice(page, "batches/bulk", {}, "Undo…", "Undo the change to 1 person?");
    await page.goto("/settings/bulk");
    await twice(page, "batches/recent", {}, /^Undo/, "Undo the change to 1 person?");
    await site.control("faults", { service: "s3", fail: 1 });
    await press(page, "Undo the change to 1 person");
    await site.control("settle");
    await site.control("faults", { service: "s3", fail: 0 });
    await twice(page, "batches/progress", {}, "Stop", "Stopped part of the way");
    await page.goto("/settings/staff");
    await twice(page, "staff/list#2", { "Tick Ana": true, "Action on several people": "Set dates" }, "For those ticked…", "New dates");
    await twice(page, "batches/bulk#2", { "Last day": "2027-06-30" }, "Preview with these dates", "Set dates for 1 person");
    await page.goto("/settings/imports/new");
    assert.equal(await page.getByRole("link", { name: "starters.csv" }).count(), 1);
    await twice(page, "batches/upload#2", {}, "Forget HR", "Import staff");
    assert.equal(await page.getByText("Your saved layouts").count(), 0);
  },

  async "a feed"(tour) {
    const { site, api, twice } = tour;
    const page = await signedIn(tour, OWNER);
    const file = (...rows) => ["Employee number,First name,Last name,Email,Roles,Status", ...rows].join("\n");
    const [ana, ben] = [`1,Ana,Silva,${ANA},General,Active`, `2,Ben,Okafor,${BEN},General,Active`];
    await page.goto("/settings/imports/new");
    await page.getByLabel("Spreadsheet").setInputFiles(csv(file(ana, ben)));
    await press(page, "Upload and preview");
    await press(page, "Take this every night");
    const layout = page.url();
    await twice(page, "feeds/new", { Name: "HR" }, "Make the feed", "Copy this command now");
    const [{ id }, ...twins] = (await api("GET", "/feeds")).items;
    assert.deepEqual(twins, []);
    const shownSecret = async () => (await page.locator("#command").innerText()).match(/Bearer ([\w-]+)/)[1];
    async function send(secret, ...rows) {
      const headers = { authorization: `Bearer ${secret}`, "content-type": "application/octet-stream" };
      const reply = await fetch(`${site.url}/api/v1/feeds/${id}/runs`, { method: "POST", headers, body: file(...rows) });
      assert.ok(reply.ok, "the secret that was shown does not work");
      await site.control("settle");
      await page.goto(`/settings/feeds/${id}/runs/${(await reply.json()).id}`);
    }
    const finished = () => page.locator("#rows").waitFor().then(() => page.waitForLoadState());

    const first = await shownSecret();
    await page.goto(layout);
    await twice(page, "feeds/new#2", {}, "Give it this layout", "with the new layout");
    await page.locator("[name=hold_over]").fill("1");
    await twice(page, "feeds/feed", {}, "Save", "The feed has been saved.");
    await send(first, ana, ben);
    await twice(page, "feeds/run#2", {}, "Reject it", "The run has been rejected.");
    await page.goto(`/settings/feeds/${id}/secret`);
    await twice(page, "feeds/confirm", {}, "Replace the secret", "Copy this command now");
    await send(await shownSecret(), ana, ben, "3,Chen,Wei,chen@uni.example,General,Sabbatical");
    assert.equal(mailsIn((await twice(page, "feeds/run#2", {}, "Release the run")).filter((one) => !one.startsWith(OWNER))), 2);
    await finished();
    await page.locator("#answers select").selectOption({ label: "Present" });
    await twice(page, "feeds/run#3", {}, "Save the answers");
    await finished();
    assert.equal((await api("GET", `/feeds/${id}/runs`)).items.length, 3);
    await twice(page, "feeds/run", {}, "Undo…", "Undo the change to 1 person?");
    await page.goto(`/settings/feeds/${id}/delete`);
    await twice(page, "feeds/confirm", {}, "Delete the feed", "The feed has been deleted.", "No feeds yet");
  },

  async "a connector and the report of leavers"(tour) {
    const { site, api, invite, twice } = tour;
    const [ana, ben] = [await invite("Ana", ANA), await invite("Ben", BEN)];
    await site.accept(ANA);
    await site.directoryAccount("Mo Ek", ANA);
    const bens = await site.directoryAccount("Ben Silva", "b.silva@uni.example");
    const page = await signedIn(tour, OWNER);
    await page.goto("/settings/connectors/new/scim");
    const settings = { Name: "Mail", "SCIM address": `${site.url}/_local/directory`, Token: "fictional" };
    await twice(page, "connectors/form", settings, "Add the connector", "It has been added.");
    const [{ id }, ...twins] = (await api("GET", "/connectors")).items;
    assert.deepEqual(twins, []);
    await twice(page, "connectors/connector", {}, "Try it", "nothing was found to be missing");
    await twice(page, "connectors/connector#3", { "Link Ana": true }, "Link those ticked", "1 account was linked.");
    await twice(page, "connectors/connector#2", {}, "Start it", "It has been started.");

    const link = `/settings/staff/${ben.id}/accounts/${id}`;
    await page.goto(link);
    await twice(page, "connectors/link#2", { "Its id there": bens }, "Link it", "The account has been linked.");
    await page.goto(link);
    await twice(page, "connectors/link", {}, "Unlink it", "The account has been unlinked");
    await api("POST", `/staff/${ana.id}/suspend`);
    await page.goto("/settings/leavers");
    await twice(page, "settings/leavers", {}, "Export");
    await page.getByRole("link", { name: "Download CSV" }).waitFor();

    await page.goto(`/settings/connectors/${id}/edit`);
    await twice(page, "connectors/form", { Name: "Post" }, "Save", "Your changes have been saved.");
    await twice(page, "connectors/connector", {}, "Pause", "It has been paused");
    await press(page, "Delete");
    await twice(page, "connectors/delete", {}, "Delete the connector", "The connector has been deleted.");
  },
};

for (const [timing, isKeptBack] of Object.entries(TIMINGS)) {
  test(`a second click ${timing} changes nothing`, { concurrency: 2 }, async (t) => {
    const visited = new Set();
    const take = async (t, tour) => tour(await start(t, isKeptBack, visited, tour === TOURS.passkeys ? LOCALHOST : []), t);
    await Promise.all(Object.entries(TOURS).map(([name, tour]) => t.test(name, (t) => take(t, tour))));
    const forms = everyForm();
    assert.deepEqual(forms.filter((form) => !visited.has(form)), [], "these forms were not clicked");
    assert.deepEqual([...visited].filter((form) => !forms.includes(form)), [], "no template has these forms");
  });
}
