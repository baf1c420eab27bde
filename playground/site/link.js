// Links. Each format is in people's hands, and must keep opening.
//
// A link holds some of `rules`, `text`, `task` and `solution`. Version 2 is `#v2=DATA.end`: DATA is
// a JSON object of those, in the zlib format, as base64url. Its checksum shows any damage. The end
// keeps programs that look for links in a text from dropping a last `-` or `_`.
//
// Before that, the fragment was a form's fields: `rules` and `text`, or `task` and `solution`, or
// all four in that order. Only some damage shows in those.

const PARTS = ["rules", "text", "task", "solution"];
const LONGEST_LINK = 2_000_000;
// Of the JSON, in bytes.
const MOST_UNPACKED = 3_000_000;
// A decompressor works through all of a chunk before it can be stopped, and may make a thousand times as much.
const SLICE = 1024;
// Mail and chat programs cut links from about this length on.
const SAFE_LENGTH = 2_000;

const damaged = (what) => `This link is damaged, most likely cut short, so ${what}. Ask for it again.`;
const UNREADABLE = { warning: damaged("it cannot be opened") };
const TOO_LONG = { warning: "This link is refused. It is too long." };

export const pageAddress = () => location.href.split("#")[0];

export async function linkTo(parts) {
  const packed = await through(new TextEncoder().encode(JSON.stringify(parts)), new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `${pageAddress()}#v2=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}.end`;
}

// Gives the `parts` that could be read, and a `warning` if something is amiss. It trusts nothing.
export async function readLink(fragment) {
  if (fragment.length > LONGEST_LINK) return TOO_LONG;
  const cleaned = withoutStrays(fragment);
  const version = cleaned.match(/^v(\d+)=/)?.[1];
  if (!version) return readFields(fragment);
  if (version !== "2") return { warning: "This link is from a newer playground, or damaged, so it cannot be opened." };
  return readPacked(cleaned).catch((error) => (error instanceof RangeError ? TOO_LONG : UNREADABLE));
}

// Mail breaks and quotes lines, and some programs escape signs. The checksum shows whether the rest is whole.
const withoutStrays = (fragment) => fragment.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16))).replace(/[^\w.=-]/g, "");

async function readPacked(fragment) {
  // Anything may have stuck to its end, such as punctuation or a tracking parameter.
  const [, data] = fragment.match(/^v2=([\w-]+)\.end/);
  const packed = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt());
  const object = JSON.parse(new TextDecoder().decode(await through(packed, new DecompressionStream("deflate"))));
  const parts = PARTS.filter((name) => typeof object[name] === "string").map((name) => [name, object[name]]);
  return parts.length ? { parts: Object.fromEntries(parts) } : UNREADABLE;
}

// Throws a `RangeError` if too much comes out.
async function through(bytes, transform) {
  let fed = 0;
  const pull = (source) => (fed < bytes.length ? source.enqueue(bytes.subarray(fed, (fed += SLICE))) : source.close());
  const reader = new ReadableStream({ pull }).pipeThrough(transform).getReader();
  const chunks = [];
  for (let next, length = 0; !(next = await reader.read()).done; ) {
    chunks.push(next.value);
    length += next.value.length;
    if (length <= MOST_UNPACKED) continue;
    await reader.cancel();
    throw new RangeError("too long");
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function readFields(fragment) {
  // An `&` in a value is `%26`, so this one was a plain `&`.
  const mended = fragment.replace(/&(amp(;|%3B))+/gi, "&");
  const fields = new URLSearchParams(mended);
  const parts = Object.fromEntries(PARTS.filter((name) => fields.has(name)).map((name) => [name, fields.get(name)]));
  const isExercise = "task" in parts || "solution" in parts;
  const isWhole = succeeds(() => decodeURIComponent(mended)) && (isExercise ? succeeds(() => JSON.parse(parts.solution)) : "text" in parts);
  if (!isWhole) {
    const { rules, text } = parts;
    return rules === undefined ? UNREADABLE : { parts: { rules, text }, warning: damaged("only a part of it is shown") };
  }
  if (!isExercise && !("rules" in parts)) return UNREADABLE;
  if (mended !== fragment) return { parts, warning: "This link was damaged: it had &amp; in place of &. That is mended." };
  if (isExercise || fragment.length < SAFE_LENGTH) return { parts };
  return { parts, warning: "This long link is of an earlier kind, which does not show whether it was cut short. Check that the text ends where it should." };
}

function succeeds(attempt) {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
