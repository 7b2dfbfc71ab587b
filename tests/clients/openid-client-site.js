// A site for one visitor that uses openid-client as docs/applications.md says.
// It prints its address, and then reads its registration as a line of JSON.
import { webcrypto } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

import * as client from "openid-client";

// Debian 12 has Node 18, where this is not yet a global.
globalThis.crypto ??= webcrypto;

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const site = `http://127.0.0.1:${server.address().port}`;
console.log(site);

const [line] = await once(createInterface({ input: process.stdin }), "line");
const { client_id, client_secret } = JSON.parse(line);
// `staffroom serve` has no HTTPS.
const overHttp = { execute: [client.allowInsecureRequests] };
const config = await client.discovery(new URL(process.env.STAFFROOM_URL), client_id, client_secret, undefined, overHttp);
let pkceCodeVerifier, tokens;

// Each gives an address to go to, or something to show. A test's own query is passed on to Staffroom.
const pages = {
  async "/login"(url) {
    pkceCodeVerifier = client.randomPKCECodeVerifier();
    return client.buildAuthorizationUrl(config, {
      redirect_uri: `${site}/callback`,
      scope: "openid",
      code_challenge: await client.calculatePKCECodeChallenge(pkceCodeVerifier),
      code_challenge_method: "S256",
      ...Object.fromEntries(url.searchParams),
    });
  },
  async "/callback"(url, request) {
    const { method, headers } = request;
    const answer = method === "POST" ? new Request(url, { method, headers, body: await text(request) }) : url;
    tokens = await client.authorizationCodeGrant(config, answer, { pkceCodeVerifier });
    return tokens.claims();
  },
  async "/refresh"() {
    tokens = await client.refreshTokenGrant(config, tokens.refresh_token);
    return client.fetchUserInfo(config, tokens.access_token, tokens.claims().sub);
  },
  "/logout": () =>
    client.buildEndSessionUrl(config, { id_token_hint: tokens.id_token, post_logout_redirect_uri: `${site}/bye` }),
  "/bye": () => ({ signed_out: true }),
};

server.on("request", async (request, response) => {
  const url = new URL(request.url, site);
  try {
    const result = await pages[url.pathname](url, request);
    if (result instanceof URL) response.writeHead(303, { location: result.href }).end();
    else response.end(JSON.stringify(result));
  } catch (error) {
    response.writeHead(500).end(JSON.stringify({ error: error.error ?? error.message }));
  }
});
console.log("ready");
