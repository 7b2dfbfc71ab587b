// A single-page application on another origin: oidc-client-ts, with its defaults.
/* global oidc, manager */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { check, fill, listen, press, sees, serveInRealTime, signIn } from "./support.js";

const ANA = "ana@uni.example";
const LIBRARY = readFileSync("node_modules/oidc-client-ts/dist/browser/oidc-client-ts.min.js", "utf8");

/** Ana has signed in to the application, which an owner has added as a public client. */
async function start(t) {
  const [site, server] = [await serveInRealTime(t), await listen(t)];
  const [owner, redirect_uri] = [await site.owner(), `http://localhost:${server.port}/`];
  await owner.goto("/settings/apps/new");
  await fill(owner, { Name: "Timetable", "Redirect addresses": redirect_uri, "It can keep no secret": true });
  await press(owner, "Add the application");
  const settings = { authority: site.url, client_id: await owner.locator("#client-id").innerText(), redirect_uri };
  server.page = `<script>${LIBRARY}</script><script>const manager = new oidc.UserManager(${JSON.stringify(settings)})</script>
    <button onclick="manager.signinRedirect()">Sign in</button>`;
  const api = await site.ownersApi();
  const ana = await api("POST", "/staff", { first_name: "Ana", last_name: "Silva", email: ANA, roles: ["staff::lecturer"] });
  await site.accept(ANA);

  const page = await site.stranger();
  await page.goto(redirect_uri);
  await press(page, "Sign in");
  await sees(page, "To continue to Timetable.");
  await signIn(page, ANA);
  await page.waitForURL((url) => url.searchParams.has("code"));
  return { site, server, owner, api, ana, page, user: await page.evaluate(() => manager.signinCallback()) };
}

const renew = (page) => page.evaluate(() => manager.signinSilent().catch((error) => error.error));

test("it signs in, renews from two tabs at once and loads userinfo, until the person is suspended", async (t) => {
  const { owner, api, ana, page, user } = await start(t);
  await sees(owner, "None, as it is a public client");
  await check(owner, "apps-added-public");
  assert.deepEqual([user.profile.sub, user.profile.email], [ana.id, ANA]);

  const renewed = await renew(page);
  assert.equal(renewed.profile.sub, ana.id);
  assert.notEqual(renewed.refresh_token, user.refresh_token);

  const both = await page.evaluate(() => Promise.all([manager.signinSilent(), manager.signinSilent()]));
  assert.deepEqual(both.map(({ profile }) => profile.sub), [ana.id, ana.id]);
  assert.equal((await renew(page)).profile.sub, ana.id);

  const asked = page.waitForResponse((reply) => reply.url().endsWith("/userinfo") && reply.request().method() === "GET");
  const { profile } = await page.evaluate(() => {
    const { authority, client_id, redirect_uri } = manager.settings;
    return new oidc.UserManager({ authority, client_id, redirect_uri, loadUserInfo: true }).signinSilent();
  });
  assert.deepEqual([(await asked).status(), profile.name], [200, "Ana Silva"]);

  await api("POST", `/staff/${ana.id}/suspend`);
  assert.equal(await renew(page), "invalid_grant");
  assert.deepEqual(page.faults, []);
});

test("a page on an origin that is not registered cannot read the token endpoint", async (t) => {
  const { site, server, page } = await start(t);
  const client_id = await page.evaluate(() => manager.settings.client_id);
  const ask = () => page.evaluate(([url, form]) => {
    return fetch(url, { method: "POST", body: new URLSearchParams(form) }).then((reply) => reply.status, (error) => error.name);
  }, [`${site.url}/oidc/token`, { client_id, grant_type: "refresh_token", refresh_token: "none" }]);

  assert.equal(await ask(), 400);
  await page.goto(server.url);
  assert.equal(await ask(), "TypeError");
});
