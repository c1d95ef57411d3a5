/** Hashes that are stored, so their methods must never change. None is meant to withstand forgery. */

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** FNV-1a over the code units, and then MurmurHash3's last step, so that the smallest hashes are a fair sample. */
export function hashOfText(text: string, seed = FNV_OFFSET): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** A 64-bit name for plain data. */
export function digestOfValue(value: unknown): string {
  const json = JSON.stringify(value);
  return `${hashOfText(json).toString(36)}-${hashOfText(json, json.length).toString(36)}`;
}
