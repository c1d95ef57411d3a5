import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseAst } from 'vite';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** For each maker of a message, the argument that is its code. */
const CODE_ARGUMENT = { coded: 0, unreadable: 1, damaged: 1, unsupported: 1, BookError: 2 };
/** These decoders say why they are missing in a plain string, which is part of the library's interface. */
const AAC_REASON = /'(it is AAC, [^']*)'/g;

function* nodesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type) yield node;
  for (const child of Object.values(node)) yield* nodesIn(child);
}

const branchesOf = (node) =>
  node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].flatMap(branchesOf) : [node];

/** Every code of a message in the source, and the files that build one from pieces, which no catalogue could translate. */
export function messageCodes() {
  const [codes, pieced] = [new Set(), []];
  for (const folder of ['player-core', 'main', 'renderer']) {
    for (const path of readdirSync(join(ROOT, folder), { recursive: true }).filter((name) =>
      /(?<!strings|\.d)\.ts$/.test(name),
    )) {
      // The command line speaks English alone.
      if (path.startsWith('cli')) continue;
      const source = readFileSync(join(ROOT, folder, path), 'utf8');
      if (folder !== 'main') for (const [, reason] of source.matchAll(AAC_REASON)) codes.add(reason);
      for (const { callee, arguments: args } of nodesIn(parseAst(source, { lang: 'ts' }))) {
        const name = callee?.object?.name === 'BookError' ? callee.property.name : callee?.name;
        const code = Object.hasOwn(CODE_ARGUMENT, name) && args[CODE_ARGUMENT[name]];
        for (const branch of code ? branchesOf(code) : []) {
          if (branch.type === 'Literal') codes.add(branch.value);
          if (['TemplateLiteral', 'BinaryExpression'].includes(branch.type)) pieced.push(path);
        }
      }
    }
  }
  return { codes: [...codes].sort(), pieced };
}
