import { BookError } from '../book/book-error.ts';

export interface Prolog {
  /** The document from its root element on. */
  readonly body: string;
  /** Those of the prolog. Before the body, they keep its line numbers true. */
  readonly lineBreaks: string;
  /** The general entities that the internal subset defines by value. External ones are never read. */
  readonly entities: ReadonlyMap<string, string>;
  readonly hasDoctype: boolean;
  readonly styleSheets: readonly Record<string, string>[];
}

const ENTITY = /<!ENTITY\s+([^\s%]\S*)\s+(?:"([^"]*)"|'([^']*)')/y;

/** Takes off everything before the root element, since fast-xml-parser rejects parameter entities. */
export function splitProlog(text: string, file: string): Prolog {
  const entities = new Map<string, string>();
  const styleSheets: Record<string, string>[] = [];
  const after = (closer: string, from: number): number => {
    const found = text.indexOf(closer, from);
    if (found < 0) throw BookError.damaged(file, 'it ends before its first element');
    return found + closer.length;
  };

  let at = 0;
  let openDeclarations = 0;
  while (at < text.length) {
    const character = text.charAt(at);
    if (text.startsWith('<!--', at)) {
      at = after('-->', at + 4);
    } else if (text.startsWith('<?', at)) {
      // HTML ends an instruction at the first ">".
      const instruction = text.slice(at, after(text.includes('?>', at) ? '?>' : '>', at + 2));
      if (instruction.startsWith('<?xml-stylesheet')) styleSheets.push(pseudoAttributes(instruction));
      at += instruction.length;
    } else if (text.startsWith('<!', at)) {
      ENTITY.lastIndex = at;
      const [, name, doubleQuoted, singleQuoted] = ENTITY.exec(text) ?? [];
      if (name && !entities.has(name)) entities.set(name, doubleQuoted ?? singleQuoted ?? '');
      openDeclarations += 1;
      at += 2;
    } else if (openDeclarations === 0 && !/\s/.test(character)) {
      break;
    } else if (character === '"' || character === "'") {
      at = after(character, at + 1);
    } else {
      if (character === '>') openDeclarations -= 1;
      at += 1;
    }
  }
  if (openDeclarations > 0) throw BookError.damaged(file, 'its DOCTYPE is not closed');
  return {
    body: text.slice(at),
    lineBreaks: text.slice(0, at).replace(/[^\n]+/g, ''),
    entities,
    styleSheets,
    hasDoctype: /<!DOCTYPE/i.test(text.slice(0, at)),
  };
}

function pseudoAttributes(instruction: string): Record<string, string> {
  const pairs = instruction.matchAll(/\s(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
  return Object.fromEntries([...pairs].map((pair) => [pair[1], pair[2] ?? pair[3]]));
}
