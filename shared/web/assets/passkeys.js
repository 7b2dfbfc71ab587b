// A button with data-passkey fetches a challenge, has the browser answer it, and then sends its form.
{
  const toBytes = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const toText = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const PARTS = ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"];

  const ask = async (options) => {
    const publicKey = { ...options, challenge: toBytes(options.challenge) };
    if (options.user) {
      publicKey.user = { ...options.user, id: toBytes(options.user.id) };
      publicKey.excludeCredentials = options.excludeCredentials.map(({ type, id }) => ({ type, id: toBytes(id) }));
    }
    const { id, type, response } = await navigator.credentials[options.user ? "create" : "get"]({ publicKey });
    const parts = PARTS.filter((name) => response[name]).map((name) => [name, toText(response[name])]);
    return JSON.stringify({ id, rawId: id, type, response: Object.fromEntries(parts) });
  };

  const put = (form, name, value) => {
    form.querySelector(`[name=${name}]`)?.remove();
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  };

  const say = (button, words) => {
    document.getElementById("passkey-fault")?.remove();
    const note = Object.assign(document.createElement("p"), { id: "passkey-fault", className: "note warning", textContent: words });
    note.setAttribute("role", "alert");
    button.parentElement.after(note);
  };

  const { unsupported, onDevice, cancelled } = document.currentScript.dataset;
  const why = (error) => {
    if (!window.PublicKeyCredential) return unsupported;
    return error.name === "InvalidStateError" ? onDevice : cancelled;
  };

  for (const button of document.querySelectorAll("[data-passkey]")) {
    let isSent = false;
    addEventListener("pageshow", () => (isSent = false));
    button.addEventListener("click", async (event) => {
      // A second click sends the same answer, and so gets the first one's reply.
      if (isSent) return;
      event.preventDefault();
      if (button.ariaBusy === "true") return;
      const { form } = button;
      button.ariaBusy = "true";
      try {
        const body = new URLSearchParams({ purpose: button.dataset.passkey, link: new FormData(form).get("link") ?? "" });
        const reply = await fetch("/passkeys/challenge", { method: "POST", body, redirect: "manual" });
        // Without a challenge the form goes empty, and its answer says what is wrong.
        const ceremony = reply.ok ? await reply.json() : null;
        put(form, "passkey_credential", ceremony ? await ask(ceremony.options) : "");
        put(form, "passkey_ticket", ceremony?.ticket ?? "");
        isSent = true;
        form.requestSubmit(button);
      } catch (error) {
        say(button, why(error));
      } finally {
        button.ariaBusy = "false";
      }
    });
  }
}
