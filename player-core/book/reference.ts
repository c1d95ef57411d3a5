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

function decodePercent(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
