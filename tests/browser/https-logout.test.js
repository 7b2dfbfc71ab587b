// On AWS every back-channel logout goes over HTTPS. The other tests use plain HTTP on loopback.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";

import { serve } from "./support.js";

/** Nothing ever connects to this. */
const CALLBACK = "https://library.uni.example/callback";
const VERIFIER = "v".repeat(43);

function certify(folder, name, terms = "") {
  const request = `req -x509 -newkey rsa:2048 -noenc -days 1 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${terms}`;
  execFileSync("openssl", request.trim().split(" "), { cwd: folder, stdio: "pipe" });
}

/** A logout address whose certificate `authority` has signed for `subject`. */
async function listen(t, folder, authority, subject) {
  const signed = `-CA ${authority}.pem -CAkey ${authority}.key`;
  certify(folder, "server", `${signed} -addext subjectAltName=${subject} -addext basicConstraints=CA:FALSE`);
  const [key, cert] = await Promise.all(["server.key", "server.pem"].map((file) => readFile(join(folder, file))));
  const listener = { connections: 0, logouts: [] };
  const server = createServer({ key, cert }, async (request, reply) => {
    const token = new URLSearchParams(await text(request)).get("logout_token");
    listener.logouts.push(JSON.parse(Buffer.from(token.split(".")[1], "base64url")));
    reply.end();
  });
  server.on("connection", () => listener.connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return Object.assign(listener, { address: `https://127.0.0.1:${server.address().port}/logout` });
}

async function signInTo({ client_id, client_secret }, page) {
  const client = { client_id, redirect_uri: CALLBACK };
  const challenge = { code_challenge: createHash("sha256").update(VERIFIER).digest("base64url"), code_challenge_method: "S256" };
  const params = { ...client, ...challenge, response_type: "code", scope: "openid" };
  const sent = await page.request.get("/oidc/authorize", { params, maxRedirects: 0 });
  const code = new URL(sent.headers().location).searchParams.get("code");
  const form = { ...client, client_secret, code, code_verifier: VERIFIER, grant_type: "authorization_code" };
  const tokens = await page.request.post("/oidc/token", { form });
  assert.equal(tokens.status(), 200, await tokens.text());
}

test("a logout goes only to an address whose certificate is trusted and its own", async (t) => {
  const folder = await mkdtemp(join(tmpdir(), "staffroom-certificates-"));
  t.after(() => rm(folder, { recursive: true }));
  certify(folder, "trusted");
  certify(folder, "unknown");
  const genuine = await listen(t, folder, "trusted", "IP:127.0.0.1");
  const impostors = [await listen(t, folder, "unknown", "IP:127.0.0.1"), await listen(t, folder, "trusted", "DNS:other.example")];
  // Each test file is a process of its own, so only this server inherits it.
  process.env.SSL_CERT_FILE = join(folder, "trusted.pem");
  const site = await serve(t);
  await site.owner();
  const api = await site.ownersApi();
  const ana = await api("POST", "/staff", { first_name: "Ana", last_name: "Silva", email: "ana.silva@uni.example", roles: ["staff::general"] });
  const page = await site.invitee(ana.email);
  for (const { address } of [genuine, ...impostors]) {
    await signInTo(await api("POST", "/apps", { name: "Library", redirect_uris: [CALLBACK], backchannel_logout_uri: address }), page);
  }

  await api("POST", `/staff/${ana.id}/suspend`);
  await site.control("settle");

  assert.deepEqual(genuine.logouts.map(({ sub }) => sub), [ana.id]);
  for (const { connections, logouts } of impostors) {
    assert.ok(connections > 0, "it was never tried");
    assert.deepEqual(logouts, []);
  }
});
