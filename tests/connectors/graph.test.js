// The recorded exchanges with the stand-in for Graph, against Microsoft's types and the remarks in them.
// Those describe a user, and name revokeSignInSessions. They have no paths, verbs, paging or errors.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

import ts from "typescript";

const snapshot = new URL("../product/connectors/snapshots/product__connectors__closing__graph.snap", import.meta.url);
const exchanges = readFileSync(snapshot, "utf8").split("---\n")[2].trim().split("\n").map((line) => JSON.parse(line));

const types = createRequire(import.meta.url).resolve("@microsoft/microsoft-graph-types/microsoft-graph.d.ts");
const program = ts.createProgram([types], { strict: true, lib: ["lib.es5.d.ts"], types: [] });
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
const User = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === "User"));

function member(name) {
  const symbol = User.getProperty(name);
  assert(symbol, `a user has no ${name}`);
  const remarks = symbol.declarations[0].getFullText().replace(/\s*\n\s*(\*|\/\/)?\s*/g, " ");
  return { type: checker.getTypeOfSymbol(symbol), remarks };
}

function checkType(name, value) {
  const type = { string: checker.getStringType(), boolean: checker.getBooleanType() }[typeof value];
  const given = value === null ? checker.getNullType() : type;
  assert(given && checker.isTypeAssignableTo(given, member(name).type), `${name} cannot be ${JSON.stringify(value)}`);
}

function checkQuery({ $select, $filter, ...others }) {
  for (const name of Object.keys(others)) assert(["$top", "$skiptoken"].includes(name), `nothing checks ${name}`);
  $select?.split(",").forEach(member);
  if ($filter === undefined) return;
  const [, name, operator, text] = $filter.match(/^(\w+) (\w+) '(.*)'$/) ?? assert.fail(`nothing checks ${$filter}`);
  const operators = member(name).remarks.match(/Supports \$filter \(([^)]*)\)/)?.[1].split(/\W+/);
  assert(operators?.includes(operator), `${name} cannot be filtered by ${operator}`);
  checkType(name, text);
}

function checkUser(user, { $select }) {
  for (const [name, value] of Object.entries(user)) {
    checkType(name, value);
    const isGiven = $select?.split(",").includes(name) ?? !/only on \$select/.test(member(name).remarks);
    assert(isGiven, `${name} was not selected`);
  }
}

const calls = {
  "GET /v1.0/users"({ query, reply: { value, "@odata.nextLink": next, ...others } }) {
    assert.deepEqual(others, {}, "a page has other members");
    for (const user of value) checkUser(user, query);
    if (next) checkQuery(Object.fromEntries(new URLSearchParams(next.split("?")[1])));
  },
  "GET /v1.0/users/{key}": ({ query, reply }) => checkUser(reply, query),
  "PATCH /v1.0/users/{key}"({ body }) {
    for (const [name, value] of Object.entries(body)) {
      checkType(name, value);
      assert(!/Read-only\./.test(member(name).remarks), `${name} is read-only`);
    }
  },
  "POST /v1.0/users/{key}/{action}"({ path }) {
    const action = path.split("/").pop();
    assert(member("signInSessionsValidFromDateTime").remarks.includes(`Use ${action} to`), `${action} ends no sessions`);
  },
};

function callOf({ method, path }) {
  return `${method} ${path.replace(/(?<=\/users\/)[^/]+/, "{key}").replace(/(?<=\{key\}\/)\w+$/, "{action}")}`;
}

function check(exchange) {
  assert(callOf(exchange) in calls, `nothing checks ${callOf(exchange)}`);
  checkQuery(exchange.query);
  calls[callOf(exchange)](exchange);
}

test("each exchange is as Microsoft describes", () => {
  for (const exchange of exchanges) assert.doesNotThrow(() => check(exchange), JSON.stringify(exchange));
});

test("every call is recorded", () => {
  assert.deepEqual(new Set(exchanges.map(callOf)), new Set(Object.keys(calls)));
  for (const name of ["$filter", "$skiptoken"]) assert(exchanges.some(({ query }) => name in query), name);
});

test("a mistake is noticed", () => {
  const [list, read, change, act] = Object.keys(calls).map((call) => exchanges.find((it) => callOf(it) === call));
  for (const [exchange, complaint] of [
    [{ ...list, query: { filter: "mail eq 'a'" } }, /nothing checks filter/],
    [{ ...list, query: { $filter: "mail eq a" } }, /nothing checks mail eq a/],
    [{ ...list, query: { $filter: "aboutMe eq 'a'" } }, /cannot be filtered by eq/],
    [{ ...list, query: { $filter: "mail gt 'a'" } }, /cannot be filtered by gt/],
    [{ ...list, query: { $filter: "accountEnabled eq 'true'" } }, /accountEnabled cannot be "true"/],
    [{ ...list, reply: { value: [{ id: null }] } }, /id cannot be null/],
    [{ ...list, reply: { value: [], nextLink: "" } }, /other members/],
    [{ ...list, reply: { value: [], "@odata.nextLink": "?$select=email" } }, /has no email/],
    [{ ...read, query: { $select: "id,familyName" } }, /has no familyName/],
    [{ ...read, query: {} }, /accountEnabled was not selected/],
    [{ ...read, query: { $select: "id" } }, /was not selected/],
    [{ ...change, method: "PUT" }, /nothing checks PUT/],
    [{ ...change, body: { enabled: false } }, /has no enabled/],
    [{ ...change, body: { accountEnabled: "false" } }, /accountEnabled cannot be "false"/],
    [{ ...change, body: { onPremisesSyncEnabled: false } }, /is read-only/],
    [{ ...act, path: "/v1.0/users/u1/revokeSessions" }, /ends no sessions/],
  ]) {
    assert.throws(() => check(exchange), complaint);
  }
});
