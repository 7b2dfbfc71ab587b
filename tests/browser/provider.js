// The institution's identity provider: npm's oidc-provider, made to behave as Entra and Google are documented to.
import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

import Provider from "oidc-provider";

import { fill } from "./support.js";

const TENANT = "7d1c0a52-3f6e-4b8a-9c41-5e2f8a6b0d93";
const CLIENT = { client_id: "staffroom", client_secret: "a secret: with+signs/in~it" };
/** Staffroom's ID once it has been registered there afresh. */
export const SECOND_CLIENT_ID = "staffroom-again";
const KEY = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
const PAGE = `<!doctype html><title>Provider</title><link rel="icon" href="data:,">
  <form method="post"><label>Account <input name="account"></label> <button>Next</button> <button name="cancel">Cancel</button></form>`;

const hashOf = (text) => createHash("sha256").update(text).digest();

/** `token` with what `change` makes of its claims laid over them, signed afresh. */
function amended(token, change) {
  const [header, payload] = token.split(".");
  const claims = JSON.parse(Buffer.from(payload, "base64url"));
  const signed = `${header}.${Buffer.from(JSON.stringify({ ...claims, ...change(claims) })).toString("base64url")}`;
  return `${signed}.${sign("sha256", Buffer.from(signed), KEY).toString("base64url")}`;
}

// `claims` are those of a member. `outsider` is laid over them for someone who has merely typed in that address.
// `amend` is laid over an ID token, given what was `asked` for. Neither sends `amr` unless an account is enrolled with it.
export const ENTRA = {
  name: "Microsoft",
  kind: "entra",
  path: `/${TENANT}/v2.0`,
  subject: (hash) => hash.toString("base64url"),
  claims: (email) => ({ email, preferred_username: email, tid: TENANT, xms_edov: true }),
  outsider: { xms_edov: undefined },
  amend: ({ sub, aud, auth_time }, asked) => ({
    oid: sub,
    sub: aud === CLIENT.client_id ? sub : hashOf(aud + sub).toString("base64url"),
    // It expires as the password is typed, and a second factor can take minutes more.
    ...(asked.get("max_age") === "0" && { exp: auth_time - 120 }),
  }),
  descriptions: { invalid_client: "AADSTS7000215: Invalid client secret provided." },
};
export const GOOGLE = {
  name: "Google",
  kind: "google",
  subject: (hash) => `1${hash.readBigUInt64BE()}`,
  claims: (email) => ({ email, email_verified: true, hd: "uni.example" }),
  outsider: { hd: undefined },
  // It never asks for a password again. A prompt only has it ask which account.
  ignores: ["max_age"],
  amend: () => ({ auth_time: undefined }),
};
export const SHIBBOLETH = {
  name: "Shibboleth",
  kind: "other",
  isOnlyInUserinfo: true,
  subject: (hash) => hash.toString("hex"),
  claims: (email) => ({ email, email_verified: true }),
  outsider: { email_verified: false },
};

/** Runs a provider of this `shape` for the length of the test `t`. It is on localhost, so another site than Staffroom. */
export async function provide(t, site, shape) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const { name, kind, path = "", ignores = [], amend, descriptions } = shape;
  const issuer = `http://localhost:${server.address().port}${path}`;
  const [accounts, requests] = [new Map(), new Map()];
  const subjectOf = (account) => shape.subject(hashOf(account));

  const provider = new Provider(issuer, {
    clients: [CLIENT.client_id, SECOND_CLIENT_ID].map((client_id) => ({ ...CLIENT, client_id, redirect_uris: [`${site.url}/sign-in/callback`] })),
    jwks: { keys: [KEY.export({ format: "jwk" })] },
    cookies: { keys: [randomUUID()] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false }, claimsParameter: { enabled: true } },
    claims: { email: ["email", "email_verified", "xms_edov", "hd"], profile: ["preferred_username", "tid"] },
    conformIdTokenClaims: Boolean(shape.isOnlyInUserinfo),
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    interactions: { url: (_, { uid }) => `/interaction/${uid}` },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...accounts.get(sub) }) }),
    renderError: (context, error) => (context.body = error),
    // The institution has consented for everyone.
    async loadExistingGrant({ oidc }) {
      const grant = new provider.Grant({ clientId: oidc.client.clientId, accountId: oidc.session.accountId });
      grant.addOIDCScope("openid email profile");
      await grant.save();
      return grant;
    },
  });

  provider.use(async (context, next) => {
    const asked = new URLSearchParams(context.querystring);
    for (const name of ignores) asked.delete(name);
    if (asked.has("nonce")) requests.set(asked.get("nonce"), asked);
    context.querystring = asked.toString();
    await next();
    const { body } = context;
    if (body?.error) body.error_description = descriptions?.[body.error] ?? body.error_description;
    if (body?.id_token) {
      body.id_token = amended(body.id_token, (claims) => ({ amr: accounts.get(claims.sub)?.amr, ...amend?.(claims, requests.get(claims.nonce)) }));
    }
  });

  const answer = provider.callback();
  server.on("request", async (request, reply) => {
    if (!request.url.startsWith("/interaction/")) return answer(Object.assign(request, { originalUrl: request.url, url: request.url.slice(path.length) }), reply);
    if (request.method === "GET") return reply.writeHead(200, { "content-type": "text/html" }).end(PAGE);
    const form = new URLSearchParams(await text(request));
    const result = form.has("cancel") ? { error: "access_denied" } : { login: { accountId: subjectOf(form.get("account")) } };
    await provider.interactionFinished(request, reply, result);
  });

  return {
    /** What Staffroom's API takes to add it. */
    registration: { name, kind, issuer, ...CLIENT },
    subjectOf,
    /** Makes an account there, or changes its address. */
    enrol: (account, email, more) => accounts.set(subjectOf(account), { ...shape.claims(email), ...more }),
  };
}

/** Waits for the provider to ask who this is, answers, and waits to be sent on from there. */
export async function answerProvider(page, account, button = "Next") {
  await page.waitForURL(/\/interaction\//);
  const { origin } = new URL(page.url());
  await fill(page, { Account: account });
  await page.getByRole("button", { name: button }).click();
  await page.waitForURL((url) => url.origin !== origin);
}
