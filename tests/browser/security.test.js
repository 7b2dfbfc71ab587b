import assert from "node:assert/strict";
import { test } from "node:test";

import { codeOf } from "./authenticator.js";
import { PASSWORD, check, fill, press, sees, serve, signIn } from "./support.js";

const OWNER = "owner@example.org";
const NEW_PASSWORD = "gravel harbour violin tent";

test("an owner requires a second factor, forgets their password, and gets back in with a recovery code", async (t) => {
  const site = await serve(t);
  const desk = await site.owner();
  await desk.goto("/settings/roles/admin::owner");
  await fill(desk, { "Require a second factor": true });
  await check(desk, "owner-role");
  await press(desk, "Save changes");

  await sees(desk, "One of your roles requires this");
  await fill(desk, { Password: PASSWORD });
  await press(desk, "Continue");
  await fill(desk, { Code: "12345" });
  await press(desk, "Turn it on");
  await sees(desk, "This code is not right");
  await check(desk, "second-factor-scan");
  const key = await desk.locator(".setup-key").innerText();
  await fill(desk, { Code: codeOf(key, 0) });
  await press(desk, "Turn it on");
  await check(desk, "recovery-codes");
  const recoveryCodes = await desk.locator(".recovery-codes li").allInnerTexts();
  assert.equal(recoveryCodes.length, 10);
  await press(desk, "I have kept them");
  assert.equal(new URL(desk.url()).pathname, "/settings/roles");

  const laptop = await site.stranger();
  await laptop.goto("/account");
  await signIn(laptop, OWNER);
  await check(laptop, "sign-in-code");
  await fill(laptop, { Code: codeOf(key, 30) });
  await press(laptop, "Sign in");
  await sees(laptop, "Chrome on Linux", "10 left");
  await check(laptop, "account-secured");
  await press(laptop, "Sign out everywhere else");

  await desk.reload();
  for (let tries = 0; tries < 6; tries++) await signIn(desk, OWNER, "not the password");
  await sees(desk, "Try again in 1 second");
  await press(desk, "Forgotten your password?");
  await fill(desk, { "Email address": OWNER });
  await check(desk, "forgotten-password");
  await press(desk, "Send the link");
  await check(desk, "reset-asked");
  await desk.goto(await site.link(OWNER));
  await check(desk, "reset");
  await fill(desk, { "New password": NEW_PASSWORD });
  await press(desk, "Set password");
  await signIn(desk, OWNER, NEW_PASSWORD);
  await fill(desk, { Code: recoveryCodes[0] });
  await press(desk, "Sign in");

  await press(desk, "My account");
  await sees(desk, "9 left");
  await press(desk, "Get new codes");
  await check(desk, "new-recovery-codes");
  await press(desk, "Cancel");
  await press(desk, "Change password");
  await fill(desk, { "Current password": NEW_PASSWORD, "New password": PASSWORD });
  await press(desk, "Change password");
  await sees(desk, "Your password is changed");
});

test("an office resets someone's sign-in, and later erases them", async (t) => {
  const site = await serve(t);
  const owner = await site.owner();
  await owner.goto("/settings/staff/new");
  await fill(owner, { "First name": "Ana", "Last name": "Silva", "Email address": "ana@uni.example", Lecturer: true, Phone: "020 7946 0000" });
  await press(owner, "Add Staff");
  const ana = await site.invitee("ana@uni.example");

  await owner.reload();
  await press(owner, "Reset sign-in");
  await press(owner, "Reset sign-in");
  await sees(owner, "An invitation is on its way to ana@uni.example");
  await ana.reload();
  await sees(ana, "Forgotten your password?");

  await press(owner, "Suspend");
  await fill(owner, { Reason: "Ana has left" });
  await press(owner, "Suspend");
  await press(owner, "Erase");
  await press(owner, "Erase for good");
  await sees(owner, "The profile is erased");
  assert.doesNotMatch(await owner.locator("main").innerText(), /Ana|Silva|ana@|7946|Reactivate/);
  await check(owner, "erased");
});
