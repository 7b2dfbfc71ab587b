// A running `staffroom serve`, people with browsers of their own, and the checks that every page must pass.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

import { AxeBuilder } from "@axe-core/playwright";
import { chromium } from "playwright-core";

export const PASSWORD = "walnut ferry orbit candle";
/** Options for `serve`. A browser makes no passkey for an IP address. */
export const LOCALHOST = ["--host", "localhost"];
const TARGET = process.env.CARGO_TARGET_DIR ?? resolve(import.meta.dirname ?? ".", "../../target");
const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
/** A role's, status's or feature's name, a member's, or the mail service's. */
const INTERNAL = /\b(user|staff|admin)::\w+|authorization\.\w+|(?<![\w/=.-])[a-z]+(_[a-z]+)+(?![\w@/=])|Amazon|\bSES\b/g;
/** These are for whoever connects other systems. */
const TECHNICAL = /^\/(settings\/(apps|webhooks|api-keys|sign-in|fields\/)|sign-in\/callback|oidc\/)/;
const SCREENS = { phone: { width: 360, height: 740 }, desktop: { width: 1280, height: 800 } };
/** Options for a browser. */
export const PHONE = { viewport: SCREENS.phone };

/** Starts Staffroom on a standing clock (4 January 2027, London) for the length of the test `t`. */
export function serve(t, ...more) {
  return serveInRealTime(t, "--clock", "2027-01-04T09:00:00Z", ...more);
}

/** The demo, once its connector has linked everyone. */
export async function serveDemo(t) {
  const site = await serve(t, "--demo", ...LOCALHOST);
  await site.control("settle");
  return site;
}

export async function serveInRealTime(t, ...more) {
  const data = await mkdtemp(join(tmpdir(), "staffroom-"));
  const usual = ["--port", "0", "--data", data, "--time-zone", "Europe/London"];
  const named = ["--institution", "Example University"];
  const server = spawn(join(TARGET, "debug/staffroom"), ["serve", ...usual, ...named, ...more], { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(server, "exit");
  const browser = await launch();
  t.after(async () => {
    await browser.close();
    server.kill();
    await exited;
    await rm(data, { recursive: true });
  });
  for await (const line of createInterface({ input: server.stdout })) {
    if (line.startsWith("Listening on ")) {
      server.stdout.resume();
      return new Site(line.slice("Listening on ".length), browser);
    }
  }
  throw new Error("staffroom serve ended before it was ready");
}

/** Someone else's server, for the length of the test `t`. It keeps what is posted to it, and answers with `status` and `page`. */
export async function listen(t) {
  const other = { status: 200, page: "<main>Another system</main>", posts: [] };
  const server = createServer(async (request, reply) => {
    if (request.method === "POST") other.posts.push({ headers: request.headers, body: await text(request) });
    reply.writeHead(other.status, { "content-type": "text/html" }).end(other.page);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return Object.assign(other, { port: server.address().port, url: `http://127.0.0.1:${server.address().port}` });
}

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"],
  });
}

class Site {
  constructor(url, browser) {
    Object.assign(this, { url, browser });
  }

  /** One of the controls under /_local. */
  async control(name, body) {
    const headers = { "content-type": "application/json" };
    const reply = await fetch(`${this.url}/_local/${name}`, { method: "POST", headers, body: JSON.stringify(body) });
    assert.equal(reply.status, 204, await reply.text());
  }

  /** Makes an enabled account in the pretend directory, and gives its id. */
  async directoryAccount(displayName, userName) {
    const reply = await fetch(`${this.url}/_local/directory/Users`, { method: "POST", body: JSON.stringify({ displayName, userName, active: true }) });
    assert.equal(reply.status, 201);
    return (await reply.json()).id;
  }

  /** What was sent to one address or, without one, to anyone. */
  async mail(to) {
    await this.control("settle");
    return (await fetch(`${this.url}/_local/mail.json?${new URLSearchParams(to && { to })}`)).json();
  }

  /** The link in the last mail to `address`. */
  async link(address) {
    return (await this.mail(address)).at(-1).text.match(/http:\S+/)[0];
  }

  /** Accepts the invitation of `address` without a browser. */
  async accept(address) {
    const { pathname } = new URL(await this.link(address));
    const reply = await fetch(`${this.url}/api/v1${pathname}`, { method: "POST", body: JSON.stringify({ password: PASSWORD }) });
    assert.ok(reply.ok, await reply.text());
  }

  /** A browser with no cookies. */
  async stranger(options = {}) {
    const context = await this.browser.newContext({ baseURL: this.url, viewport: SCREENS.desktop, locale: "en-GB", ...options });
    const page = await context.newPage();
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.message));
    page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && page.faults.push(message.text()));
    return page;
  }

  /** The browser of someone who has followed their invitation and so is signed in. */
  async invitee(address, options) {
    const page = await this.stranger(options);
    await page.goto(await this.link(address));
    await page.getByLabel("New password").fill(PASSWORD);
    await press(page, "Set password");
    await sees(page, "your account is ready");
    return page;
  }

  owner(options) {
    return this.invitee("owner@example.org", options);
  }

  /** Calls the JSON API as the owner, who must have set their password. */
  async ownersApi() {
    const headers = {};
    const call = async (method, path, body) => {
      const reply = await fetch(`${this.url}/api/v1${path}`, { method, headers, body: JSON.stringify(body) });
      if (!reply.ok) assert.fail(`${method} ${path} gave ${reply.status}: ${await reply.text()}`);
      return reply.status === 204 ? null : reply.json();
    };
    const { token } = await call("POST", "/sessions", { email: "owner@example.org", password: PASSWORD });
    headers.authorization = `Bearer ${token}`;
    return call;
  }
}

/** Presses a button or follows a link, and waits for the page that it leads to. */
export async function press(page, name) {
  const named = { name, exact: true };
  const loaded = page.waitForEvent("load");
  await page.getByRole("button", named).or(page.getByRole("link", named)).first().click();
  await loaded;
}

/** Goes to one of the pages under Settings. */
export async function openSettings(page, name) {
  await press(page, "Settings");
  await press(page, name);
}

/** Types into the fields with these labels. `true` ticks a box. */
export async function fill(page, answers) {
  for (const [label, answer] of Object.entries(answers)) {
    const field = page.getByLabel(new RegExp(`^\\s*${label}`)).first();
    if (typeof answer === "boolean") await field.setChecked(answer);
    else if (await field.evaluate((element) => element.tagName === "SELECT")) await field.selectOption({ label: answer });
    else await field.fill(answer);
  }
}

export async function signIn(page, email, password = PASSWORD) {
  await fill(page, { "Email address": email, Password: password });
  await press(page, "Sign in");
}

/** The text of the export that `page` is preparing. */
export async function download(page) {
  const started = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download CSV" }).click();
  return text(await (await started).createReadStream());
}

export async function sees(page, ...texts) {
  const shown = await page.locator("main").innerText();
  for (const text of texts) assert.ok(shown.includes(text), `“${text}” is not on ${page.url()}:\n${shown}`);
}

export function hasPlainWords(text, where, typed = []) {
  assert.deepEqual((text.match(INTERNAL) ?? []).filter((word) => !typed.includes(word)), [], `${where} shows an internal name`);
}

/**
 * On a phone and a desktop: no WCAG 2.2 AA violation, no sideways scrolling, and no script or policy error. Also at
 * most one banner, and no internal name but those that were `typed`.
 */
export async function check(page, name, typed) {
  if (!TECHNICAL.test(new URL(page.url()).pathname)) hasPlainWords(await page.locator("body").innerText(), name, typed);
  assert.ok((await page.locator(".banner").count()) <= 1, `${name} has several banners`);
  for (const [screen, size] of Object.entries(SCREENS)) {
    await page.setViewportSize(size);
    const { violations } = await new AxeBuilder({ page }).withTags(WCAG_22_AA).setLegacyMode().analyze();
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" | ")}`);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${screen}.png`), fullPage: true, caret: "initial" });
    assert.deepEqual(found, [], `${name} on a ${screen}:\n${found.join("\n")}`);
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    assert.ok(width <= size.width, `${name} is ${width} pixels wide on a ${screen}`);
  }
  assert.deepEqual(page.faults, []);
}
