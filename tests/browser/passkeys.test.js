import assert from "node:assert/strict";
import { test } from "node:test";

import { plugIn } from "./authenticator.js";
import { LOCALHOST, PASSWORD, PHONE, check, fill, press, sees, serve, signIn } from "./support.js";

const [OWNER, ANA] = ["owner@example.org", "ana@uni.example"];

/** An owner with a password, who has invited Ana. */
async function start(t) {
  const site = await serve(t, ...LOCALHOST);
  const owner = await site.owner();
  const api = await site.ownersApi();
  await api("POST", "/staff", { first_name: "Ana", last_name: "Silva", email: ANA, roles: ["staff::lecturer"] });
  return { site, owner };
}

/** A browser with an authenticator, at the invitation of `address`. */
async function atInvitation(site, address, options) {
  const page = await site.stranger(options);
  await page.goto(await site.link(address));
  return { page, device: await plugIn(page) };
}

async function isToldOfFault(page, button, words) {
  await page.getByRole("button", { name: button }).click();
  await page.getByRole("alert").filter({ hasText: words }).waitFor();
}

test("an invitee accepts with a passkey on their phone, and signs in with it alone", async (t) => {
  const { site, owner } = await start(t);
  const { page } = await atInvitation(site, ANA, PHONE);
  const invitation = page.url();
  await press(page, "Create a passkey instead");
  await sees(page, "Your passkey is saved, and your account is ready.", "Ana Silva", "You cannot do without it");
  await check(page, "account-passkey-only");
  assert.equal((await page.goto(invitation)).status(), 410);

  await page.goto("/account");
  await press(page, "Sign out");
  await page.goto("/apps");
  await check(page, "sign-in-with-passkey");
  await press(page, "Use a passkey");
  await sees(page, "Your applications");

  await owner.goto("/settings/sign-ins?method=passkey");
  await sees(owner, "Ana Silva", "127.0.0.1");
  await check(owner, "sign-ins-by-passkey");
});

test("someone with a password adds a passkey, needs it to sign in, renames it and removes it", async (t) => {
  const { site } = await start(t);
  const page = await site.invitee(ANA);
  await plugIn(page);
  await press(page, "Add a passkey");
  await check(page, "passkey-proof");
  await fill(page, { Password: PASSWORD });
  await press(page, "Continue");
  await sees(page, "It works only at localhost");
  await check(page, "passkey-new");
  await fill(page, { Name: "Laptop" });
  await press(page, "Create the passkey");
  await sees(page, "Your passkey is added.", "Laptop", "Your passkey is your second factor");
  await check(page, "account-passkey");

  await press(page, "Sign out");
  await signIn(page, ANA);
  await sees(page, "Use your passkey", "Your account needs it to finish signing in.");
  await check(page, "passkey-after-password");
  const tab = await page.context().newPage();
  await tab.goto("/account");
  assert.equal(new URL(tab.url()).pathname, "/sign-in");
  await tab.close();
  await press(page, "Use your passkey");
  await press(page, "Add a passkey");
  await press(page, "Continue");
  await isToldOfFault(page, "Create the passkey", "has a passkey for your account already");
  await press(page, "Cancel");

  await press(page, "Rename Laptop");
  await check(page, "passkey-rename");
  await fill(page, { Name: "Work laptop" });
  await press(page, "Save");
  await site.control("clock", { now: "2027-01-04T09:06:00Z" });
  await press(page, "Remove Work laptop");
  await check(page, "passkey-remove");
  await press(page, "Use your passkey");
  await press(page, "Remove it");
  await sees(page, "That passkey is removed.");

  await press(page, "Sign out");
  await press(page, "Use a passkey");
  await sees(page, "That passkey is not known here.");
  await check(page, "passkey-unknown");
  await signIn(page, ANA);
  await sees(page, "Ana Silva");
});

test("a role that requires a passkey sends its holder to add one, which they cannot remove", async (t) => {
  const { site, owner } = await start(t);
  const page = await site.invitee(ANA, PHONE);
  await plugIn(page);
  await owner.goto("/settings/roles/staff::lecturer");
  await fill(owner, { "Require a passkey": true });
  await check(owner, "role-requires-passkey", ["staff::lecturer"]);
  await press(owner, "Save changes");

  await page.goto("/apps");
  await sees(page, "Add a passkey", "One of your roles requires this before you go on.");
  await fill(page, { Password: PASSWORD });
  await press(page, "Continue");
  await check(page, "passkey-required");
  await press(page, "Create the passkey");
  await sees(page, "Your passkey is added.", "Your applications");
  await page.goto("/account");
  await sees(page, "You cannot do without it");
  assert.equal(await page.getByRole("link", { name: /^Remove/ }).count(), 0);
});

test("an owner with only a passkey confirms a form with it, and the form goes through", async (t) => {
  const site = await serve(t, ...LOCALHOST);
  const { page } = await atInvitation(site, OWNER);
  await press(page, "Create a passkey instead");
  await site.control("clock", { now: "2027-01-04T09:16:00Z" });

  await page.goto("/settings/api-keys/new");
  await fill(page, { Name: "Payroll", "People administrator": true });
  await press(page, "Create the key");
  await sees(page, "Confirm that it is you");
  assert.equal(await page.locator("input[type=password]").count(), 0);
  await check(page, "confirm-by-passkey");
  await press(page, "Use your passkey");
  await sees(page, "Payroll", "staffroom_key_");
});

test("a prompt that comes to nothing is explained, and can be tried again", async (t) => {
  const { site } = await start(t);
  const { page, device } = await atInvitation(site, ANA, PHONE);
  for (const [name, button] of [["invitation", "Create a passkey instead"], ["sign-in", "Use a passkey"]]) {
    await device.consent(false);
    await isToldOfFault(page, button, "No passkey was used. It was cancelled");
    await check(page, `passkey-cancelled-${name}`);
    await device.consent(true);
    await press(page, button);
    await sees(page, "Ana Silva");
    await press(page, "Sign out");
  }
});
