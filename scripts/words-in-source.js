import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAst } from 'vite';
import { ROOT } from './setup.js';

/**
 * @typedef {object} SyntaxNode
 * @property {string} [type]
 * @property {string} [name]
 * @property {unknown} [value]
 * @property {SyntaxNode} [callee]
 * @property {SyntaxNode} [object]
 * @property {SyntaxNode} [property]
 * @property {SyntaxNode} [consequent]
 * @property {SyntaxNode} [alternate]
 * @property {SyntaxNode[]} [arguments]
 * @property {SyntaxNode[]} [elements]
 */

/** For each maker of a message, the argument that is its code. */
const CODE_ARGUMENT = new Map(
  Object.entries({ coded: 0, unreadable: 1, damaged: 1, unsupported: 1, BookError: 2 }),
);
/** These decoders say why they are missing in a plain string, which is part of the library's interface. */
const AAC_REASON = /'(it is AAC, [^']*)'/g;

/**
 * @param {unknown} node
 * @returns {Generator<SyntaxNode>}
 */
function* nodesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  if ('type' in node) yield/** @type {SyntaxNode} */ (node);
  for (const child of Object.values(node)) yield* nodesIn(child);
}

/**
 * @param {SyntaxNode | undefined} node
 * @returns {SyntaxNode[]}
 */
function branchesOf(node) {
  if (!node) return [];
  return node.type === 'ConditionalExpression'
    ? [node.consequent, node.alternate].flatMap(branchesOf)
    : [node];
}

/** The files of the product, but for the command line, which speaks English alone. */
function sourceFiles() {
  return ['player-core', 'main', 'renderer']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map(
        (path) => `${folder}/${path.replaceAll('\\', '/')}`,
      ),
    )
    .filter((file) => /(?<!\.d)\.ts$/.test(file) && !file.startsWith('main/cli/'))
    .sort();
}

/**
 * What there is to translate, each with the files that it is in. `texts` are those of the window, from each folder's `strings.ts`,
 * and `codes` are those of coded messages. `pieced` names the files that build a code from pieces, which nobody could translate.
 */
export function wordsInSource() {
  /** @type {Map<string, Set<string>>} */
  const texts = new Map();
  /** @type {Map<string, Set<string>>} */
  const codes = new Map();
  /** @type {string[]} */
  const pieced = [];
  for (const file of sourceFiles()) {
    /** @type {(list: Map<string, Set<string>>, english: unknown) => void} */
    const note = (list, english) => {
      list.set(String(english), (list.get(String(english)) ?? new Set()).add(file));
    };
    const source = readFileSync(join(ROOT, file), 'utf8');
    if (!file.startsWith('main/')) for (const [, reason] of source.matchAll(AAC_REASON)) note(codes, reason);
    for (const { callee, arguments: args, elements } of nodesIn(parseAst(source, { lang: 'ts' }))) {
      if (file.endsWith('/strings.ts')) for (const { value } of elements ?? []) note(texts, value);
      const name = callee?.object?.name === 'BookError' ? callee.property?.name : callee?.name;
      for (const { type, value } of branchesOf(args?.[CODE_ARGUMENT.get(name ?? '') ?? -1])) {
        if (type === 'Literal') note(codes, value);
        if (type === 'TemplateLiteral' || type === 'BinaryExpression') pieced.push(file);
      }
    }
  }
  return { texts, codes, pieced };
}
