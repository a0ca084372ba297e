/** An interpreter that runs in this browser, in a worker. */

/** @type {import("./link.js").Launcher} */
export function launchInBrowser(receive) {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = (event) => receive(JSON.parse(event.data));
  worker.onerror = () => receive({ lost: "Python could not be started. Check the connection." });
  return { send: (request) => worker.postMessage(request), end: () => worker.terminate() };
}
