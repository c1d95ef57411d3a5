import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkValidity } from '../../player-core/check/checks/validity.ts';
import { documentTypesOf } from '../../player-core/check/grammar/document-types.ts';
import { Inspection } from '../../player-core/check/inspection.ts';
import { loadFileset } from '../../player-core/check/load-fileset.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { type FileSet, HAS_SHARED, NO_SHARED, SHARED, sharedBook } from '../support/folders.ts';
import { MemoryFiles } from '../support/memory-files.ts';

const OF_THE_DTD = /^(well-formed|element-unknown|content-model|attribute-\w+|id-duplicate|idref)$/;
const MUTATIONS_OF_A_FILE = 25;
const FILES_OF_A_KIND = 2;

function dtdOf(root: string, version: string) {
  if (root === 'package') return version === '1.2' ? 'oebpkg12' : 'oebpkg101';
  if (version === 'master') return 'd202msmil';
  if (version === '2.02') return root === 'html' ? 'd202ncc' : 'd202smil';
  const name = { smil: 'dtbsmil', resources: 'resource' }[root] ?? root;
  return version === '1.1.0' ? `${name}110` : `${name}-${version}`;
}

function isValidToXmllint(input: string | Uint8Array, dtd: string) {
  return (
    spawnSync('xmllint', ['--nonet', '--noout', '--dtdvalid', join(SHARED, 'dtd', `${dtd}.dtd`), '-'], {
      input,
    }).status === 0
  );
}

async function inspect(files: FileSet) {
  const inspection = new Inspection(new MemoryFiles(files), Infinity);
  return { inspection, fileset: await loadFileset(inspection, mainFilesAmong(Object.keys(files))[0]) };
}

/** One random change to a start tag, or to a whole element with no children. */
function mutate(text: string, [kind, place]: [number, number]) {
  const start = text.indexOf('>', text.search(/<[a-z]/));
  const [pattern, replacement] = [
    [/ [\w-]+="[^"]*"/g, () => ''],
    [/ [\w-]+="[^"]*"/g, (found: string) => found.replace(/".*"/s, '"not allowed"')],
    [/<[a-z]\w*(?=[ >])/g, (found: string) => `${found} colour="red"`],
    [/<(\w+)[^<>]*(\/>|>[^<]*<\/\1>)/g, () => ''],
    [/<(\w+)[^<>]*(\/>|>[^<]*<\/\1>)/g, (found: string) => found + found],
    [/<[a-z][^<>]*[^/]>/g, (found: string) => `${found}stray`],
    [/<[a-z][^<>]*[^/]>/g, (found: string) => `${found}<br/>`],
    [/<\/\w+>/g, () => ''],
  ][kind] as [RegExp, (found: string) => string];
  const matches = [...text.matchAll(pattern)].filter(({ index }) => index > start);
  const { index = 0, 0: found = '' } = matches[place % matches.length] ?? {};
  return found ? text.slice(0, index) + replacement(found) + text.slice(index + found.length) : text;
}

const books = HAS_SHARED
  ? readdirSync(join(SHARED, 'books')).filter((name) => /^d(3|202)-/.test(name))
  : ['none'];

describe.skipIf(!HAS_SHARED)(`the checker and xmllint (skipped if ${NO_SHARED})`, () => {
  test.each(books)('agree on %s, and on mutations of it', async (name) => {
    const paths = readdirSync(sharedBook(name), { recursive: true })
      .map(String)
      .filter((path) => /\.(opf|ncx|res|smil|xml|html?)$/i.test(path));
    const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(sharedBook(name), path))]));
    const { fileset } = await inspect(files);
    const seen: string[] = [];
    const disagreements: string[] = [];
    // xmllint ignores the internal subset when it is given a DTD, so it cannot judge a text with MathML.
    for (const {
      document: { file, prolog },
      root,
      version,
    } of documentTypesOf(fileset)) {
      if (prolog.includes('externalFlow')) continue;
      const dtd = dtdOf(root, version);
      const original = files[file].toString('latin1');
      const numRuns = seen.filter((one) => one === dtd).length < FILES_OF_A_KIND ? MUTATIONS_OF_A_FILE : 0;
      const changes = fc.sample(fc.tuple(fc.nat(7), fc.nat()), {
        seed: seen.push(dtd),
        numRuns,
        unbiased: true,
      });
      for (const change of [undefined, ...changes]) {
        const bytes = Buffer.from(change ? mutate(original, change) : original, 'latin1');
        const inspection = new Inspection(new MemoryFiles({ [file]: bytes }), Infinity);
        const document = await inspection.load(file);
        const own = (one) => (one?.file === file ? document : undefined);
        const { main, ncx, resources, master, smils, texts } = fileset;
        checkValidity(inspection, {
          ...fileset,
          main: own(main) ?? main,
          ncx: own(ncx),
          resources: own(resources),
          master: own(master),
          smils: smils.flatMap((one) => own(one) ?? []),
          texts: texts.flatMap((one) => own(one) ?? []),
        });
        const faults = inspection.findings.filter((one) => one.file === file && OF_THE_DTD.test(one.rule));
        if (isValidToXmllint(bytes, dtd) !== (faults.length === 0))
          disagreements.push(`${file} ${change}: ${faults[0]?.message ?? 'no fault found'}`);
      }
    }
    expect(seen.length).toBeGreaterThan(1);
    expect(disagreements).toEqual([]);
  });
});
