// Runs the library, off the page's thread.

const loading = fetch("playground.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.instantiate(bytes));

loading.then(() => postMessage({ isReady: true }), () => postMessage({ failure: "The file playground.wasm could not be loaded. The server must have all the files of the playground's folder." }));

async function call(data) {
  const { memory, message, answer } = (await loading).instance.exports;
  const bytes = (length) => {
    const address = message(length) >>> 0;
    return new Uint8Array(memory.buffer, address, length);
  };
  const request = new TextEncoder().encode(JSON.stringify(data));
  bytes(request.length).set(request);
  return JSON.parse(new TextDecoder().decode(bytes(answer())));
}

// A browser optimizes WebAssembly once it has run for a while. Here that is before the user types.
function warmUp() {
  const words = Array.from({ length: 100 }, (_, index) => `w${(index * 7919).toString(36)}`);
  const keywords = words.map((word) => `#[token("${word}")] K${word},`).join(" ");
  return call({ rules: `enum T { ${keywords} #[regex(r"\\w+| ")] Other }`, text: words.join(" ").repeat(10) });
}

let warming = null;
onmessage = async ({ data }) => {
  try {
    postMessage(await call(data));
    warming ??= setTimeout(warmUp);
  } catch {
    postMessage({ failure: "These rules nest too deeply, or need more memory than the page has." });
  }
};
