import assert from "node:assert/strict";
import { test } from "node:test";

import { plugIn } from "./authenticator.js";
import { ENTRA, provide } from "./provider.js";
import { LOCALHOST, PASSWORD, PHONE, check, fill, hasPlainWords, listen, press, serve, serveDemo, signIn } from "./support.js";

/** One name for all the pages of a route: `settings-staff-id-edit`. */
function routeOf({ pathname }) {
  const general = pathname.replace(/[0-9a-f-]{36}|\w+::[\w-]+|(?<=fields\/)\w+(?=\/)|(?<=scopes\/|confirm\/|verify\/|mail\/).+/g, "id");
  return general.slice(1).replaceAll("/", "-") || "start";
}

/** Follows links from the staff list, the inbox and the pretend directory, and yields the route of each page while it is open. */
async function* crawl(site, page, starts = ["/settings/staff", "/_local/mail", "/_local/directory"]) {
  const toVisit = new Set(starts);
  for (const path of toVisit) {
    if (path.endsWith(".csv")) continue;
    const reply = await page.goto(path);
    assert.ok(reply.ok() || reply.status() === 410, `${path} gave ${reply.status()}`);
    yield routeOf(new URL(page.url()));
    for (const href of await page.locator("a[href]").evaluateAll((links) => links.map((link) => link.href))) {
      const link = new URL(href);
      // Each profile offers different actions, so all are opened. Of other pages, one of a kind is enough.
      const isNew = routeOf(link) === "settings-staff-id" || ![...toVisit].some((path) => routeOf(new URL(path, site.url)) === routeOf(link));
      if (link.origin === site.url && isNew) toVisit.add(link.pathname + (["id", "everyone"].some((name) => link.searchParams.has(name)) ? link.search : ""));
    }
  }
}

/** A feed named `word`, whose run has it in a name, an unknown status and a new column. */
async function addFeed(site, page, word) {
  const [headings, row] = ["Employee number,First name,Last name,Email,Roles,Status", `1,${word},${word},${word}@hr.example,General`];
  await page.goto("/settings/imports/new");
  await page.getByLabel("Spreadsheet").setInputFiles({ name: "hr.csv", mimeType: "text/csv", buffer: Buffer.from(`${headings}\n${row},Active`) });
  await press(page, "Upload and preview");
  const api = await site.ownersApi();
  const { id, secret } = await api("POST", "/feeds", { name: word, import_id: page.url().match(/[0-9a-f-]{36}/)[0] });
  const headers = { authorization: `Bearer ${secret}`, "content-type": "application/octet-stream" };
  const reply = await fetch(`${site.url}/api/v1/feeds/${id}/runs`, { method: "POST", headers, body: `${headings},${word}\n${row},${word},1` });
  assert.ok(reply.ok, await reply.text());
}

async function addPasskey(page, name) {
  await plugIn(page);
  await page.goto("/account/passkeys/new");
  await fill(page, { Password: PASSWORD });
  await press(page, "Continue");
  await fill(page, { Name: name });
  await press(page, "Create the passkey");
}

test("every page that links lead to in the demo opens and passes the checks", async (t) => {
  const site = await serveDemo(t);
  const page = await site.owner();
  const checked = new Set();

  for await (const route of crawl(site, page)) {
    if (!checked.has(route)) await check(page, `demo-${route}`);
    checked.add(route);
  }

  for (const action of ["edit", "invitation", "activate", "sign-out", "suspend", "reactivate"]) {
    assert.ok(checked.has(`settings-staff-id-${action}`), `nobody in the demo is offered “${action}”`);
  }
  for (const route of ["", "-id", "-id-runs-id", "-id-secret", "-id-delete"]) {
    assert.ok(checked.has(`settings-feeds${route}`), `no link in the demo leads to settings-feeds${route}`);
  }
  for (const route of ["", "-id", "-id-edit", "-id-delete", "-new-entra", "-new-google", "-new-scim"]) {
    assert.ok(checked.has(`settings-connectors${route}`), `no link in the demo leads to settings-connectors${route}`);
  }
  for (const route of ["", "-new", "-id", "-id-close"]) {
    assert.ok(checked.has(`reviews${route}`), `no link in the demo leads to reviews${route}`);
  }
  for (const route of ["settings-staff-id-accounts-id", "settings-leavers", "settings-sign-ins", "settings-retention", "account-passkeys-new"]) {
    assert.ok(checked.has(route), `no link in the demo leads to ${route}`);
  }
});

test("no page or mail shows an internal name to an office or a lecturer, and no link leads to a refusal", async (t) => {
  const site = await serveDemo(t);
  for (const name of ["harriet.quillfeather", "lorenzo.paperwick", "amara.inkwell"]) {
    const page = await site.stranger();
    await page.goto("/sign-in");
    await signIn(page, `${name}@uni.example`, "lantern walrus timetable");
    for await (const route of crawl(site, page, ["/", "/reviews"])) {
      await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
      hasPlainWords(await page.locator("body").innerText(), `${route}, for ${name},`);
    }
    await page.goto("/settings/roles/new");
    hasPlainWords(await page.locator("body").innerText(), "a refusal");
  }

  const mails = await site.mail();
  assert.ok(mails.length > 30);
  for (const { subject, text } of mails) hasPlainWords(`${subject}\n${text.replace(/http\S+/g, "")}`, subject);
  assert.throws(() => hasPlainWords("Reason: access_ended", "a planted fault"));
});

test("a word that is wider than a phone wraps on every page", async (t) => {
  const word = "a" + "m".repeat(39);
  const site = await serve(t, ...LOCALHOST);
  const page = await site.owner(PHONE);
  const api = await site.ownersApi();
  const roles = [`staff::${word}`];
  await api("PUT", `/roles/${roles[0]}`, { label: word, features: [`${word}.use`] });
  await api("PUT", `/fields/${word}`, { label: word, type: "choice", choices: [word], visible_by: roles, editable_by: roles });
  await api("POST", "/api-keys", { name: word, roles });
  const url = `https://${word}.example/`;
  await api("POST", "/apps", { name: word, redirect_uris: [url], url, roles: [...roles, "admin::owner"] });
  await api("POST", "/webhooks", { url: `${(await listen(t)).url}/${word}` });
  const person = { first_name: word, last_name: word, roles, scopes: [word], fields: { [word]: word } };
  await api("POST", "/staff", { ...person, email: `${word}@uni.example`, access_until: "2027-01-20" });
  const { id } = await api("POST", "/staff", { ...person, email: `${word}@other.example` });
  await api("POST", `/staff/${id}/activate`);
  for (const domain of ["uni", "other"]) await site.directoryAccount(`${word} ${word}`, `${word}@${domain}.example`);
  const connector = await api("POST", "/connectors", { name: word, kind: "scim", url: `${site.url}/_local/directory`, token: "fictional", roles });
  await api("POST", `/connectors/${connector.id}/start`);
  await site.control("settle");
  await api("POST", "/reviews", { name: word, filter: { role: roles[0] }, reviewer: "owner@example.org", due: "2027-01-18" });
  await api("POST", `/staff/${id}/suspend`, { reason: word });
  await addFeed(site, page, word);
  const unlinked = await site.invitee(`${word}@uni.example`, PHONE);
  await api("POST", "/identity-providers", { ...(await provide(t, site, ENTRA)).registration, name: word, required_for: roles });
  await addPasskey(page, word);
  await site.control("settle");
  const [showing, tooWide] = [new Set(), new Set()];

  for (const [tab, starts] of [[page], [unlinked, ["/"]]]) {
    for await (const route of crawl(site, tab, starts)) {
      if ((await tab.content()).includes(word)) showing.add(route);
      if (await tab.evaluate(() => document.documentElement.scrollWidth > innerWidth)) tooWide.add(route);
    }
  }

  assert.deepEqual([...tooWide], []);
  for (const list of ["staff", "roles", "fields", "apps", "webhooks", "api-keys", "log", "timeline", "feeds", "feeds-id", "feeds-id-runs-id"]) {
    assert.ok(showing.has(`settings-${list}`), `the word is not among the ${list}`);
  }
  for (const route of ["connectors", "connectors-id", "staff-id-accounts-id", "leavers"]) {
    assert.ok(showing.has(`settings-${route}`), `the word is not on settings-${route}`);
  }
  for (const route of ["reviews", "reviews-id", "reviews-id-rows", "reviews-id-close"]) {
    assert.ok(showing.has(route), `the word is not on ${route}`);
  }
  for (const route of ["apps", "account", "account-passkeys-id", "account-passkeys-id-remove", "account-providers", "settings-sign-ins"]) {
    assert.ok(showing.has(route), `the word is not on ${route}`);
  }
});
