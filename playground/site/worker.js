// Runs the library, off the page's thread.

const loading = fetch("playground.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.instantiate(bytes));

loading.then(() => postMessage({ isReady: true }), () => postMessage({ failure: "The library could not be loaded." }));

onmessage = async ({ data }) => {
  const { memory, message, answer } = (await loading).instance.exports;
  const bytes = (length) => {
    const address = message(length) >>> 0;
    return new Uint8Array(memory.buffer, address, length);
  };
  try {
    const request = new TextEncoder().encode(JSON.stringify(data));
    bytes(request.length).set(request);
    postMessage(JSON.parse(new TextDecoder().decode(bytes(answer()))));
  } catch {
    postMessage({ failure: "These rules nest too deeply, or need more memory than the page has." });
  }
};
