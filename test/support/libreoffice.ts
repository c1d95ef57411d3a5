import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openBookAt } from '../../main/library.ts';
import type { TextNode } from '../../player-core/book/text-document.ts';
import { scratchFolder } from './folders.ts';

/** Gives the path of each file in the new format. One that LibreOffice cannot open is not written. */
export function convertWithLibreOffice(files: string[], format: string) {
  const folder = scratchFolder();
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  execFileSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', folder, ...files], {
    stdio: 'ignore',
  });
  return files.map((file) => join(folder, basename(file).replace(/\w+$/, format.split(':')[0])));
}

const wordsIn = (text: string) =>
  text
    .replaceAll('\u00ad', '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

function shownText(node: TextNode): string {
  if (typeof node === 'string') return node;
  const inside = node.hidden ? '' : node.children.map(shownText).join('');
  return /^(span|a|em|strong|s|sup|sub)$/.test(node.tag) ? inside : ` ${inside} `;
}

/** The words of LibreOffice's plain text of each Word file that Bellis has less often. */
export async function comparedWithLibreOffice(files: string[]) {
  const texts = convertWithLibreOffice(files, 'txt:Text (encoded):UTF8');
  const results: { file: string; shown: number; lost: string[] }[] = [];
  for (const [at, file] of files.entries()) {
    if (!existsSync(texts[at])) continue;
    const book = await openBookAt(file).catch(() => undefined);
    const own = new Map<string, number>();
    for (const word of wordsIn(book ? shownText((await book.readText(book.texts[0])).root) : ''))
      own.set(word, (own.get(word) ?? 0) + 1);
    const shown = wordsIn(readFileSync(texts[at], 'utf8'));
    const lost = shown.filter((word) => own.set(word, (own.get(word) ?? 0) - 1).get(word) < 0);
    results.push({ file, shown: shown.length, lost });
  }
  return results;
}
