// Fails on an import that points up or across the layers. Biome finds the cycles between single files.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseAst } from 'vite';
import { ROOT } from './setup.js';

/**
 * What each top-level folder holds, from the bottom up. A part may import only those before it, so no folders
 * can form a cycle. Each folder under `features/*` is a part of its own, and may import no other of them.
 * @type {Readonly<Record<string, readonly string[]>>}
 */
// biome-ignore format: one row to a top-level folder
const LAYERS = {
  'player-core': ['globals.d.ts', 'binary-search.ts', 'serial-queue.ts', 'load-once.ts', 'book', 'xml', 'audio', 'store', 'text', 'speech', 'align', 'formats', 'writers', 'playback', 'identity', 'marks', 'libraries', 'search', 'check', 'doctor', 'index.ts'],
  main: ['calls', 'host-types.ts', 'app-paths.ts', 'thread-priority.ts', 'digest.ts', 'places', 'print', 'files', 'audio', 'speech', 'store', 'marks', 'libraries', 'add-ons', 'check', 'align', 'jobs', 'doctor', 'host', 'loopback', 'cli', 'electron', 'library.ts'],
  renderer: ['base', 'ui', 'services', 'audio', 'session', 'features/feature.ts', 'features/*', 'window', 'start.ts'],
};

/** @param {string} file */
function partOf(file) {
  const [top = '', first = '', second = '', ...deeper] = file.split('/');
  const name = top === 'renderer' && first === 'features' ? `${first}/${second}` : first;
  const layer = name.startsWith('features/') && deeper.length > 0 ? 'features/*' : name;
  return { top, name, layer, height: LAYERS[top]?.indexOf(layer) ?? -1 };
}

/**
 * Why one file may not import another, if that is so. Both are paths from the project's root.
 * @param {string} importer
 * @param {string} imported
 */
function faultOfImport(importer, imported) {
  const [from, to] = [partOf(importer), partOf(imported)];
  if (!Object.hasOwn(LAYERS, to.top)) return undefined;
  const unlisted = [from, to].find(({ height }) => height < 0);
  if (unlisted)
    return `${unlisted.top}/${unlisted.name} has no place in the layers of scripts/check-layers.js`;
  if (from.top === 'player-core' && to.top !== from.top) return 'the core imports neither side';
  if (to.top === 'player-core' && from.top !== to.top) {
    const isIndex = imported === `${to.top}/${to.name}/index.ts` || to.name.endsWith('.ts');
    return from.top === 'main' || isIndex
      ? undefined
      : 'the window reaches a folder of the core through its index.ts';
  }
  if (from.top !== to.top)
    return imported === 'main/host-types.ts' ? undefined : 'the two sides share only main/host-types.ts';
  if (from.name === to.name) return undefined;
  if (to.layer === 'features/*' && from.name !== 'start.ts') return 'only start.ts may import a feature';
  return to.height < from.height ? undefined : `${to.name} lies above ${from.name}`;
}

/**
 * The relative paths that a syntax tree imports, exports from, or makes a worker of.
 * @param {unknown} node
 * @returns {string[]}
 */
function pathsIn(node) {
  if (typeof node !== 'object' || node === null) return [];
  const {
    source,
    callee,
    arguments: args,
  } = /** @type {{ source?: { value?: unknown }, callee?: { name?: string }, arguments?: { value?: unknown }[] }} */ (
    node
  );
  const path = callee?.name === 'URL' ? args?.[0]?.value : source?.value;
  const own = typeof path === 'string' && /^\.\.?\/.*\.\w/.test(path) ? [path.replace(/\?.*/, '')] : [];
  return [...own, ...Object.values(node).flatMap(pathsIn)];
}

/** @param {string} root */
export function layerFaults(root) {
  return Object.keys(LAYERS)
    .flatMap((top) =>
      readdirSync(join(root, top), { recursive: true, encoding: 'utf8' }).map(
        (path) => `${top}/${path.replaceAll('\\', '/')}`,
      ),
    )
    .filter((file) => /(?<!\.d)\.ts$/.test(file))
    .flatMap((file) =>
      pathsIn(parseAst(readFileSync(join(root, file), 'utf8'), { lang: 'ts' })).flatMap((path) => {
        const fault = faultOfImport(file, posix.join(posix.dirname(file), path));
        return fault ? `${file} imports ${path}, but ${fault}.` : [];
      }),
    );
}

if (resolve(process.argv[1] ?? '') === fileURLToPath(import.meta.url)) {
  const faults = layerFaults(ROOT);
  for (const fault of faults) console.error(fault);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
