// Each kind of fault that loses work or saves a slip is tried on every form that could have it.
import assert from "node:assert/strict";
import { test } from "node:test";

import { ROUTES, findForms } from "./forms.js";
import { press, sees, serveDemo, signIn } from "./support.js";

/** The routes whose forms are not tried, and why. */
const EXEMPT = Object.entries({
  "It takes only a password, a code or a passkey, which are never kept": [
    "/account/confirm", "/account/providers/{id}/unlink", "/account/recovery-codes", "/account/second-factor/confirm",
    "/account/second-factor/remove", "/passkeys/challenge", "/passkeys/confirm", "/passkeys/prove", "/reset/{token}", "/sign-in/code",
    "/verify/{token}",
  ],
  "It is a button about one's own sign-in, with nothing to lose": [
    "/account/proof", "/account/proof/{token}", "/account/verify-address", "/sign-out/application",
  ],
  "It is a button that is there only while a batch runs": ["/settings/bulk/{id}/stop", "/settings/imports/{id}/stop"],
  "It is the reply to another form, has no date and shows nothing saved": ["/passkeys/add", "/settings/imports/uploads/{id}"],
}).flatMap(([, routes]) => routes);
/** Forms that open with answers, though not with saved ones that a colleague could change. */
const SUGGESTS = /\/new(\/|$)|\/(feed|secret|accounts\/\{connector_id\})$|^\/approvals$|^\/sponsored\/(list|renew)$|^\/settings\/(bulk|imports)\//;
/** Nothing that has changed meanwhile should hold up shutting someone out. */
const NEVER_STALE = /\/(suspend|sign-out)$/;
const STALE = "Someone has changed this since you opened the page";
const ELSEWHERE = "/_local/mail.json?to=nobody";
const [LAST_YEAR, FAR_OFF] = ["2026-06-30", "2207-06-30"];
/** What a form for a new person, key or review needs, by name. */
const NEWCOMER = { first_name: "Gil", last_name: "Sample", email: "gil@elsewhere.example", people: "Gil Sample gil@elsewhere.example", reason: "A visit", name: "Spring" };

const roleIn = (name) => name.match(/\w+::.*/)?.[0];
const kindOf = (name) => name.replace(/\d+|\w+::.*/, "");
/** Of numbered terms and of roles, the first stands for all. */
const oneOfEach = (names) => names.filter((name) => name === names.find((other) => kindOf(other) === kindOf(name)));

/** Opens a form afresh in one of its reader's tabs. They are used again, as a new one is slow. */
async function open({ reader, path, place, action }, tab = 0) {
  const page = reader.context().pages()[tab] ?? (await reader.context().newPage());
  await page.bringToFront();
  await page.goto(path);
  const form = page.locator("form").nth(place);
  const unfold = () => page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
  async function click() {
    await page.bringToFront();
    // A button that only counts saves nothing.
    const button = await form.evaluateHandle((form, action) => [...form.elements].find((it) => it.type === "submit" && it.name !== "count" && it.checkVisibility()
      && new URL(it.getAttribute("formaction") ?? form.getAttribute("action") ?? "", document.URL).pathname === action), action);
    await button.click();
  }
  async function send() {
    const [reply] = await Promise.all([page.waitForResponse((it) => it.request().method() === "POST"), page.waitForEvent("load"), click()]);
    return reply;
  }
  /** What it would send, but for hidden fields, passwords, codes and files. */
  const answers = () => form.evaluate((form) => {
    const found = {};
    for (const it of form.elements) {
      if (!it.name || it.matches("button, [type=hidden], [type=password], [type=file], [autocomplete=one-time-code]")) continue;
      found[it.name] ??= [];
      if (it.checked || !/checkbox|radio/.test(it.type)) found[it.name].push(it.value);
    }
    return found;
  });
  const etag = () => form.locator("[name=etag]").inputValue();
  return { page, form, unfold, click, send, answers, etag, field: (name) => page.locator(`[name="${name}"]:not([type=hidden])`).first() };
}

/** Runs in the browser: changes every answer or, to keep the form sound, `only` the plainest. Marks 1 and 2 give different answers. */
function change(form, { mark, only }) {
  let fields = [...form.elements].filter((it) => it.name && !it.disabled && !it.readOnly && !it.matches("button, [type=hidden], [type=file]"));
  const plainest = ["[type=text][name$=label]", "[type=text][name$=name]", "[name=email]", "[inputmode=numeric], [type=number]", "[name=access_until]", "textarea", "[type=checkbox]"];
  if (only) fields = [plainest.map((kind) => fields.find((it) => it.matches(kind))).find(Boolean)];
  for (const it of fields) {
    if (it.type === "checkbox") it.checked = only && mark % 2 === 0 ? it.checked : !it.checked;
    else if (it.type === "radio") it.checked = !it.defaultChecked;
    else if (it.matches("select")) it.selectedIndex = (it.selectedIndex + 1) % it.length;
    else if (it.type === "date") it.value = `2027-05-1${mark}`;
    else if (it.type === "password") it.value = "not to be kept";
    else if (it.matches("[inputmode=numeric], [type=number]")) it.value = Number(it.value || 90) + mark;
    else it.value = `${"x".repeat(mark)}${it.value}`;
    for (const kind of ["input", "change"]) it.dispatchEvent(new Event(kind, { bubbles: true }));
  }
}

async function stale(found, forms) {
  assert.ok(found.hasEtag, "it shows saved values, and would save them over a newer change");
  // Any change to the owner's role would shut this owner out. Other roles use the same route.
  if (found.path.endsWith("admin::owner")) return;
  // A form that acts on something is outdated by the form that edits it.
  const edit = forms.find((it) => it.route === found.route.replace(/[\w-]+$/, "edit"));
  const path = found.action.replace(/[\w-]+$/, "edit");
  const rival = edit && edit.route !== found.route ? { ...edit, path, action: path } : found;
  const [mine, theirs] = [await open(found), await open(rival, 1)];
  await theirs.form.evaluate(change, { mark: 1, only: true });
  assert.equal((await theirs.send()).status(), 303, await theirs.page.locator("main").innerText());
  if (found.answers.length) await mine.form.evaluate(change, { mark: 2, only: true });
  const typed = await mine.answers();

  assert.equal((await mine.send()).status(), 412);
  await sees(mine.page, STALE);
  assert.deepEqual(await mine.answers(), typed);
  const fresh = await open(found, 2);
  const saved = await fresh.answers();
  const marked = await mine.page.locator(".saved").evaluateAll((notes) => notes.map((note) => note.checkVisibility() && note.id.replace(/-saved$/, "")));
  assert.deepEqual(marked, Object.keys(typed).filter((name) => `${typed[name]}` !== `${saved[name]}`), "the answers that say what is saved now");
  assert.equal(await mine.etag(), await fresh.etag());
  if (found.answers.length === 0) return;

  await mine.page.goto(ELSEWHERE);
  await mine.page.goBack();
  assert.deepEqual(await mine.answers(), typed);
  assert.equal((await mine.send()).status(), 412, "Back hid the warning, and the form went through");
  // Carrying out an action would take away what later forms are about.
  if (rival !== found) return;

  assert.equal((await mine.send()).status(), 303);
  await fresh.page.reload();
  assert.deepEqual(await fresh.answers(), typed);
  await theirs.page.goBack();
  assert.deepEqual(await theirs.answers(), typed, "Back brought back answers that had been saved, and since replaced");
}

async function back(found) {
  const { page, form, unfold, answers } = await open(found);
  const first = await answers();
  await unfold();
  await form.evaluate(change, { mark: 1 });
  const typed = await answers();
  assert.doesNotMatch(await page.evaluate("JSON.stringify([history.state, sessionStorage, localStorage])"), /not to be kept/);
  await page.goto(ELSEWHERE);
  await page.goBack();
  assert.deepEqual(await answers(), typed, "after a link");

  await page.route("**", (route) => route.fulfill({ status: 503, contentType: "text/html", body: "Try again later" }), { times: 1 });
  await Promise.all([page.waitForEvent("load"), form.evaluate((form) => Object.assign(form, { noValidate: true }).requestSubmit())]);
  await page.goBack();
  assert.deepEqual(await answers(), typed, "after an error page");
  await page.reload();
  assert.deepEqual(await answers(), first, "after Reload");
}

/** Sends all of `some` from tabs of one browser whose session has gone, and gives what is then offered. */
async function sendSignedOut(some) {
  const [{ reader }] = some;
  const tabs = [];
  for (const form of some) tabs.push(await open(form, tabs.length));
  const session = (await reader.context().cookies()).filter(({ name }) => name.endsWith("session"));
  await reader.context().clearCookies();
  for (const tab of tabs) {
    tab.title = (await tab.page.title()).replace(/ · [^·]*$/, "");
    await tab.unfold();
    await tab.form.evaluate(change, { mark: 1 });
    for (const input of await tab.form.locator("[type=file]").all()) await input.setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from("a") });
    tab.sent = await tab.form.evaluate((form) => [...new FormData(Object.assign(form, { noValidate: true }))].filter(([, value]) => typeof value === "string"));
    await tab.send();
  }
  const { page } = tabs.at(-1);
  await reader.context().addCookies(session);
  await page.goto("/account/unsent");
  const kept = await page.locator("main form").evaluateAll((forms) =>
    forms.map((form) => ({ action: form.getAttribute("action"), heading: form.querySelector("h2").textContent, pairs: [...new FormData(form)] })));
  return tabs.map((tab) => ({ ...tab, kept: kept.find(({ pairs }) => pairs.some(([name, id]) => name === "form_id" && id === new Map(tab.sent).get(name))) }));
}

function wasKept({ route, action }, { title, sent, kept }, names) {
  // One's own passwords and codes are not kept, nor is a file alone.
  if (/^\/(account|passkeys)\/|^\/settings\/imports\/new$|^\/sign-out$/.test(route)) return assert.equal(kept, undefined);
  assert.ok(kept, "it was not kept");
  assert.equal(kept.action.split("?")[0], action);
  assert.deepEqual(kept.pairs.slice(0, sent.length), sent);
  // That page has a form for each request.
  if (route !== "/approvals") assert.equal(kept.heading, title);
  const ids = route.startsWith("/sponsored/") ? sent.filter(([name]) => name === "id").map(([, id]) => id) : [];
  const about = [...ids.slice(0, 1), action.split("/scopes/")[1] ?? action.split("/")[route.split("/").findIndex((part) => part.startsWith("{"))]];
  for (const name of about.map((id) => names.get(id)).filter(Boolean)) assert.ok(kept.heading.includes(name), `“${kept.heading}” does not name ${name}`);
}

async function slips(found) {
  for (const name of oneOfEach(found.dates)) {
    // A first day that has passed takes nothing from anyone.
    for (const day of /from/.test(name) ? [FAR_OFF] : [LAST_YEAR, FAR_OFF]) {
      const { page, form, field, unfold, send } = await open(found);
      await unfold();
      for (const [name, answer] of Object.entries(NEWCOMER)) if (found.answers.includes(name) && !(await field(name).inputValue())) await field(name).fill(answer);
      const role = roleIn(name);
      if (found.answers.includes("roles")) await form.locator(`[type=checkbox][name=roles]${role ? `[value="${role}"]` : "[value^=staff]"}`).first().check();
      if (/later/.test(name) || found.route.startsWith("/sponsored/")) await field("access_until").fill("2027-02-28");
      if (/later.*until/.test(name)) await field(name.replace("until", "from")).fill(day.replace("06-30", "04-01"));
      await field(name).fill(day);
      await send();
      const warnings = page.locator(".grave", { hasText: /ten years|has passed|lose access/ }).or(page.locator(".has-error:has([type=date]), details:has([type=date]) > .error"));
      const shown = `${name} of ${day} led to:\n${await page.locator("main").innerText()}`;
      assert.ok((await page.locator(".banner.success").count()) === 0 && (await warnings.count()) > 0, shown);
      await page.goBack();
      assert.equal(await field(name).inputValue(), day, `Back lost ${name}`);
    }
  }
}

async function halfTyped(found) {
  const roleBox = ({ page }, name) => page.locator(`[name=roles][value="${roleIn(name)}"]`);
  const fold = ({ field }, name) => field(name).evaluate((it) => it.closest("details:not(:has(button))")?.removeAttribute("open"));
  const ways = [
    ...oneOfEach(found.dates).map((name) => [name, "folded away", fold]),
    [found.dates.find(roleIn), "its role unticked", (tab, name) => roleBox(tab, name).uncheck()],
    [found.dates.find((name) => name === "later_from_2"), "the term before it emptied", ({ field }) => field("later_from_1").fill("")],
  ];
  for (const [name, way, hide] of ways.filter(([name]) => name && found.foldedDates.includes(name))) {
    const tab = await open(found);
    await tab.unfold();
    if (roleIn(name)) await roleBox(tab, name).check();
    if (name === "later_from_2") await tab.field("later_from_1").fill("2028-01-10");
    await tab.field(name).fill("");
    await tab.field(name).press("1");
    assert.ok(await tab.field(name).evaluate((it) => it.validity.badInput));
    await hide(tab, name);
    await tab.form.evaluate((form) => form.addEventListener("submit", (event) => {
      event.preventDefault();
      form.dataset.sent = "yes";
    }));
    await tab.click();
    const isAnswered = await tab.form.evaluate((form) => form.dataset.sent || document.activeElement.matches("input:invalid"));
    assert.ok(isAnswered, `with ${name} half typed and ${way}, the button does nothing`);
  }
}

test("every form", async (t) => {
  const site = await serveDemo(t);
  const { forms, names } = await findForms(t, site);
  const posted = forms.filter((form) => form.posts);
  const each = (kind, some, attempt) => t.test(kind, async (t) => {
    assert.ok(some.length > 0);
    for (const form of some) await t.test(form.name, () => attempt(form, forms));
  });

  await t.test("is found, or has a reason not to be", () => {
    assert.deepEqual(ROUTES.filter((route) => !posted.some((form) => form.route === route)).sort(), EXEMPT.toSorted());
  });
  await each("answers its button when a half-typed date is out of sight", forms.filter((form) => form.foldedDates.length), halfTyped);
  await each("keeps what was typed on Back", posted.filter((form) => form.answers.length), back);

  await t.test("is kept when the session has run out", async (t) => {
    for (const reader of new Set(posted.map((form) => form.reader))) {
      const own = posted.filter((form) => form.reader === reader && form.isSignedIn);
      while (own.length) {
        const some = own.splice(0, 4);
        const tabs = await sendSignedOut(some);
        for (const [place, form] of some.entries()) await t.test(form.name, () => wasKept(form, tabs[place], names));
      }
    }
  });

  await t.test("that can carry a file is saved once it has been kept", async () => {
    const institution = posted.find((form) => form.route === "/settings/institution");
    const { page, field, send } = await open(institution);
    await field("help_contact").fill("desk@uni.example");
    await page.context().clearCookies();
    await send();
    await signIn(page, "owner@example.org");
    await press(page, "Send it now");
    await sees(page, "were saved");
    assert.equal(await field("help_contact").inputValue(), "desk@uni.example");
  });

  const grantsAccess = (form) => form.dates.length && form.route !== "/settings/exports";
  await each("asks before it saves last year or 2207", posted.filter(grantsAccess), slips);
  const canBeStale = (form) => (form.hasEtag || (form.isFilled && !SUGGESTS.test(form.route))) && !NEVER_STALE.test(form.route);
  await each("warns before it undoes a newer change", posted.filter(canBeStale), stale);
});
