// A guest's and a sponsor's whole story on a phone: in French, and in a pseudo-language that shows what was missed.
// Nothing is found by its words, so that one story serves both.
import assert from "node:assert/strict";
import { test } from "node:test";

import { codeOf, plugIn } from "./authenticator.js";
import { LOCALHOST, PASSWORD, PHONE, check, listen, serve } from "./support.js";

const [SUE, DEE, GIL] = ["sue@uni.example", "dee@uni.example", "gil@uni.example"];
/** What people typed, and names that are the same in any language. */
const NOT_OURS = new RegExp([
  /https?:\/\/\S+|\S+@\S+|localhost|Europe\/London|Example University|Staffroom|English|Français|Español|Deutsch|Chrome|Linux/,
  /\b(Sue|Dee|Gil|Abe|Bea|Sample|Example|Owner|Chef|Cours|Atelier|Colloque|Printemps|Portable|Catalogue)\b/,
].map((it) => it.source).join("|"), "g");

/** Runs in the browser: all that is shown or read out. Codes to copy are left out. */
function wordsOfPage() {
  const body = document.body.cloneNode(true);
  body.querySelectorAll("code, textarea").forEach((it) => it.remove());
  body.querySelectorAll("*").forEach((it) => it.append(" "));
  const labels = [...body.querySelectorAll("[aria-label]")].map((it) => it.ariaLabel);
  return [document.title, body.textContent, ...labels, ...Object.values(document.scripts[0].dataset)].join("\n");
}

/** Runs in the browser: the elements whose text sticks out of them. */
function overflowing() {
  const boxes = [...document.querySelectorAll(".button, .tag, .card, .choice, .banner, .note, h1, h2, dt, dd, nav a")];
  return boxes.filter((it) => it.clientWidth > 0 && it.scrollWidth > it.clientWidth + 1).map((it) => it.outerHTML);
}

async function click(page, selector) {
  await Promise.all([page.waitForEvent("load"), page.locator(selector).first().click()]);
}

/** Types or ticks the answers with these names, and presses the button. */
async function send(page, answers = {}, button = "main button.primary") {
  for (const [name, answer] of Object.entries(answers)) {
    const field = page.locator(`main [name="${name}"]:not([type=hidden])`);
    const kind = await field.first().evaluate((it) => it.type);
    if (kind === "select-one") await field.selectOption(answer);
    else if (/checkbox|radio/.test(kind)) for (const it of await field.all()) await it.setChecked(answer === true || (await it.inputValue()) === answer);
    else await field.fill(answer);
  }
  await click(page, button);
}

/** Gives the words of each page by its name, and the mails to all but the owner. */
async function play(t, prefix, ...options) {
  const site = await serve(t, ...LOCALHOST, ...options);
  await site.accept("owner@example.org");
  let api = await site.ownersApi();
  const pages = {};
  async function look(page, name) {
    assert.equal(await page.locator("html").getAttribute("lang"), "fr", name);
    assert.deepEqual(await page.evaluate(overflowing), [], name);
    pages[name] = await page.evaluate(wordsOfPage);
    await check(page, `${prefix}-${name}`);
    await page.setViewportSize(PHONE.viewport);
  }
  async function signIn(page, email, password = PASSWORD) {
    await page.goto("/sign-in");
    await send(page, { email, password });
  }
  async function moveTo(now) {
    await site.control("clock", { now });
    api = await site.ownersApi();
  }

  await api("PUT", "/institution", { help_contact: "aide@uni.example", privacy_url: "https://uni.example/p" });
  await api("PUT", "/roles/staff::head", { label: "Chef", can_sponsor: true });
  await api("PUT", "/roles/staff::lecturer", { label: "Cours", sponsor_days: 180 });
  await api("PUT", "/roles/staff::tutor", { label: "Atelier", sponsor_days: 60, approved_by: "staff::head" });
  const other = await listen(t);
  await api("POST", "/apps", { name: "Catalogue", url: other.url, redirect_uris: [`${other.url}/back`] });
  for (const email of [SUE, DEE]) {
    const first_name = email[0].toUpperCase() + email.slice(1, 3);
    await api("POST", "/staff", { first_name, last_name: "Example", email, roles: ["staff::head"], language: "fr" });
    await site.accept(email);
  }

  // The sponsor's browser is French. She invites one guest, and then a list that needs approval.
  const sue = await site.stranger({ ...PHONE, locale: "fr-FR" });
  await signIn(sue, SUE, "faux");
  await look(sue, "sign-in");
  await send(sue, { password: PASSWORD });
  await sue.goto("/sponsored");
  await look(sue, "nobody");
  await click(sue, "[href='/sponsored/new']");
  await send(sue, { email: "gil" });
  await look(sue, "invite-blank");
  await send(sue, { first_name: "Gil", last_name: "Sample", email: GIL, roles: "staff::lecturer", access_until: "2028-01-01", language: "fr" });
  await look(sue, "invite-too-long");
  await send(sue, { access_until: "2027-02-01" });
  await look(sue, "invited");
  await click(sue, "[href$='/address']");
  await look(sue, "address");
  await sue.goBack();
  await click(sue, "[href$='/invitation']");
  await look(sue, "resend");
  await sue.goto("/sponsored/list");
  await send(sue, { people: "Abe Sample abe@uni.example\nBea Sample bea@uni.example", roles: "staff::tutor", access_until: "2027-02-20", language: "fr" });
  await look(sue, "list");
  await send(sue, { reason: "Colloque" });
  await look(sue, "list-check");
  await send(sue);
  await click(sue, "[href='/sponsored/requests']");
  await look(sue, "requests");

  // The approver's and the guest's browsers are English, so it is their profiles that count.
  const dee = await site.stranger(PHONE);
  await dee.goto(await site.link(DEE));
  await click(dee, "[hreflang=fr]");
  await send(dee, { email: DEE, password: PASSWORD });
  await look(dee, "approvals");
  await send(dee);
  await look(dee, "approved");

  const gil = await site.stranger(PHONE);
  const invitation = await site.link(GIL);
  await gil.goto(invitation);
  await send(gil, { password: "Gil Sample gil sample" });
  await look(gil, "invitation");
  await send(gil, { password: PASSWORD });
  await look(gil, "applications");
  await gil.goto(invitation);
  await look(gil, "used-link");
  await gil.goto("/account/second-factor");
  await look(gil, "second-factor");
  await send(gil, { password: PASSWORD });
  const key = await gil.locator(".setup-key").innerText();
  await send(gil, { code: "000000" });
  await look(gil, "scan");
  await send(gil, { code: codeOf(key, 0) });
  await look(gil, "recovery-codes");
  const codes = await gil.locator(".recovery-codes code").allInnerTexts();
  await plugIn(gil);
  await gil.goto("/account/passkeys/new");
  await send(gil, { password: PASSWORD, code: codes[0] });
  await look(gil, "passkey");
  await send(gil, { name: "Portable" });
  await look(gil, "account");
  await gil.goto("/sponsored/new");
  await look(gil, "forbidden");

  // A month on he has forgotten his password, and her session runs out while she renews him.
  await sue.goto("/sponsored");
  await click(sue, "[href^='/sponsored/renew']");
  await look(sue, "renew");
  await moveTo("2027-01-27T09:00:00Z");
  await send(sue);
  await look(sue, "run-out");
  await send(sue, { email: SUE, password: PASSWORD });
  await look(sue, "unsent");
  await send(sue);
  await look(sue, "renewed");
  await gil.goto("/forgotten-password?language=fr");
  await look(gil, "forgotten");
  await send(gil, { email: GIL });
  await look(gil, "reset-asked");
  await gil.goto(await site.link(GIL));
  await look(gil, "reset");
  await send(gil, { password: "loutre lanterne boussole" });
  await send(gil, { email: GIL, password: "loutre lanterne boussole" });
  await send(gil, { code: "000000" });
  await look(gil, "code");
  await send(gil, { code: codes[1] });
  await gil.goto("/account/password");
  await look(gil, "password");

  // She reviews her guests, hands one over and ends the rest.
  await api("POST", "/reviews", { name: "Printemps", filter: { sponsor: "any" }, reviewer: "sponsor", due: "2027-02-10" });
  await sue.goto(await site.link(SUE));
  await send(sue);
  await look(sue, "review");
  for (const keep of await sue.locator("[value=keep]").all()) await keep.check();
  await send(sue);
  await look(sue, "reviewed");
  await click(sue, "nav [href='/reviews']");
  await look(sue, "reviews");
  await sue.goto("/sponsored");
  await sue.locator("[name=id]").first().check();
  await click(sue, "[formaction='/sponsored/hand-over']");
  await send(sue, { sponsor_id: "nobody@uni.example" });
  await look(sue, "hand-over");
  await send(sue, { sponsor_id: DEE });
  await send(sue, { id: true }, "[formaction='/sponsored/end']");
  await look(sue, "end");
  await send(sue);
  await look(sue, "ended");
  await sue.goto("/nowhere");
  await look(sue, "not-found");

  await moveTo("2027-08-01T09:00:00Z");
  await signIn(gil, GIL, "loutre lanterne boussole");
  await look(gil, "no-access");
  const mails = [];
  for (const address of [SUE, DEE, GIL, "abe@uni.example"]) mails.push(...(await site.mail(address)));
  assert.ok(mails.length >= 15, `only ${mails.length} mails`);
  for (const { html, subject } of mails) assert.ok(html.includes('<html lang="fr">'), subject);
  return { pages, mails };
}

test("a guest's and a sponsor's whole story is in French", async (t) => {
  const { pages, mails } = await play(t, "french");
  const says = (text, words) => assert.ok(text.replaceAll("\u00a0", " ").includes(words), `“${words}” is not in:\n${text}`);
  for (const [name, words] of Object.entries({
    "sign-in": "L’adresse e-mail ou le mot de passe est incorrect.",
    "invite-too-long": "Choisissez au plus tard le 3 juillet 2027. Un référent peut attribuer ces rôles pour 180 jours",
    invited: "1er févr. 2027",
    "list-check": "Inviter 2 personnes ?",
    approved: "Vous avez approuvé la demande pour 2 personnes.",
    invitation: "Il s’agit surtout de votre nom",
    account: "prévenez votre service RH ou informatique (aide@uni.example).",
    renewed: "Vous avez prolongé l’accès de Gil Sample jusqu’au 3 juillet 2027.",
    review: "Ces 3 personnes doivent-elles garder leur accès ?",
    ended: "L’accès de 2 personnes a pris fin.",
  })) says(pages[name], words);
  const everything = mails.map(({ subject, text }) => `${subject}\n${text}`).join("\n");
  for (const words of ["Votre dernier jour d’accès est le 1er février 2027.", "Approuvez ou refusez 2 invitations", "Il vous reste 9 codes."]) says(everything, words);
});

test("in a pseudo-language, no English is left in that story's pages or mails, and nothing overflows", async (t) => {
  const { pages, mails } = await play(t, "pseudo", "--pseudo-language");
  const bare = (html) => html.replace(/<[^>]*>|&#\d+;/g, " ");
  const all = [...Object.entries(pages), ...mails.map(({ subject, text, html }) => [subject, `${subject} ${text} ${bare(html)}`])];
  const left = all.map(([name, words]) => [name, words.replace(NOT_OURS, " ").match(/[A-Za-z]+/g)]);
  assert.deepEqual(left.filter(([, words]) => words), []);
});
