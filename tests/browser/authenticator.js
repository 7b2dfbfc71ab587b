// An authenticator app, on the standing clock, and a device that keeps passkeys.
import { createHmac } from "node:crypto";

/** What an authenticator app shows for `key`, by RFC 6238, so many seconds after the clock's start. */
export function codeOf(key, seconds) {
  const bits = [...key.replaceAll(" ", "")].map((letter) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(letter).toString(2).padStart(5, "0"));
  const secret = Buffer.from(bits.join("").match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  const step = Buffer.alloc(8);
  step.writeBigUInt64BE(BigInt((Date.parse("2027-01-04T09:00:00Z") / 1000 + seconds) / 30));
  const hash = createHmac("sha1", secret).update(step).digest();
  return String((hash.readUInt32BE(hash[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

/** Gives the browser of `page` Chromium's virtual authenticator. */
export async function plugIn(page) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("WebAuthn.enable");
  const options = { protocol: "ctap2", transport: "internal", hasResidentKey: true, hasUserVerification: true, isUserVerified: true };
  const device = await devTools.send("WebAuthn.addVirtualAuthenticator", { options });
  return {
    /** Whether its prompts are answered from now on, or come to nothing. */
    consent: (isUserVerified) => devTools.send("WebAuthn.setUserVerified", { ...device, isUserVerified }),
  };
}
