// Finds the form of each route in a running demo.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";

import { plugIn } from "./authenticator.js";
import { fill, listen, press, signIn } from "./support.js";

const TABLE = "../product/routes";
const DEMO_PASSWORD = "lantern walrus timetable";
const ID = /[0-9a-f-]{36}|\w+::[\w-]+/g;

/** Those with fewer gaps come first, so that `/roles/new` is not taken for `/roles/{name}`. */
export const ROUTES = readdirSync(TABLE).filter((file) => file.endsWith(".rs"))
  .flatMap((file) => [...readFileSync(`${TABLE}/${file}`, "utf8").matchAll(/"POST (\/(?!api\/|scim\/|oidc\/)[^"]*)"/g)].map((found) => found[1]))
  .sort((one, other) => one.split("{").length - other.split("{").length);

const routeOf = (path) => ROUTES.find((route) => new RegExp(`^${route.replace(/\{\*\w+\}/, ".+").replace(/\{\w+\}/g, "[^/]+")}$`).test(path));

/** Runs in the browser: the links and forms of the page at `path`, which is not drawn. */
async function read(path) {
  const reply = await fetch(path);
  const page = new globalThis.DOMParser().parseFromString(await reply.text(), "text/html");
  const whole = (address) => new URL(address ?? "", reply.url);
  const forms = [...page.forms].flatMap((form, place) => {
    const fields = [...form.elements].filter((it) => it.name && it.matches("input, select, textarea"));
    const buttons = [...form.elements].filter((it) => it.type === "submit");
    const actions = new Set(buttons.map((it) => whole(it.getAttribute("formaction") ?? form.getAttribute("action")).pathname));
    const answers = fields.filter((it) => it.type !== "hidden");
    const isFilled = (it) => (/checkbox|radio/.test(it.type) ? it.checked : it.value && !it.matches("select"));
    return [...actions].map((action) => ({
      path, place, action,
      posts: form.getAttribute("method") === "post",
      answers: [...new Set(answers.map((it) => it.name))],
      dates: answers.filter((it) => it.type === "date").map((it) => it.name),
      foldedDates: answers.filter((it) => it.matches("details [type=date]")).map((it) => it.name),
      isFilled: answers.some(isFilled),
      isSignedIn: Boolean(page.querySelector("[action='/sign-out']")),
      hasEtag: fields.some((it) => it.name === "etag"),
    }));
  });
  return { forms, links: [...page.querySelectorAll("a[href]")].map((link) => whole(link.getAttribute("href")).href) };
}

/** Each different form that links lead `reader` to. One route can have several. */
async function crawl(site, reader, starts, found, { follow = true } = {}) {
  const kindOf = ({ pathname, searchParams }) => `${pathname.replace(ID, "id")}?${[...searchParams.keys()]}`;
  const [toVisit, kinds] = [new Set(starts), new Set()];
  for (const path of toVisit) {
    const { forms, links } = await reader.evaluate(read, path);
    for (const form of forms) {
      const route = form.posts ? routeOf(form.action) : `GET ${form.action}`;
      assert.ok(route, `${path} posts to ${form.action}, which is not in the table of routes`);
      const key = `${route} ${form.answers.filter((name) => !/\d|::/.test(name))}`;
      if (!found.has(key)) found.set(key, { ...form, route, reader, name: `${route} on ${path.replace(ID, "…")}` });
    }
    for (const link of links.map((href) => new URL(href))) {
      if (!follow || link.origin !== site.url || /^\/(_local|oidc|sign-in\/with)|\.csv$/.test(link.pathname)) continue;
      // Each person, role and run offers different forms. Of other pages, one of a kind is enough.
      const isOwn = !link.search && /\/(staff|roles|runs|connectors|webhooks)\/[^/]+$/.test(link.pathname);
      if (isOwn || !kinds.has(kindOf(link))) toVisit.add(link.pathname + link.search);
      kinds.add(kindOf(link));
    }
  }
}

/** Makes what the demo lacks, and gives the pages that no link leads to. */
async function furnish(t, site, api, page) {
  const starts = [];
  const note = () => starts.push(page.url().slice(site.url.length));
  const finish = async (button) => {
    await press(page, button);
    await site.control("settle");
    await page.locator("#rows").waitFor();
    await page.waitForLoadState();
    note();
  };
  async function upload(text) {
    await page.goto("/settings/imports/new");
    await page.getByLabel("Spreadsheet").setInputFiles({ name: "starters.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await press(page, "Upload and preview");
    note();
  }
  async function bulk(action, name = "Femi") {
    await page.goto(`/settings/staff?q=${name}`);
    await fill(page, { [`Tick ${name}`]: true, "Action on several people": action });
    await press(page, "For those ticked…");
    note();
  }

  const gone = Object.assign(await listen(t), { status: 410 });
  const webhook = await api("POST", "/webhooks", { url: gone.url });
  await api("POST", "/api-keys", { name: "Payroll robot", roles: ["admin::people"] });
  await api("PUT", "/scopes/york", { label: "York campus" });
  await site.directoryAccount("Someone Else", "owner@example.org");
  await api("POST", "/connectors", { name: "Mail", kind: "scim", url: `${site.url}/_local/directory`, token: "fictional" });

  await upload("First name,Surname,Email,Start date\nAna,Sample,ana@uni.example,03.04.2026");
  await upload("First name,Surname,Email,Roles\nBen,Sample,ben@uni.example,General");
  await finish("Add 1 person");
  await upload("First name,Surname,Email,Roles\nCai,Sample,cai@uni.example,General");
  starts.push(`${starts.at(-1)}/columns`);
  await bulk("Suspend", "Niamh");
  await finish("Suspend 1 person");
  for (const action of ["Set dates", "Suspend", "Give a role", "Pass to a sponsor"]) await bulk(action);

  const [femi] = (await api("GET", "/staff?q=Testwood")).items;
  // These are about someone who has access to lose.
  starts.push(...["edit", "last-day"].map((action) => `/settings/staff/${femi.id}/${action}`));
  await page.goto("/settings/unused-accounts");
  await fill(page, { "Warn, then suspend": true, "Days with no sign-in": "365" });
  await press(page, "Save");
  gone.status = 200;
  await page.goto(`/settings/webhooks/${webhook.id}`);
  await press(page, "Send a test");
  await site.control("settle");
  return starts;
}

async function namesById(api) {
  const lists = ["staff?limit=100", "roles", "fields", "scopes", "apps", "api-keys", "connectors", "feeds", "identity-providers", "webhooks", "reviews"];
  const items = (await Promise.all(lists.map((list) => api("GET", `/${list}`)))).flatMap((list) => list.items);
  return new Map(items.map((it) => [it.id ?? it.client_id ?? it.path ?? it.name, it.last_name ?? it.label ?? it.name ?? new URL(it.url).hostname]));
}

/** The `forms` that an owner, a sponsor, an approver and a stranger can reach, and the `names` of what they may be about. */
export async function findForms(t, site) {
  const [owner, api] = [await site.owner(), await site.ownersApi()];
  const starts = await furnish(t, site, api, owner);
  const [sponsor, approver, stranger] = [await site.stranger(), await site.stranger(), await site.stranger()];
  for (const page of [sponsor, approver, stranger]) await page.goto("/sign-in");
  await signIn(approver, "harriet.quillfeather@uni.example", DEMO_PASSWORD);
  await signIn(sponsor, "amara.inkwell@uni.example", DEMO_PASSWORD);
  await sponsor.goto("/sponsored/new");
  await fill(sponsor, { "First name": "Dee", "Last name": "Specimen", "Email address": "dee@elsewhere.example", Lecturer: true, "Last day": "2027-02-28" });
  await press(sponsor, "Invite");
  await plugIn(sponsor);
  await sponsor.goto("/account/passkeys/new");
  await fill(sponsor, { Password: DEMO_PASSWORD });
  await press(sponsor, "Continue");
  await fill(sponsor, { Name: "Laptop" });
  await press(sponsor, "Create the passkey");
  const links = await Promise.all(["zofia.pigeonhole", "beatrix.overdue"].map((name) => site.link(`${name}@uni.example`)));

  const found = new Map();
  await crawl(site, sponsor, ["/sponsored", "/account", "/reviews"], found);
  await crawl(site, approver, ["/approvals", "/settings/imports/new"], found, { follow: false });
  await crawl(site, owner, ["/settings/staff", ...starts], found);
  await crawl(site, stranger, ["/sign-in", ...links.map((link) => new URL(link).pathname)], found);
  return { forms: [...found.values()], names: await namesById(api) };
}
