import assert from "node:assert/strict";
import { test } from "node:test";

import { codeOf } from "./authenticator.js";
import { ENTRA, GOOGLE, SECOND_CLIENT_ID, SHIBBOLETH, answerProvider, provide } from "./provider.js";
import { PASSWORD, check, fill, openSettings, press, sees, serve, signIn } from "./support.js";

const [ANA, BEN] = ["ana@uni.example", "ben@uni.example"];
const NOT_LINKED = "is not linked to a staff account";

/** An institution with a provider, at which Ana has an account. She has been invited. */
async function start(t, shape, settings = {}) {
  const site = await serve(t);
  const provider = await provide(t, site, shape);
  await site.accept("owner@example.org");
  const api = await site.ownersApi();
  const { id } = await api("POST", "/identity-providers", { ...provider.registration, ...settings });
  const invite = (first_name, email, role = "staff::lecturer") => api("POST", "/staff", { first_name, last_name: "Silva", email, roles: [role] });
  provider.enrol("ana", ANA);
  /** A new browser, in which `account` has just tried the provider's button on the page at `path`. */
  const arrive = async (account, path = "/sign-in") => {
    const page = await site.stranger();
    await page.goto(path);
    await press(page, `Continue with ${shape.name}`);
    await answerProvider(page, account);
    return page;
  };
  return { site, provider, api, id, invite, arrive, ana: await invite("Ana", ANA) };
}

async function isSignedOut(page) {
  await page.goto("/account");
  assert.equal(new URL(page.url()).pathname, "/sign-in");
}

const mailsAbout = async (site, to, words) => (await site.mail(to)).filter(({ subject }) => subject.includes(words)).length;

test("an owner adds a provider, tries it, mends its secret and deletes it", async (t) => {
  const site = await serve(t);
  const provider = await provide(t, site, ENTRA);
  const { issuer, client_id, client_secret } = provider.registration;
  provider.enrol("olga", "olga@uni.example");
  const page = await site.owner();

  await openSettings(page, "Sign-in");
  await check(page, "providers-empty");
  await press(page, "Add an identity provider");
  await page.getByRole("radio", { name: "Microsoft Entra" }).check();
  await fill(page, { Name: "Microsoft", Issuer: "http://login.uni.example", "Client ID": client_id, "Client secret": "mistyped", "Match addresses": "uni.example" });
  await press(page, "Add the provider");
  await sees(page, "There is a problem", `${site.url}/sign-in/callback`);
  for (const steps of await page.getByText("Steps for").all()) await steps.click();
  await check(page, "provider-refused");
  await fill(page, { Issuer: issuer, "Client secret": "mistyped" });
  await press(page, "Add the provider");
  await sees(page, "It has been added", issuer);
  await check(page, "provider");

  await press(page, "Try it");
  await answerProvider(page, "olga");
  await sees(page, "does not accept Staffroom's client ID or secret", "AADSTS7000215");
  await check(page, "provider-failed");
  await press(page, "Go back");
  await press(page, "Edit");
  await fill(page, { "New client secret": client_secret });
  await press(page, "Save");
  await press(page, "Try it");
  await answerProvider(page, "olga");
  await sees(page, "Microsoft works", provider.subjectOf("olga"), "A first sign-in could match olga@uni.example", "Works", "It sent no amr");
  await check(page, "provider-trial");
  await press(page, "My account");
  await sees(page, "Not linked");

  await openSettings(page, "Sign-in");
  await check(page, "providers");
  await press(page, "Microsoft");
  await press(page, "Delete");
  await press(page, "Delete the provider");
  await sees(page, "No identity provider yet");
  await openSettings(page, "Log");
  await sees(page, "Identity provider added", "Identity provider changed", "Identity provider deleted");
  assert.ok(!(await page.content()).includes(client_secret));
});

for (const shape of [ENTRA, GOOGLE]) {
  test(`an invitee accepts with ${shape.name}, and signs in that way until they are suspended`, async (t) => {
    const { site, provider, api, ana, arrive } = await start(t, shape);
    const button = `Continue with ${shape.name}`;
    await sees(await arrive("ana"), NOT_LINKED);

    const [page, invitation] = [await site.stranger(), await site.link(ANA)];
    await page.goto(invitation);
    if (shape === ENTRA) await check(page, "invitation-with-provider");
    await press(page, button);
    await answerProvider(page, "", "Cancel");
    await sees(page, "It was cancelled");
    await press(page, "Go back");
    await press(page, button);
    await answerProvider(page, "ana");
    await sees(page, "Your account is ready.", "Ana Silva", "Linked", "Set a password");
    if (shape === ENTRA) await check(page, "account-linked");
    assert.equal(await mailsAbout(site, ANA, `Your ${shape.name} account was linked`), 1);
    assert.equal((await page.goto(invitation)).status(), 410);

    // The link is to the account, whatever its address becomes.
    provider.enrol("ana", "ana.costa@uni.example");
    const laptop = await arrive("ana", "/apps");
    await sees(laptop, "Your applications");

    await api("POST", `/staff/${ana.id}/suspend`, { reason: "Inquiry pending" });
    await isSignedOut(laptop);
    await press(laptop, button);
    await sees(laptop, "Your account is not active");
    assert.doesNotMatch(await laptop.content(), /Inquiry/);
    await isSignedOut(laptop);
  });
}

for (const shape of [ENTRA, GOOGLE, SHIBBOLETH]) {
  const where = shape.isOnlyInUserinfo ? "userinfo alone" : "its ID token";
  test(`an address that ${shape.name} vouches for in ${where} is matched, and an outsider who claims it gets nowhere`, async (t) => {
    const { site, provider, invite, arrive } = await start(t, shape, { match_domains: ["uni.example"] });
    const isRefused = async (account) => {
      const page = await arrive(account);
      await sees(page, NOT_LINKED);
      if (shape === ENTRA && account === "outsider") await check(page, "sign-in-not-linked");
      await isSignedOut(page);
    };
    provider.enrol("outsider", ANA, shape.outsider);
    await isRefused("outsider");
    assert.equal(await mailsAbout(site, ANA, "was linked"), 0);

    await sees(await arrive("ana"), "Ana Silva", "Linked");
    assert.equal(await mailsAbout(site, ANA, "was linked"), 1);

    if (shape !== ENTRA) return;
    await invite("Ben", BEN, "admin::owner");
    provider.enrol("administrator", BEN);
    provider.enrol("heir to her address", ANA);
    for (const account of ["administrator", "heir to her address"]) await isRefused(account);
  });
}

test("someone with a password links an account under My account, and unlinks it", async (t) => {
  const { site, arrive } = await start(t, GOOGLE);
  const page = await site.invitee(ANA);
  await press(page, "Link Google");
  await fill(page, { Password: PASSWORD });
  await press(page, "Continue");
  await answerProvider(page, "ana");
  await sees(page, "That account is linked.");
  const laptop = await arrive("ana");
  await sees(laptop, "Ana Silva");

  await press(page, "Unlink Google");
  await check(page, "provider-unlink");
  await fill(page, { Password: PASSWORD });
  await press(page, "Unlink it");
  await sees(page, "That account is unlinked.", "Not linked");
  await isSignedOut(laptop);
  await press(laptop, "Continue with Google");
  await sees(laptop, NOT_LINKED);
  assert.deepEqual([await mailsAbout(site, ANA, "was linked"), await mailsAbout(site, ANA, "was unlinked")], [1, 1]);
});

test("someone with no password sets up a second factor by signing in afresh, and it applies until the provider's is trusted and was used", async (t) => {
  const { site, provider, id, arrive } = await start(t, ENTRA);
  const page = await arrive("ana", await site.link(ANA));
  await site.control("clock", { now: "2027-01-04T10:00:00Z" });

  await press(page, "Set up a second factor");
  await sees(page, "First show that it is you.");
  await check(page, "proof-at-provider");
  await press(page, "Continue with Microsoft");
  await answerProvider(page, "ana");
  await press(page, "Continue");
  const key = await page.locator(".setup-key").innerText();
  await fill(page, { Code: codeOf(key, 3600) });
  await press(page, "Turn it on");
  await sees(page, "Your second factor is on");

  const laptop = await arrive("ana");
  await laptop.reload();
  await sees(laptop, "Enter your code");
  await fill(laptop, { Code: codeOf(key, 3630) });
  await press(laptop, "Sign in");
  await sees(laptop, "Ana Silva");
  const api = await site.ownersApi();
  await api("PATCH", `/identity-providers/${id}`, { trust_second_factor: true });
  for (const [amr, shown] of [[undefined, "Enter your code"], [["pwd", "x509"], "Enter your code"], [["pwd", "mfa"], "Ana Silva"]]) {
    provider.enrol("ana", ANA, { amr });
    await sees(await arrive("ana"), shown);
  }
});

test("someone who has only Google, which never asks again, shows who they are by a mailed link", async (t) => {
  const { site, arrive } = await start(t, GOOGLE);
  const page = await arrive("ana", await site.link(ANA));
  await site.control("clock", { now: "2027-01-04T10:00:00Z" });
  await press(page, "Set up a second factor");
  await check(page, "proof-by-mail");
  await press(page, "Email me a link");
  await sees(page, "A link is on its way");
  await page.goto(await site.link(ANA));
  await check(page, "proof-link");
  await press(page, "Confirm and continue");
  await press(page, "Continue");
  await sees(page, "Scan the QR code");
});

for (const shape of [ENTRA, GOOGLE]) {
  test(`at a shared computer, ${shape.name} asks who is there after a sign-out`, async (t) => {
    const { provider, invite, arrive } = await start(t, shape, { match_domains: ["uni.example"] });
    await invite("Ben", BEN);
    provider.enrol("ben", BEN);
    const page = await arrive("ana");
    await press(page, "Sign out");
    await press(page, `Continue with ${shape.name}`);
    await answerProvider(page, "ben");
    await sees(page, "Ben Silva");
  });
}

test("going Back to the provider's answer after signing in leads on again", async (t) => {
  const { site, arrive } = await start(t, ENTRA);
  const page = await arrive("ana", await site.link(ANA));
  await page.context().clearCookies({ domain: "127.0.0.1" });
  await page.goto("/apps");
  const answered = page.waitForRequest(/\/sign-in\/callback/);
  await press(page, "Continue with Microsoft");
  await sees(page, "Your applications");

  // A real provider leaves a page in the history, which sends its answer again.
  await page.goto((await answered).url());
  await sees(page, "Your applications");
});

test("a new registration at Entra changes every subject, and strands nobody", async (t) => {
  const { site, provider, api, id, arrive } = await start(t, ENTRA);
  await arrive("ana", await site.link(ANA));
  await api("PATCH", `/identity-providers/${id}`, { client_id: SECOND_CLIENT_ID, client_secret: provider.registration.client_secret });
  await sees(await arrive("ana"), "Ana Silva", "Linked");
});

test("someone with no password verifies a new address at the provider, and a stranger who gets the mail cannot", async (t) => {
  const { site, provider, api, ana, arrive } = await start(t, GOOGLE);
  const page = await arrive("ana", await site.link(ANA));
  await api("PATCH", `/staff/${ana.id}`, { email: BEN });
  const link = await site.link(BEN);

  provider.enrol("ben", BEN);
  const stranger = await arrive("ben", link);
  await sees(stranger, "an account other than the one that is linked here");
  await isSignedOut(stranger);

  await page.goto(link);
  assert.equal(await page.locator("input[type=password]").count(), 0);
  await check(page, "verify-at-provider");
  await press(page, "Continue with Google");
  await answerProvider(page, "ana");
  await sees(page, "Your email address is verified.", BEN);
});

test("an owner turns passwords off for a role, and keeps their own", async (t) => {
  const { site, provider, id, invite, arrive } = await start(t, ENTRA, { match_domains: ["uni.example"] });
  await site.accept(ANA);
  const owner = await site.stranger();
  await owner.goto(`/settings/sign-in/providers/${id}/edit`);
  await check(owner, "sign-in-with-provider");
  await signIn(owner, "owner@example.org");
  await fill(owner, { Lecturer: true });
  await press(owner, "Save");
  await sees(owner, "Lecturer", "They cannot use a password");

  const page = await site.stranger();
  await page.goto("/sign-in");
  await signIn(page, ANA);
  await sees(page, "Passwords are turned off for your role, so continue with Microsoft");
  await press(page, "Continue with Microsoft");
  await answerProvider(page, "ana");
  await sees(page, "Passwords are turned off for your role");
  await check(page, "account-passwords-off");

  await invite("Ben", BEN);
  provider.enrol("ben", BEN);
  await page.goto(await site.link(BEN));
  assert.equal(await page.locator("input[type=password]").count(), 0);
  await check(page, "invitation-provider-only");
  await sees(await arrive("ben", page.url()), "Your account is ready.", "Ben Silva");

  await press(owner, "Sign out");
  await signIn(owner, "owner@example.org");
  assert.equal(new URL(owner.url()).pathname, "/settings/staff");
});

test("someone who is signed in by password when their role starts to require a provider must link it first", async (t) => {
  const { site, api, id } = await start(t, ENTRA);
  const page = await site.invitee(ANA);
  await api("PATCH", `/identity-providers/${id}`, { required_for: ["staff::lecturer"] });
  await page.goto("/apps");
  await sees(page, "Link your account");
  await check(page, "provider-must-link");
  await press(page, "Link Microsoft");
  await fill(page, { Password: PASSWORD });
  await press(page, "Continue");
  await answerProvider(page, "ana");
  await page.goto("/apps");
  await sees(page, "Your applications");
});

test("in the demo, Campus ID signs in the person whom it suggests", async (t) => {
  const page = await (await serve(t, "--demo")).stranger();
  await page.goto("/account");
  await press(page, "Continue with Campus ID");
  await check(page, "demo-provider");
  const [address] = (await page.locator("main").innerText()).match(/\S+@uni\.example/);
  await fill(page, { "Sign in as": address });
  await press(page, "Continue");
  await sees(page, "My account", address, "Linked");
});
