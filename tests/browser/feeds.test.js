// An owner goes from HR's file to a running feed, and an export survives a spreadsheet program.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

import { check, fill, openSettings, press, sees, serve } from "./support.js";

const HEADINGS = "Employee ID,Legal First Name,Legal Last Name,Email - Work,Job Family,Business Title,Hire Date,Termination Date,Worker Status";
const ANA = "00106,Ana,Specimen,ana@uni.example,Academic,Tutor,2019-09-16,,Active";
const BEN = "00107,Ben,Mockford,ben@uni.example,Finance,Clerk,2021-03-01,,Active";
const CHEN = "00108,Chen,Placeholder,chen@uni.example,Academic,Tutor,2022-01-10,,Active";
const fileOf = (rows) => [HEADINGS, ...rows].join("\r\n");

/** A folder for the length of the test `t`, and a way to run programs in it. They get no proxy or settings of ours. */
async function workspace(t) {
  const folder = await mkdtemp(join(tmpdir(), "staffroom-files-"));
  t.after(() => rm(folder, { recursive: true }));
  const run = (program, ...more) => promisify(execFile)(program, more, { cwd: folder, env: { PATH: process.env.PATH, HOME: folder } });
  return { folder, run };
}

async function upload(page, file) {
  await page.getByLabel("Spreadsheet").setInputFiles(file);
  await press(page, "Upload and preview");
}

/** Waits for work in the background. The page's script reloads it by itself. */
async function finish(site, page) {
  await site.control("settle");
  await page.locator("#rows").waitFor();
  await page.waitForLoadState();
}

test("an owner makes a feed, releases a held run, undoes it and answers a doubt", async (t) => {
  const [site, { folder, run }] = [await serve(t), await workspace(t)];
  const owner = await site.owner();
  const api = await site.ownersApi();
  const shutOut = async () => (await api("GET", "/staff")).items.filter((one) => one.suspension).map((one) => one.first_name).sort();

  await openSettings(owner, "Feeds");
  await sees(owner, "No feeds yet");
  await press(owner, "Start from a file");
  await upload(owner, { name: "workday.csv", mimeType: "text/csv", buffer: Buffer.from(fileOf([ANA, BEN, CHEN])) });
  await owner.getByText("1 ignored column").click();
  await fill(owner, { "Job Family": "Roles" });
  await press(owner, "Continue to the preview");
  await sees(owner, "What its values mean");
  await press(owner, "Continue to the preview");
  await press(owner, "Take this every night");
  await check(owner, "feed-new");
  await fill(owner, { Name: "Workday", "The file lists everyone": true });
  await press(owner, "Make the feed");
  const command = await owner.locator("#command").innerText();
  // A random secret can begin like an internal name.
  await check(owner, "feed-secret", command.match(/staffroom(_[a-z]+)+/g) ?? []);
  assert.ok(command.startsWith("curl ") && command.includes(` ${site.url}/api/v1/feeds/`), command);
  await press(owner, "I have copied it");
  await sees(owner, "No runs");
  assert.ok(!(await owner.content()).includes(command.match(/Bearer ([\w-]+)/)[1]), "the secret is shown again");
  const feed = owner.url();

  /** Sends a file with the command as it was shown, and opens the newest run. */
  async function night(...rows) {
    await writeFile(join(folder, "staff.csv"), fileOf(rows));
    await run("sh", "-c", command);
    await site.control("settle");
    await owner.goto(feed);
    await owner.goto(await owner.locator("tbody a").first().getAttribute("href"));
  }

  await night(ANA, BEN, CHEN);
  await sees(owner, "Done", "Ana Specimen", "Roles: Academic", "Employee number: 00106");
  assert.equal((await site.mail("chen@uni.example")).length, 1);

  await owner.goto(feed);
  await owner.locator("[name=hold_over]").fill("1");
  await press(owner, "Save");
  await night(ANA);
  await sees(owner, "Held for an owner", "It would take access from 2 people", "Missing from the file");
  await check(owner, "feed-run-held");
  assert.match((await site.mail("owner@example.org")).at(-1).subject, /run is held/);
  assert.deepEqual(await shutOut(), []);
  await press(owner, "Release the run");
  await finish(site, owner);
  assert.deepEqual(await shutOut(), ["Ben", "Chen"]);

  await press(owner, "Undo…");
  await sees(owner, "2 people will gain access", "next run will be held");
  await press(owner, "Undo the change to 2 people");
  await finish(site, owner);
  assert.deepEqual(await shutOut(), []);

  // Chen's number has gone to someone else.
  await night(ANA, BEN, CHEN.replace("Chen,Placeholder,chen@", "Dara,Fictive,dara@"));
  await sees(owner, "Held for an owner", "An earlier run was undone");
  await press(owner, "Release the run");
  await finish(site, owner);
  await sees(owner, "1 question", "Dara Fictive", "Chen Placeholder");
  await check(owner, "feed-run-question");
  assert.equal((await site.mail("dara@uni.example")).length, 0);
  await owner.locator("#answers select").selectOption("different");
  await press(owner, "Save the answers");
  await finish(site, owner);
  assert.equal(await owner.locator("#answers").count(), 0);
  assert.equal((await site.mail("dara@uni.example")).length, 1);
  assert.deepEqual(await shutOut(), ["Chen"]);

  await press(owner, "Ben Mockford");
  await press(owner, "Edit");
  await fill(owner, { "Job title": "Senior clerk" });
  await press(owner, "Save changes");
  await night(ANA, BEN);
  await press(owner, "Ben Mockford");
  await sees(owner, "Senior clerk");
  assert.deepEqual(await owner.locator(".note", { hasText: "differs from Workday" }).getByRole("listitem").allInnerTexts(), ["Job title: Clerk"]);
  await check(owner, "feed-profile-differs");
});

test("an export that LibreOffice has saved again changes nobody", async (t) => {
  const [site, { folder, run }] = [await serve(t), await workspace(t)];
  const owner = await site.owner();
  const api = await site.ownersApi();
  const add = (first_name, email, more) => api("POST", "/staff", { first_name, last_name: "Specimen", email, roles: ["staff::finance", "staff::lecturer"], ...more });
  await add("Zoë", "zoe@uni.example", { access_from: "2026-03-04", access_until: "2027-06-05", fields: { employee_number: "00106", job_title: "=1+1", phone: "+44 20 7946 0000" } });
  await add("Łucja", "lucja@uni.example", { fields: { employee_number: "12345678901234567890", job_title: 'Tutor, "R&D" <east>', department: "3-4", phone: "02079460001" } });

  await owner.goto("/settings/staff");
  await press(owner, "Export for Excel");
  const download = owner.waitForEvent("download");
  await owner.getByRole("link", { name: "Download the workbook" }).click();
  await (await download).saveAs(join(folder, "staff.xlsx"));

  // The options of the second are a comma, a double quote and UTF-8.
  for (const format of ["xlsx", "csv:Text - txt - csv (StarCalc):44,34,76"]) {
    await run("soffice", `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`, "--headless", "--convert-to", format, "--outdir", "saved", "staff.xlsx");
  }
  const text = await readFile(join(folder, "saved/staff.csv"), "utf8");
  for (const cell of ["00106", "=1+1", "12345678901234567890"]) assert.ok(text.split(/[,"\r\n]/).includes(cell), `${cell} is not in:\n${text}`);

  for (const name of ["staff.xlsx", "staff.csv"]) {
    await owner.goto("/settings/imports/new");
    await upload(owner, join(folder, "saved", name));
    await sees(owner, `3 rows in ${name}`, "Every row matches what Staffroom already holds", "Employee number", "Job title");
    assert.deepEqual(await owner.locator("#rows .result").allInnerTexts(), ["Unchanged", "Unchanged", "Unchanged"]);
  }
});
