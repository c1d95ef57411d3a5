import { asBookError } from '../../book/book-error.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { Tag } from '../located-xml.ts';
import { named } from '../located-xml.ts';
import { allMetadata, metadataOf } from '../metadata.ts';

interface Kind {
  readonly extension: string;
  readonly mediaType: string;
  /** What its first bytes are, as Latin-1. Audio is judged by the rules that open it. */
  readonly signature?: RegExp;
}

/** Z39.86 §3.3. */
const KINDS: readonly Kind[] = [
  { extension: 'mp4', mediaType: 'audio/mpeg4-generic' },
  { extension: 'mp3', mediaType: 'audio/mpeg' },
  { extension: 'wav', mediaType: 'audio/x-wav' },
  { extension: 'jpg', mediaType: 'image/jpeg', signature: /^\xff\xd8\xff/ },
  { extension: 'png', mediaType: 'image/png', signature: /^\x89PNG/ },
  { extension: 'svg', mediaType: 'image/svg+xml', signature: /<(\w+:)?svg[\s>]/ },
  { extension: 'css', mediaType: 'text/css' },
  { extension: 'smil', mediaType: 'application/smil' },
  { extension: 'ncx', mediaType: 'application/x-dtbncx+xml' },
  { extension: 'xml', mediaType: 'application/x-dtbook+xml' },
  { extension: 'res', mediaType: 'application/x-dtbresource+xml' },
  { extension: 'opf', mediaType: 'text/xml' },
];
const SIGNATURE_BYTES = 4096;

export function extensionOf(path: string): string {
  return /\.([^./]*)$/.exec(path)?.[1] ?? '';
}

export async function checkManifest(inspection: Inspection, fileset: Fileset): Promise<void> {
  const { edition, main, manifest } = fileset;
  await checkPictures(inspection, fileset);
  if (edition === '2.02') return;
  const mentioned = await mentionedInPassing(inspection, fileset);
  for (const item of named(main, 'item')) {
    const { path } = inspection.follow(item, item.attributes.href);
    if (item.attributes.href?.includes('#'))
      inspection.report('manifest-item', item, 'The href of an item cannot have a fragment.');
    if (manifest.has(path) && manifest.get(path) !== item)
      inspection.report('manifest-item', item, `${path} is listed twice.`);
    if (edition === '2005') checkNameAndType(inspection, fileset, item, path);
    const isUsed =
      inspection.documents.has(path) ||
      inspection.referenced.has(path) ||
      mentioned.includes(path.split('/').at(-1) ?? '');
    if (!isUsed && !fileset.isPartial && (await inspection.locate(path)) && !/\.(dtd|ent|mod)$/i.test(path))
      inspection.report('manifest-unused', item, `Nothing in the book refers to ${path}.`);
  }
  for (const [path, tag] of inspection.referenced) {
    if (!manifest.has(path) && path !== main.file)
      inspection.report('manifest-unlisted', tag, `${path} is not in the manifest.`);
  }
  checkParts(inspection, fileset);
  checkMultimediaType(inspection, fileset);
}

/** Style sheets and metadata name files too. */
async function mentionedInPassing(inspection: Inspection, { main, manifest }: Fileset): Promise<string> {
  const sheets = [...manifest.keys()]
    .filter((path) => /\.css$/i.test(path))
    .map((path) =>
      inspection.files.read(path).then(
        (bytes) => new TextDecoder().decode(bytes),
        (error: unknown) => asBookError(error) && '',
      ),
    );
  return [...allMetadata(main).map(({ value }) => value), ...(await Promise.all(sheets))].join('\n');
}

function checkNameAndType(inspection: Inspection, fileset: Fileset, item: Tag, path: string): void {
  const type = item.attributes['media-type'] ?? '';
  const extension = extensionOf(path);
  const isText = fileset.texts.some(({ file }) => file === path);
  const byName = KINDS.find(
    (kind) =>
      kind.extension === (isText ? 'xml' : extension.toLowerCase()) && (isText || kind.extension !== 'xml'),
  );
  const kind = byName ?? KINDS.find(({ mediaType }) => mediaType === type && type !== 'text/xml');
  if (!/^([\w-]+\/)*[\w.-]+$/.test(path))
    inspection.report('file-name', item, `The name ${path} has characters that are not allowed.`);
  if (kind && extension !== kind.extension)
    inspection.report('file-extension', item, `${path} must end in .${kind.extension}.`);
  if (kind && type !== kind.mediaType)
    inspection.report('media-type', item, `${path} is listed as "${type}", and must be ${kind.mediaType}.`);
  if (!kind && !/^(application\/(xml-dtd|xslt\+xml|xml)|text\/(xml|xsl))$/.test(type))
    inspection.report(
      'media-type',
      item,
      `${path} is of the type "${type}", which a talking book may not hold.`,
    );
}

async function checkPictures(inspection: Inspection, { manifest }: Fileset): Promise<void> {
  for (const [path, tag] of new Map([...inspection.referenced, ...manifest])) {
    const { signature, extension } =
      KINDS.find((kind) => kind.extension === extensionOf(path).toLowerCase()) ?? {};
    if (!signature || !(await inspection.locate(path))) continue;
    try {
      const start = await (await inspection.files.open(path)).read(0, SIGNATURE_BYTES);
      if (!signature.test(String.fromCharCode(...start)))
        inspection.report('file-content', tag, `${path} is not a ${extension?.toUpperCase()} picture.`);
    } catch (error) {
      inspection.report('file-missing', tag, asBookError(error).message);
    }
  }
}

function checkParts(inspection: Inspection, { main, manifest, spine }: Fileset): void {
  const list = named(main, 'manifest')[0] ?? main.root;
  const parts = [
    ['opf', 'package file', 1, undefined],
    ['ncx', 'NCX', 1, 'ncx'],
    ['res', 'resource file', 0, 'resource'],
  ] as const;
  for (const [extension, name, least, id] of parts) {
    const [first, second] = [...manifest]
      .filter(([path]) => extensionOf(path).toLowerCase() === extension)
      .map(([, item]) => item);
    if (second || (least > 0 && !first))
      inspection.report(
        'manifest-item',
        second ?? list,
        `The manifest lists ${second ? 'more than one' : 'no'} ${name}.`,
      );
    if (id && first && first.attributes.id !== id)
      inspection.report('manifest-item', first, `The item of the ${name} must have the id "${id}".`);
  }
  const inSpine = new Set(spine);
  if (spine.length === 0)
    inspection.report('spine', list, 'No SMIL file is in both the manifest and the spine.');
  for (const [path, item] of manifest) {
    if (/\.smil$/i.test(path) && !inSpine.has(path))
      inspection.report('spine', item, `${path} is not in the spine, so it is never played.`);
  }
  for (const itemref of named(main, 'itemref')) {
    const item = main.ids.get(itemref.attributes.idref ?? '');
    if (item && !inSpine.has(inspection.follow(item, item.attributes.href).path))
      inspection.report('spine', itemref, `"${itemref.attributes.idref}" is not a SMIL file.`);
  }
}

function checkMultimediaType(inspection: Inspection, { main, manifest, texts, type }: Fileset): void {
  const hasType = (pattern: RegExp): boolean =>
    [...manifest.values()].some(({ attributes }) => pattern.test(attributes['media-type'] ?? ''));
  const has: Readonly<Record<string, boolean>> = {
    audio: hasType(/^audio\//),
    image: hasType(/^image\//),
    text: texts.length > 0 || hasType(/dtbook/),
  };
  const [stated] = metadataOf(main, 'dtb:multimediaType');
  const wrong = [
    /audio/i.test(type) && !has.audio && 'no audio',
    /^text|Text$/.test(type) && !has.text && 'no text',
    type === 'textNCX' && has.audio && 'audio',
    type === 'audioOnly' && has.text && 'text',
  ].find(Boolean);
  if (stated && wrong)
    inspection.report(
      'multimedia-type',
      stated.tag,
      `The book is said to be ${type}, but the manifest has ${wrong}.`,
    );
  for (const { value, tag } of metadataOf(main, 'dtb:multimediaContent')) {
    const absent = value.split(',').find((kind) => has[kind.trim()] === false);
    if (absent)
      inspection.report(
        'multimedia-type',
        tag,
        `The book is said to hold ${absent.trim()}, but the manifest has none.`,
      );
  }
}
