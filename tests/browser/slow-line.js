// A connection so slow that people click again: a proxy that keeps a reply back until the second click has been made.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request as send } from "node:http";
import { buffer } from "node:stream/consumers";

/** Each says whether a reply is still under way at the second click. A page that is no redirect has only the one reply. */
export const TIMINGS = {
  "before the first reply has arrived": () => true,
  "after its redirects and cookies have arrived, but not the next page": (reply) => !reply.headers.location,
};

/** For the length of the test `t`. A browser must be given its `options`. It leads to `site` alone. */
export async function slowLine(t, site, isKeptBack) {
  let click;
  const proxy = createServer(async (request, toBrowser) => {
    if (!request.url.startsWith(`${site.url}/`)) return toBrowser.writeHead(502).end();
    const { url, method, headers } = request;
    const current = headers["sec-fetch-mode"] === "navigate" ? click : undefined;
    const isOfFirst = current?.isFirst;
    const [reply] = await once(send(url, { method, headers }).end(await buffer(request)), "response");
    const body = await buffer(reply);
    if (method === "POST") current?.answered.push(url);
    if (isOfFirst && isKeptBack(reply)) current.stall();
    else toBrowser.writeHead(reply.statusCode, reply.rawHeaders).end(body);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  t.after(() => proxy.close().closeAllConnections());

  const elsewhere = site.url.includes("localhost") ? "127.0.0.1" : "localhost";
  return {
    options: { proxy: { server: `http://127.0.0.1:${proxy.address().port}`, bypass: `<-loopback>,${elsewhere}` } },

    /** Like `press`, and fails unless Staffroom answered the form twice. */
    async pressTwice(page, name) {
      const button = page.getByRole("button", { name, exact: true }).last();
      await button.hover();
      const pressMouse = () => page.mouse.down().then(() => page.mouse.up());
      const stalled = new Promise((stall) => (click = { isFirst: true, answered: [], stall }));
      const loaded = page.waitForEvent("load");
      await pressMouse();
      await Promise.race([stalled, loaded]);
      click.isFirst = false;
      await pressMouse();
      await loaded;
      const { answered } = click;
      assert.equal(answered.filter((url) => url === answered[0]).length, 2, `“${name}” posted to: ${answered.join(", ")}`);
    },
  };
}
