/** A reference is `path` or `path#id`. The path is not escaped, and starts at the book's main file. */
export function splitReference(ref: string): { path: string; id: string } {
  const hash = ref.lastIndexOf('#');
  return hash < 0 ? { path: ref, id: '' } : { path: ref.slice(0, hash), id: ref.slice(hash + 1) };
}

export function hasScheme(href: string): boolean {
  return /^[a-z][a-z0-9+.-]*:/i.test(href.trim());
}

/** Z39.86 §3.3: a URI is relative to the file that holds it. */
export function resolveReference(base: string, href: string): string {
  const uri = href.trim();
  const hash = uri.indexOf('#');
  if (hash < 0) return resolvePath(base, uri);
  return `${resolvePath(base, uri.slice(0, hash))}#${decodePercent(uri.slice(hash + 1))}`;
}

function resolvePath(base: string, uri: string): string {
  if (uri === '') return base;
  // Left whole, so that a message can name it. No BookFiles holds such a path.
  if (uri.startsWith('/') || hasScheme(uri)) return uri;
  const segments = base.split('/').slice(0, -1);
  for (const segment of decodePercent(uri).split(/[/\\]/)) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return segments.join('/');
}

export function decodePercent(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Names are compared as Windows and macOS do, since books made there get case and accent forms wrong. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

const folded = new WeakMap<object, Map<string, unknown>>();

/** An id that is not there as written is looked for in another letter case. The map must not change. */
export function findById<Value>(ids: ReadonlyMap<string, Value>, id: string): Value | undefined {
  if (ids.has(id)) return ids.get(id);
  const byFolded =
    folded.get(ids) ?? new Map([...ids].reverse().map(([name, value]) => [foldName(name), value]));
  folded.set(ids, byFolded);
  return byFolded.get(foldName(id)) as Value | undefined;
}
