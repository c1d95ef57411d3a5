import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './setup.js';

/** Electron brings its own notices, and the AAC decoder is never distributed. */
const NOT_SHIPPED = ['electron', '@audio/decode-aac'];

const PREFACE = `Third-party notices for Bellis

Bellis's own code is under the MIT licence. It includes the packages below. Since eSpeak NG is
among them, a build that bundles it is distributed as a whole under GPL-3.0.

Some of the packages hold a library compiled to WebAssembly: mpg123 (LGPL-2.1) in mpg123-decoder,
libopus, libvorbis and libFLAC (each BSD-3-Clause) in opus-decoder and the two of @wasm-audio-decoders,
the AC-3 decoder of FFmpeg (LGPL-2.1) in @audio/decode-eac3,
Sonic (Apache-2.0) in @echogarden/sonic-wasm, and the Speex resampler (BSD-3-Clause) in
@echogarden/speex-resampler-wasm.`;

/** The packages that the product's scripts and style sheets name. */
function importedPackages() {
  const sources = ['player-core', 'main', 'renderer'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((path) => /\.(ts|css)$/.test(path))
      .map((path) => readFileSync(join(ROOT, folder, path), 'utf8')),
  );
  const imports = sources.join('').matchAll(/\b(?:from|import|url)[ (]['"]((?:@[\w-]+\/)?\w[\w.-]*)['"/]/g);
  return [...new Set([...imports].map((match) => match[1] ?? ''))].filter(
    (name) => !NOT_SHIPPED.includes(name),
  );
}

/**
 * @param {string} name
 * @param {string} from
 * @returns {string}
 */
function findPackage(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (dirname(from) === from) throw new Error(`The package ${name} is not installed.`);
  return findPackage(name, dirname(from));
}

export function thirdPartyNotices() {
  const folders = new Set(importedPackages().map((name) => findPackage(name, ROOT)));
  const notices = new Set();
  for (const folder of folders) {
    const {
      name,
      version,
      license,
      author,
      repository,
      dependencies = {},
    } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    for (const needed of Object.keys(dependencies))
      if (!needed.startsWith('@types/')) folders.add(findPackage(needed, folder));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), 'utf8').trim());
    const facts = [
      `${name} ${version}`,
      `Licence: ${license}`,
      author?.name ?? author,
      repository?.url ?? repository,
    ];
    notices.add([facts.filter(Boolean).join('\n'), ...texts].join('\n\n'));
  }
  return `${[PREFACE, ...[...notices].sort()].join(`\n\n${'='.repeat(78)}\n\n`)}\n`;
}
