// Conveniences only: every page works without this file. passkeys.js follows it in one script.
"use strict";

// In the language of the page.
const WORDS = document.currentScript.dataset;

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

document.getElementById("error-summary")?.focus();

document.querySelector("form[data-submit]")?.submit();

// Back empties a form, as no page may be cached. So what was typed is kept with the history's entry,
// until it has been saved. That also lets Back return to a page that was the reply to a form.
const reader = document.querySelector(".account [name=form_id]")?.value.split(".")[0];
const answers = all("input, select, textarea").filter((it) => it.form?.getAttribute("method") === "post" && it.name
  && (it.name === "etag" || !/^(hidden|password|file)$/.test(it.type)) && it.autocomplete !== "one-time-code");
const isBox = (it) => /^(checkbox|radio)$/.test(it.type);
const keyOf = (it) => [it.form.getAttribute("action"), it.name, isBox(it) ? it.value : it.id].join();

function keepTyped() {
  // Back does not show a warning that the form is stale, so sending it must earn another.
  const valueOf = (it) => (isBox(it) ? it.checked : it.hasAttribute("data-stale") ? "stale" : it.value);
  const typed = Object.fromEntries(answers.map((it) => [keyOf(it), valueOf(it)]));
  if (answers.some((it) => it.type !== "hidden")) history.replaceState({ reader, typed, at: Date.now() }, "");
}

function restoreTyped({ reader: writer, typed, at }) {
  if (writer !== reader || at <= sessionStorage.getItem(`saved ${location.pathname}`)) return;
  for (const it of answers.filter((it) => keyOf(it) in typed)) {
    const member = isBox(it) ? "checked" : "value";
    if (it[member] !== typed[keyOf(it)]) reveal(Object.assign(it, { [member]: typed[keyOf(it)] }));
  }
}

function reveal(element) {
  for (let around = element; around; around = around.parentElement) {
    if (around.matches("details")) around.open = true;
    if (around.matches(".pair")) around.hidden = false;
  }
}

if (document.querySelector(".banner.success")) sessionStorage.setItem(`saved ${sessionStorage.getItem("sent")}`, Date.now());
sessionStorage.removeItem("sent");
const isReturn = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
if (document.getElementById("error-summary")) keepTyped();
else if (history.state?.typed && isReturn) restoreTyped(history.state);
else if (history.state) history.replaceState(null, "");
addEventListener("change", keepTyped);
addEventListener("submit", () => {
  keepTyped();
  sessionStorage.setItem("sent", location.pathname);
});

// A browser says nothing of a half-typed date that is folded away, and does not send the form.
addEventListener("invalid", ({ target }) => reveal(target), true);
all(".saved").forEach(reveal);

// A link back to a list leads to it as it was left in this tab.
if (!reader) sessionStorage.clear();
else if (document.querySelector("form[role=search]")) sessionStorage.setItem(location.pathname, location.search);
const leadBack = () => all(".crumbs a, a[data-back]").forEach((link) => (link.search ||= sessionStorage.getItem(link.pathname) ?? ""));
leadBack();

for (const input of all("input[type=password]")) {
  const label = make("label", { className: "reveal" });
  const box = make("input", { type: "checkbox" });
  box.addEventListener("change", () => (input.type = box.checked ? "text" : "password"));
  input.form.addEventListener("submit", () => (input.type = "password"));
  label.append(box, /(secret|token|account)$/.test(input.name) ? "Show secret" : WORDS.showPassword);
  input.after(label);
}

for (const source of navigator.clipboard ? all(".copyable") : []) {
  const button = make("button", { type: "button", className: "button small", textContent: WORDS.copy, ariaLive: "polite" });
  button.addEventListener("click", async () => {
    const copied = navigator.clipboard.writeText(source.innerText.trim());
    button.textContent = await copied.then(() => WORDS.copied, () => WORDS.notCopied);
    setTimeout(() => (button.textContent = WORDS.copy), 3000);
  });
  source.after(button);
}

for (const list of all("[data-ticks]")) {
  const boxes = all("tbody .tick [type=checkbox]", list);
  if (boxes.length === 0) continue;
  const [label, every, count] = [make("label", { className: "tick-all" }), make("input", { type: "checkbox" }), make("output")];
  const update = () => {
    const ticked = boxes.filter((box) => box.checked).length;
    Object.assign(every, { checked: ticked === boxes.length, indeterminate: ticked % boxes.length > 0 });
    count.textContent = ticked ? `${ticked} ticked` : "";
  };
  every.addEventListener("change", () => boxes.forEach((box) => (box.checked = every.checked)));
  list.addEventListener("change", update);
  addEventListener("pageshow", update);
  label.append(every, "Tick all", make("span", { textContent: " on this page" }));
  const head = list.querySelector(".rows-head");
  if (!head) list.prepend(label);
  else if (list.dataset.ticks !== "singly") head.append(label);
  list.querySelector(".table-foot .actions").prepend(count);
  update();
}

for (const typed of all("input[data-colour]")) {
  const picker = make("input", { type: "color", ariaLabel: "Pick the shade" });
  const follow = () => (picker.value = /^#[0-9a-f]{6}$/i.test(typed.value) ? typed.value : "#1b6350");
  typed.addEventListener("input", follow);
  picker.addEventListener("input", () => (typed.value = picker.value));
  typed.after(picker);
  follow();
}

// API Gateway turns a very large upload away in its own words, before any function sees it.
for (const input of all("input[data-largest]")) {
  const isTooLarge = () => input.files[0]?.size > input.dataset.largest;
  input.addEventListener("change", () => input.setCustomValidity(isTooLarge() ? input.dataset.tooLarge : ""));
}

// Only a role that is ticked can have a last day.
for (const question of all("[data-role]")) {
  const box = all("#roles [type=checkbox]").find((box) => box.value === question.dataset.role);
  const update = () => (question.hidden = question.querySelector("input").disabled = !box.checked);
  box.addEventListener("input", update);
  update();
}

// Shows one blank term at a time.
for (const terms of all("#later_windows")) {
  const rows = all(".pair", terms);
  const update = () => {
    const last = rows.findLastIndex((row) => all("input", row).some((input) => input.value));
    rows.forEach((row, place) => (row.hidden = place > last + 1));
  };
  terms.addEventListener("input", update);
  update();
}

// Of the sentences about what will happen, keeps those that fit the dates typed so far.
for (const forecast of all("[data-forecast]")) {
  const { form } = document.getElementById("access_from");
  const inWords = (date) => new Date(date).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
  const general = all("[data-general]", forecast);
  const update = () => {
    const dates = { from: form.access_from.value, until: form.access_until.value };
    const today = forecast.dataset.forecast;
    const areDays = Object.values(dates).every((date) => /^(\d{4}-\d\d-\d\d)?$/.test(date));
    let cases = [dates.from > today ? "later" : "now", dates.until ? "ends" : "endless"];
    const filled = (selector) => all(selector, form).some((input) => input.value && !input.closest("[hidden]"));
    const returns = filled("#later_windows input");
    if (dates.until && dates.until < today) cases = returns ? [] : ["over"];
    if (returns) cases.push("terms");
    if (filled("#roles_until input")) cases.push("roles");
    if (form.sponsor_id.value) cases.push("sponsor");
    if (all("#roles :checked", form).some((box) => box.value === "admin::owner")) cases.push("owner");
    const saved = forecast.querySelector("[data-saved]")?.dataset.saved;
    if (saved && !form.email.value.toLowerCase().split(/[\s<>]/).includes(saved)) cases.push("address");
    if (dates.until && dates.until < dates.from) cases = ["backwards"];
    for (const sentence of general) sentence.hidden = areDays;
    for (const sentence of all("[data-case]", forecast)) sentence.hidden = !areDays || !cases.includes(sentence.dataset.case);
    for (const slot of all("[data-date]", forecast)) slot.textContent = inWords(dates[slot.dataset.date]);
  };
  form.addEventListener("input", update);
  form.addEventListener("focusin", ({ target }) => target.type === "date" && target.scrollIntoView({ block: "nearest" }));
  update();
}

// A new admin:: role starts restricted. Without this, the server ticks the box unseen.
for (const offered of all("input[name=restricted_offered]")) {
  const [name, box] = ["#name", "#restricted [type=checkbox]"].map((selector) => offered.form.querySelector(selector));
  name.addEventListener("input", () => {
    if (!box || offered.value || !name.value.trim().startsWith("admin::")) return;
    box.checked = true;
    offered.value = "on";
  });
}

// While the element #progress has data-poll, replaces its contents with the page's latest.
async function poll(region, wait, shown = region?.innerHTML) {
  if (!region?.hasAttribute("data-poll")) return;
  await new Promise((resolve) => setTimeout(resolve, wait));
  const reply = await fetch(location.href).catch(() => null);
  if (reply && reply.status < 500) {
    const latest = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("progress");
    if (!latest) return location.reload();
    if (latest.innerHTML !== shown) region.replaceChildren(...latest.cloneNode(true).childNodes);
    shown = latest.innerHTML;
    leadBack();
    region.toggleAttribute("data-poll", latest.hasAttribute("data-poll"));
  }
  return poll(region, Math.min(wait * 1.3, 3000), shown);
}
poll(document.getElementById("progress"), 400);
