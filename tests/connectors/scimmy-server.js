// scimmy over a store in memory. It takes the token to accept, and prints its address.
import { randomUUID } from "node:crypto";
import { once } from "node:events";

import express from "express";
import SCIMMY from "scimmy";
import SCIMMYRouters from "scimmy-routers";

const users = new Map();

function stored(id) {
  if (!users.has(id)) throw new SCIMMY.Types.Error(404, null, `Resource ${id} not found`);
  return users.get(id);
}

SCIMMY.Resources.declare(SCIMMY.Resources.User)
  .egress(({ id, filter }) => (id ? stored(id) : (filter?.match([...users.values()]) ?? [...users.values()])))
  .ingress((resource, sent) => {
    const id = resource.id ? stored(resource.id).id : randomUUID();
    users.set(id, { ...JSON.parse(JSON.stringify(sent)), id });
    return stored(id);
  });

function handler(request) {
  if (request.header("Authorization") !== `Bearer ${process.argv[2]}`) throw new Error("The token is wrong");
}

const server = express().use("/scim", new SCIMMYRouters({ type: "bearer", handler })).listen(0, "127.0.0.1");
await once(server, "listening");
console.log(`http://127.0.0.1:${server.address().port}/scim`);
