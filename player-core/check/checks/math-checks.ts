import type { Fileset, Inspection } from '../inspection.ts';
import type { Tag } from '../located-xml.ts';
import { around, named, within } from '../located-xml.ts';
import { metadataOf } from '../metadata.ts';

const MATHML = 'http://www.w3.org/1998/Math/MathML';
/** The containers and tokens of content markup. Its operators cannot stand without one of these. */
const CONTENT_MARKUP =
  /^(apply|ci|cn|csymbol|reln|fn|interval|lambda|piecewise|set|list|vector|matrix|declare)$/;

/** The MathML modular extension of Z39.86. */
export async function checkMath(
  inspection: Inspection,
  { edition, main, texts, manifest }: Fileset,
): Promise<void> {
  if (edition !== '2005') return;
  const formulas = texts.flatMap((text) => named(text, 'math'));
  const [version, fallback] = ['z39-86-extension-version', 'DTBook-XSLTFallback'].map((name) =>
    metadataOf(main, name).find(({ tag }) => tag.attributes.scheme === MATHML),
  );
  if (formulas.length === 0) {
    if (version)
      inspection.report('math', version.tag, 'The MathML extension is declared, but the text has no MathML.');
    return;
  }
  if (!version) inspection.report('math', main.root, 'z39-86-extension-version is not given for MathML.');
  if (!fallback) inspection.report('math', main.root, 'DTBook-XSLTFallback is not given for MathML.');
  if (fallback) {
    const { path } = inspection.follow(main, fallback.value);
    const root = (await inspection.load(path))?.root.local;
    if (!manifest.has(path))
      inspection.report('math', fallback.tag, `The fallback ${path} is not in the manifest.`);
    else if (root && !/^(stylesheet|transform)$/.test(root))
      inspection.report('math', fallback.tag, `The fallback ${path} is not XSLT.`);
  }
  for (const formula of formulas) checkFormula(inspection, formula);
}

function checkFormula(inspection: Inspection, formula: Tag): void {
  const lacking = ['alttext', 'altimg', 'dtbook:smilref'].filter((name) => !formula.attributes[name]?.trim());
  if (lacking.length > 0) inspection.report('math', formula, `This formula has no ${lacking.join(' or ')}.`);
  for (const reader of inspection.readers.get(formula) ?? []) {
    if (reader.attributes.type !== MATHML)
      inspection.report('math', reader, `This text reads a formula, so it needs type="${MATHML}".`);
    if (!around(reader).some(({ attributes }) => attributes.end?.includes('DTBuserEscape')))
      inspection.report('math', reader, 'This formula cannot be escaped.');
  }
  const parts = within(formula).slice(1);
  const read = parts.find((part) => inspection.readers.has(part));
  const bare = parts.find(
    (part) =>
      CONTENT_MARKUP.test(part.local) && !around(part).some(({ local }) => local === 'annotation-xml'),
  );
  if (read)
    inspection.report('math', read, 'SMIL reads a part of this formula, and may only read all of it.');
  if (bare) inspection.report('math', bare, `The content markup ${bare.name} is not inside annotation-xml.`);
}
