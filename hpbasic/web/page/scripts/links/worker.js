/** The worker: it loads Pyodide and the hpbasic package, and hands each request to Python. */

const FOLDER = new URL("../../python/", import.meta.url).href;
const fetchPlainly = fetch.bind(self);

/** @param {import("../protocol.js").Answer} answer */
const tell = (answer) => postMessage(JSON.stringify(answer));

/** @param {string} name */
async function download(name) {
  const response = await fetchPlainly(FOLDER + name);
  if (!response.ok) throw new Error(`python/${name} is missing from the site`);
  return response;
}

/**
 * The large files are stored compressed, because a plain web host may not compress them, nor know
 * the type that WebAssembly needs.
 * @param {string} name
 * @param {(bytes: number) => void} count
 * @param {string} [type]
 */
async function unpacked(name, count, type = "application/octet-stream") {
  const counter = new TransformStream({
    transform(chunk, output) {
      count(chunk.length);
      output.enqueue(chunk);
    },
  });
  const { body } = await download(name);
  const stream = body?.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream, { headers: { "Content-Type": type } });
}

/**
 * Python asks for a library in the middle of an import, and so cannot wait for a promise.
 * @param {string} name
 */
function downloadNow(name) {
  const request = new XMLHttpRequest();
  request.open("GET", `${FOLDER}${name}.bin`, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  return request.status === 200 ? new Uint8Array(request.response) : undefined;
}

/** @returns {Promise<(request: string) => void>} */
async function start() {
  /** @type {{bytes: number, onDemand: string[], lock: string}} */
  const contents = await (await download("contents.json")).json();
  let received = 0;
  /** @param {number} bytes */
  const count = (bytes) => {
    received += bytes;
    tell({ loaded: received / contents.bytes });
  };
  /** @type {Record<string, Promise<Response>>} */
  const files = {
    "pyodide.asm.wasm": unpacked("engine.bin", count, "application/wasm"),
    "python_stdlib.zip": unpacked("library.bin", count),
  };
  // Pyodide has no option for the bytes of these two files, so it is given them when it fetches.
  self.fetch = (address) => files[String(address).slice(FOLDER.length)] ?? fetchPlainly(address);
  const packages = unpacked("hpbasic.bin", count).then((response) => response.arrayBuffer());
  const modules = Promise.all([import(`${FOLDER}pyodide.js`), import(`${FOLDER}engine.js`)]);
  const loading = modules.then(([loader, engine]) =>
    /** @type {typeof import("pyodide").loadPyodide} */ (loader.loadPyodide)({
      indexURL: FOLDER,
      lockFileContents: contents.lock,
      createPyodideModule: engine.default,
    }),
  );
  const [python, archive] = await Promise.all([loading, packages, ...Object.values(files)]);
  python.unpackArchive(archive, "tar", { extractDir: "/packages" });
  python.runPython("import sys; sys.path.append('/packages')");
  const { serve } = python.pyimport("hpbasic.web.service.in_browser");
  return serve((/** @type {string} */ text) => postMessage(text), contents.onDemand, downloadNow);
}

/**
 * @param {string} what
 * @param {unknown} error
 */
function giveUp(what, error) {
  tell({ lost: `${what}: ${String(error).trim().split("\n").at(-1)}` });
}

// Pyodide only logs an engine that fails to compile, and would leave the page waiting for ever.
const instantiate = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = (source, imports) =>
  instantiate(source, imports).catch((error) => {
    giveUp("Python could not be loaded", error);
    throw error;
  });

const started = start().catch((error) => giveUp("Python could not be loaded", error));

self.onmessage = async (event) => {
  try {
    (await started)?.(event.data);
  } catch (error) {
    giveUp("Python has failed, and will be started again", error);
  }
};
