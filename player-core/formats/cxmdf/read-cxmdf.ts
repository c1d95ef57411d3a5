import type { Book } from '../../book/book.ts';
import { asBookError, BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import { codedFinding } from '../../book/finding.ts';
import { madeUpLabel } from '../../book/navigation.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { descendants, labelTextOf, makeElement } from '../../xml/xml-element.ts';
import { BookReading } from '../book-reading.ts';
import { readHtmlText } from '../markup/html-text.ts';
import type { Phrased } from '../markup/phrasing.ts';
import { divideIntoPhrases, sectionOfText } from '../markup/phrasing.ts';
import type { TraitReader } from '../smil/read-smil.ts';
import type { FlowTag } from './flow-control.ts';
import { readCellControl, readTextControl } from './flow-control.ts';
import type { FlowContext } from './flow-markup.ts';
import { markUpCells, markUpText, targetId } from './flow-markup.ts';
import type { Flow, Part } from './root-file.ts';
import { checksumOf, readRootFile } from './root-file.ts';

type Content =
  { readonly body: Uint8Array; readonly tags: readonly FlowTag[] } | { readonly cells: readonly number[] };

const LABEL_LENGTH = 60;

/** Compact XMDF (IEC 62524 Annex A). Each flow is a section, and the index is the last. */
export async function readCxmdf(files: BookFiles, mainFile: string): Promise<Book> {
  const reading = new BookReading(files);
  const root = readRootFile(await reading.files.read(mainFile), mainFile);
  const flows = [...root.flows, ...(root.index ? [root.index] : [])];
  if (flows.length === 0) throw BookError.damaged(mainFile, 'it has nothing to read');
  const spine = flows.map(({ body, control }) => (body ?? control).path);
  // Flows are small, and each must know where the links of the others lead.
  const contents: (Content | BookError)[] = [];
  for (const flow of flows) contents.push(await readFlow(reading.files, flow).catch(asBookError));
  const jumps = contents.flatMap((content) =>
    'tags' in content ? content.tags.filter((tag) => tag.kind === 'jump') : [],
  );

  const blocksOf = (index: number): XmlElement[] => {
    const content = contents[index] ?? BookError.missing(spine[index] ?? '');
    if (content instanceof BookError) throw content;
    const context: FlowContext = {
      targets: [...new Set(jumps.flatMap(({ flow, position }) => (flow === index ? position : [])))],
      pictureAt: (number) => root.pictures[number]?.path ?? '',
      linkTo: (flow, position) => root.flows[flow] && `${spine[flow]}#${targetId(position)}`,
    };
    return 'cells' in content
      ? markUpCells(content.cells, context)
      : markUpText(content.body, content.tags, context);
  };
  const phrasedAt = (index: number): Phrased =>
    divideIntoPhrases(makeElement('body', { lang: root.language ?? '' }, blocksOf(index)));
  const readable = (index: number): XmlElement[] =>
    contents[index] instanceof BookError ? [] : blocksOf(index);
  const headings = spine.map((ref, index) => {
    const opening = flows[index]?.body && readable(index).map(labelTextOf).find(Boolean);
    return { level: 1, ref, label: { text: [...(opening ?? '')].slice(0, LABEL_LENGTH).join('') } };
  });
  const indexEntries = (root.index ? readable(flows.length - 1) : [])
    .flatMap((block) => descendants(block))
    .flatMap((link) =>
      link.attributes.href && !link.attributes.external
        ? { label: { text: labelTextOf(link) }, ref: link.attributes.href }
        : [],
    );

  return {
    files: reading.files,
    findings: reading.findings,
    mainFile,
    metadata: {
      format: 'C-XMDF',
      uid: root.id,
      title: { text: [root.title, root.subtitle].filter(Boolean).join(': ') || mainFile },
      authors: root.author ? [root.author] : [],
      language: root.language,
      statedDuration: undefined,
      hasAudio: false,
      cover: root.cover,
    },
    navigation: {
      headings,
      pages: [],
      lists: indexEntries.length > 0 ? [{ label: madeUpLabel(coded('Index')), entries: indexEntries }] : [],
    },
    skippables: [],
    spine,
    texts: spine,
    async readSection(index) {
      const phrased = phrasedAt(index);
      await checkPictures(
        reading,
        flows[index]?.pictures.flatMap((number) => root.pictures[number] ?? []) ?? [],
      );
      // §A.4.4.1: a cell stays until the reader goes on.
      const waits: TraitReader = ({ name }) => (name === 'par' && !flows[index]?.body ? { pause: {} } : {});
      return sectionOfText(phrased, reading.source(spine[index] ?? '', phrased.body), index, waits);
    },
    readText: async (path) => readHtmlText(reading.source(path, phrasedAt(spine.indexOf(path)).body)),
    readResources: async () => [],
  };
}

async function readPart(files: BookFiles, { path, size, checksum }: Part): Promise<Uint8Array> {
  const bytes = await files.read(path);
  if (bytes.length !== size)
    throw BookError.damaged(
      path,
      coded('it has {found} bytes, and should have {size}', { found: bytes.length, size }),
    );
  if (checksumOf(bytes) !== checksum) throw BookError.damaged(path, 'its checksum is wrong');
  return bytes;
}

async function readFlow(files: BookFiles, { body, control }: Flow): Promise<Content> {
  const bytes = await readPart(files, control);
  return body
    ? { body: await readPart(files, body), tags: readTextControl(bytes, control.path) }
    : { cells: readCellControl(bytes, control.path) };
}

async function checkPictures(reading: BookReading, pictures: readonly Part[]): Promise<void> {
  for (const picture of pictures) {
    const fault = picture.path.endsWith('.mig')
      ? BookError.unsupported(picture.path, 'it is a picture in tiles (MIG)')
      : await readPart(reading.files, picture).then(() => undefined, asBookError);
    if (fault) reading.report(codedFinding('error', 'picture', picture.path, fault.coded));
  }
}
