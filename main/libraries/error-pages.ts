import { open, readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { AUDIO_FILE } from '../../player-core/formats/recordings/audio-names.ts';

/** This much of its start shows whether a file is an error page. */
const SNIFFED_BYTES = 512;
const WEB_PAGE = /^\s*(<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|h1)[\s>]/is;

/** Some servers and proxies answer a failure with status 200. `name` is that of the file in the book. */
export async function isErrorPage(file: string, name: string): Promise<boolean> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(SNIFFED_BYTES), 0, SNIFFED_BYTES, 0)
    .finally(() => handle.close());
  const start = buffer.toString('utf8', 0, bytesRead);
  const isWebPage = WEB_PAGE.test(start);
  if (/\.(opf|ncx|smil|res)$/i.test(name)) return isWebPage;
  if (/\.xml$/i.test(name)) return isWebPage && !start.includes('http://www.w3.org/1999/xhtml');
  const isBinary = AUDIO_FILE.test(name) || /\.(zip|epub|lpf|docx|jpe?g|png|gif|webp|tiff?)$/i.test(name);
  // The last character may have been cut in two.
  const isText = /^[^\p{Cc}\ufffd]{4,}\ufffd?$/u.test(start.replace(/\s/g, ' '));
  return (
    isBinary && (isWebPage || (isText && bytesRead < SNIFFED_BYTES) || (isText && /^\s*[<{]/.test(start)))
  );
}

/** What a SMIL file points to, each as the name of a file and an id, such as `text.html#p1`. */
export function targetsIn(smil: string): string[] {
  return [...smil.matchAll(/\bsrc\s*=\s*["'](?:[^"']*\/)?([^"'/]*#[\w.:-]+)["']/g)].map(
    ([, ref = '']) => ref,
  );
}

/**
 * The text of a book may be a web page itself. Such a file is an error page if the book's SMIL files point into it,
 * and it has none of the places that they name.
 */
export async function isErrorPageForText(file: string, targets: readonly string[]): Promise<boolean> {
  const prefix = `${basename(file)}#`;
  const ids = targets.flatMap((ref) => (ref.startsWith(prefix) ? ref.slice(prefix.length) : []));
  if (ids.length === 0) return false;
  const text = await readFile(file, 'utf8');
  const own = new Set([...text.matchAll(/\b(?:id|name)\s*=\s*["']?([\w.:-]+)/gi)].map(([, id]) => id));
  return WEB_PAGE.test(text.slice(0, SNIFFED_BYTES)) && !ids.some((id) => own.has(id));
}
