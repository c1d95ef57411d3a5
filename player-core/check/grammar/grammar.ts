/**
 * What a DTD says, in a shorter notation. A key is one element name or several. Content is `#empty`, `#text`, a list
 * of names after `#text` for mixed content, or a model as in a DTD with spaces for commas. An attribute is
 * `name`, with `!` after it if required, and then `=ID`, `=IDREF`, `=IDREFS`, `=TOKEN` or `=one|other`.
 */
export type Notation = Readonly<Record<string, readonly [content: string, attributes?: string]>>;

export interface AttributeRule {
  readonly isRequired: boolean;
  /** Undefined for any text. */
  readonly type: string | undefined;
}

export interface ElementRule {
  readonly content: string;
  readonly takesText: boolean;
  /** The names of all children that it may have. */
  readonly children: ReadonlySet<string>;
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  allows(children: readonly string[]): boolean;
}

export type Grammar = ReadonlyMap<string, ElementRule>;

const NAME = /[A-Za-z][\w:-]*/g;
const FIRST_SYMBOL = 0x4e00;

/** Each name becomes one character, so that a content model is a regular expression. */
export function compile(notation: Notation): Grammar {
  const symbols = new Map<string, string>();
  const symbolOf = (name: string): string => {
    if (!symbols.has(name)) symbols.set(name, String.fromCharCode(FIRST_SYMBOL + symbols.size));
    return symbols.get(name) as string;
  };
  const grammar = new Map<string, ElementRule>();
  for (const [names, [content, attributes = '']] of Object.entries(notation)) {
    const takesText = /^#text/.test(content);
    const children = new Set(content.replace(/^#\w+/, '').match(NAME));
    const model = content.startsWith('#')
      ? `[${[...children].map(symbolOf).join('')}]*`
      : content
          .replace(NAME, symbolOf)
          .replaceAll(' ', '')
          .replace(/\(((?:\p{L}\|)*\p{L})\)/gu, (_, choices: string) => `[${choices.replaceAll('|', '')}]`);
    const pattern = new RegExp(`^(?:${model})$`);
    const rule: ElementRule = {
      content,
      takesText,
      children,
      attributes: new Map(attributes.split(' ').filter(Boolean).map(attributeRule)),
      allows: (given) => pattern.test(given.map((name) => symbols.get(name) ?? '?').join('')),
    };
    for (const name of names.split(' ')) grammar.set(name, rule);
  }
  return grammar;
}

function attributeRule(notation: string): [string, AttributeRule] {
  const [name = '', type] = notation.split('=');
  return [name.replace('!', ''), { isRequired: name.endsWith('!'), type }];
}

export function anyOf(names: string): string {
  return `(${[...new Set(names.trim().split(/ +/))].join('|')})`;
}

export function without(names: string, unwanted: string): string {
  return names
    .split(' ')
    .filter((name) => !unwanted.split(' ').includes(name))
    .join(' ');
}
