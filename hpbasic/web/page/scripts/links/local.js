/** An interpreter in a process that `hpbasic web` starts on this computer. */

const SERVER_GONE =
  "The connection to hpbasic on this computer is lost. Your work is kept in this browser. " +
  "Start “hpbasic web” again, and open the address that it prints.";

/** @type {import("./link.js").Launcher} */
export function launchLocal(receive) {
  const id = crypto.randomUUID();
  /** @param {string} verb */
  const address = (verb) => `python/${id}/${verb}${location.search}`;
  let verb = "start";

  /** @param {string} body */
  async function exchange(body) {
    const response = await fetch(address(verb), { method: "POST", body });
    verb = "ask";
    if (!response.body || response.status === 403) throw new Error(SERVER_GONE);
    if (!response.ok) return receive({ lost: await response.text() });
    // The answers come one to a line, as they arise.
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    let isAnswered = false;
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      const lines = piece.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const answer of lines.map((line) => JSON.parse(line))) {
        isAnswered = !("progress" in answer);
        receive(answer);
      }
    }
    if (!isAnswered) throw new Error(SERVER_GONE);
  }

  return {
    send: (request) => exchange(request).catch(() => receive({ lost: SERVER_GONE })),
    end: () => fetch(address("end"), { method: "POST", keepalive: true }).catch(() => {}),
  };
}
