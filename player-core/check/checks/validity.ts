import { documentTypesOf } from '../grammar/document-types.ts';
import type { ElementRule, Grammar } from '../grammar/grammar.ts';
import { compile } from '../grammar/grammar.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml, Tag } from '../located-xml.ts';
import { hasOwnText, named } from '../located-xml.ts';

const NAME_START = '\\p{L}\\p{Nl}_:';
const NAME_PART = `${NAME_START}\\p{N}\\p{M}.·-`;
const NAME = new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, 'u');
const TOKEN = new RegExp(`^[${NAME_PART}]+$`, 'u');

export const LANGUAGE_CODE = /^([a-z]{2,3}|[ix](?=-))(-[a-z\d]{1,8})*$/i;

/** Each document by itself: well-formed, and valid to its DTD. */
export function checkValidity(inspection: Inspection, fileset: Fileset): void {
  for (const document of inspection.documents.values()) {
    const { file, fault, foreignEntities, prolog, all, ids } = document;
    if (fault)
      inspection.report(
        'well-formed',
        { file, line: fault.line },
        `This is not well-formed XML: ${fault.cause}.`,
      );
    const hasHtmlEntities = /\.html?$/i.test(file) && /<!DOCTYPE/i.test(prolog);
    for (const [entity, line] of hasHtmlEntities ? [] : foreignEntities)
      inspection.report('entity', { file, line }, `${entity} is not declared in this file.`);
    for (const tag of all) {
      const { id, 'xml:lang': language } = tag.attributes;
      if (id && ids.get(id) !== tag)
        inspection.report('id-duplicate', tag, `The id "${id}" is also used on line ${ids.get(id)?.line}.`);
      if (language && !LANGUAGE_CODE.test(language))
        inspection.report('language-code', tag, `"${language}" is not a language code.`);
    }
  }
  const grammars = new Map<string, Grammar>();
  for (const { document, root, version, notation, doctype } of documentTypesOf(fileset)) {
    const grammar = grammars.get(`${root} ${version}`) ?? compile(notation());
    grammars.set(`${root} ${version}`, grammar);
    if (doctype && !doctype.test(document.prolog))
      inspection.report(
        'doctype',
        { file: document.file, line: 1 },
        `No DOCTYPE names the ${root} DTD of version ${version}.`,
      );
    if (document.root.local !== root) {
      inspection.report(
        'root-element',
        document.root,
        `The root element is ${document.root.name}, not ${root}.`,
      );
    } else if (!document.fault) {
      // After a fault the tree is a guess, and would give findings that are not there.
      validate(inspection, document, grammar, fileset.edition);
    }
  }
}

/** Z39.86 §4.2.2: the elements that the internal subset lets into the text. They stand where a picture may. */
function extensionsOf({ prolog }: LocatedXml): Set<string> {
  const entities = prolog.matchAll(/<!ENTITY\s+%\s+external(?:Flow|block|inline)\s+["']([^"']*)/g);
  return new Set([...entities].flatMap(([, names = '']) => names.match(/[\w:.-]+/g) ?? []));
}

function validate(
  inspection: Inspection,
  document: LocatedXml,
  grammar: Grammar,
  edition: Fileset['edition'],
): void {
  const extensions = extensionsOf(document);
  const visit = (tag: Tag): void => {
    if (extensions.has(tag.name)) return;
    const rule = grammar.get(tag.name);
    if (rule) {
      checkContent(
        inspection,
        tag,
        rule,
        tag.elements.map(({ name }) => (extensions.has(name) ? 'img' : name)),
        grammar,
      );
      checkAttributes(inspection, document, tag, rule, edition);
    } else {
      inspection.report('element-unknown', tag, `There is no element ${tag.name} in this kind of file.`);
    }
    // Everything in an undeclared vocabulary would be reported again.
    if (rule || tag.name === tag.local) tag.elements.forEach(visit);
  };
  visit(document.root);

  const declared = [document.root, ...named(document, 'dc-metadata')];
  for (const tag of edition === '2005' ? declared : []) {
    for (const [name, { type }] of grammar.get(tag.name)?.attributes ?? []) {
      if (/^(xmlns|version)/.test(name) && tag.attributes[name] === undefined)
        inspection.report('root-element', tag, `${tag.name} does not state ${name}="${type}".`);
    }
  }
}

function checkContent(
  inspection: Inspection,
  tag: Tag,
  rule: ElementRule,
  children: readonly string[],
  grammar: Grammar,
): void {
  const stray = children.findIndex((name) => !rule.children.has(name));
  const child = tag.elements[stray];
  if (child) {
    if (grammar.has(child.name))
      inspection.report('content-model', child, `${child.name} is not allowed in ${tag.name}.`);
  } else if (!rule.takesText && (rule.content === '#empty' ? tag.children.length > 0 : hasOwnText(tag))) {
    inspection.report(
      'content-model',
      tag,
      `${tag.name} cannot hold text or, if it must be empty, white space.`,
    );
  } else if (!rule.allows(children)) {
    const shorten = (model: string): string => model.replace(/\((\w+\|){6,}\w+\)/g, 'blocks');
    const held = children
      .filter((name, index) => name !== children[index - 1])
      .slice(0, 8)
      .join(', ');
    inspection.report(
      'content-model',
      tag,
      `${tag.name} holds ${held || 'nothing'}, where it needs: ${shorten(rule.content).trim()}.`,
    );
  }
}

function checkAttributes(
  inspection: Inspection,
  document: LocatedXml,
  tag: Tag,
  { attributes }: ElementRule,
  edition: Fileset['edition'],
): void {
  for (const [name, { isRequired }] of attributes) {
    if (isRequired && tag.attributes[name] === undefined)
      inspection.report('attribute-missing', tag, `${tag.name} has no ${name}.`);
  }
  for (const [name, value = ''] of Object.entries(tag.attributes)) {
    const { type } = attributes.get(name) ?? {};
    if (!attributes.has(name) && !(name.startsWith('xmlns:') && document.prolog.includes(name))) {
      inspection.report(
        edition === '2.02' ? 'attribute-unusual' : 'attribute-unknown',
        tag,
        `${tag.name} does not take the attribute ${name}.`,
      );
    }
    const wanted = type && lackIn(value.trim(), type);
    if (wanted)
      inspection.report('attribute-value', tag, `${name}="${value}" on ${tag.name} must be ${wanted}.`);
    const lost =
      type?.startsWith('IDREF') &&
      !wanted &&
      value
        .trim()
        .split(/\s+/)
        .find((id) => !document.ids.has(id));
    if (lost) inspection.report('idref', tag, `${name} names "${lost}", which is no id in this file.`);
  }
}

/** What the value should be, if it is not. */
function lackIn(value: string, type: string): string | undefined {
  if (type === 'TOKEN') return TOKEN.test(value) ? undefined : 'one word';
  if (!type.startsWith('ID'))
    return type.split('|').includes(value) ? undefined : type.replaceAll('|', ' or ');
  const names = type === 'IDREFS' ? value.split(/\s+/) : [value];
  return names.every((name) => NAME.test(name))
    ? undefined
    : 'a name that starts with a letter and has no spaces';
}
