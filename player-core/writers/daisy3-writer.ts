import { wordsIn } from '../book/text-document.ts';
import {
  type Block,
  type Chapter,
  type GroupKind,
  type Production,
  type Run,
  type Sentence,
  sentencesIn,
  sentencesOf,
  wordsOfSentence,
} from './manuscript.ts';
import {
  audioElement,
  chaptersByFile,
  clockOf,
  durationOf,
  element,
  entryOf,
  mediaTypeOf,
  nested,
  text,
  withMarks,
  XML_DECLARATION,
} from './markup.ts';

const NISO = 'http://www.daisy.org/z3986/2005';
const SMIL = 'http://www.w3.org/2001/SMIL20/';
const [TEXT, GENERATOR] = ['text.xml', 'Bellis'];

/** Z39.86 §7.4.3 and §8.4.4: each structure that can be skipped, with its name in the NCX and for the reader. */
const SKIPPABLE: Readonly<Record<string, readonly [bookStruct: string, label: string]>> = {
  pagenum: ['PAGE_NUMBER', 'Page'],
  note: ['NOTE', 'Note'],
  sidebar: ['OPTIONAL_SIDEBAR', 'Sidebar'],
  prodnote: ['OPTIONAL_PRODUCER_NOTE', 'Producer’s note'],
};
/** §7.4.1: each structure that can be escaped, with its class. */
// biome-ignore format: a short table
const ESCAPABLE: Readonly<Partial<Record<GroupKind, readonly [name: string, label: string]>>> = {
  ul: ['list', 'List'], ol: ['list', 'List'], table: ['table', 'Table'], note: ['note', 'Note'], sidebar: ['sidebar', 'Sidebar'], prodnote: ['prodnote', 'Producer’s note'],
};

const prolog = (root: string, name: string, version: string): string =>
  `${XML_DECLARATION}<!DOCTYPE ${root} PUBLIC "-//NISO//DTD ${name} ${version}//EN" "${NISO}/${name}-${version}.dtd">\n`;

const metas = (values: Readonly<Record<string, string | number>>): string[] =>
  Object.entries(values).map(([name, content]) => element('meta', { name, content }));

/** The files of a DAISY 3 book (Z39.86-2005) but for its media, by name. */
export function writeDaisy3(production: Production): Map<string, string> {
  return new Daisy3Writer(production).files();
}

class Daisy3Writer {
  private readonly parts: Chapter[][];
  /** The SMIL file of each sentence. */
  private readonly smilOf = new Map<string, string>();
  private readonly tests = new Set<string>();
  private readonly classes = new Map<string, string>();

  constructor(private readonly book: Production) {
    this.parts = chaptersByFile(book.chapters);
    for (const [index, part] of this.parts.entries())
      for (const { id } of sentencesOf(part)) this.smilOf.set(id, `part${index + 1}.smil`);
  }

  files(): Map<string, string> {
    let elapsed = 0;
    const smils = this.parts.map((part, index): [string, string] => {
      const smil = this.smil(part, elapsed);
      elapsed += durationOf(part, this.book);
      return [`part${index + 1}.smil`, smil];
    });
    const resources =
      this.tests.size + this.classes.size > 0 ? [['book.res', this.resources()] as const] : [];
    const files = new Map([...smils, [TEXT, this.dtbook()], ['book.ncx', this.ncx()], ...resources]);
    return files.set('book.opf', this.packageFile([...files.keys()], elapsed));
  }

  private refOf({ id }: Sentence, own = id): string {
    return `${this.smilOf.get(id)}#${own}`;
  }

  private dtbook(): string {
    const { uid, metadata, chapters } = this.book;
    const levels = nested(chapters, ({ level, heading, blocks }, inside) => {
      const body = [...blocks.map((block) => this.blockText(block, true)), ...inside];
      // The DTD wants something after a heading.
      return element(`level${level}`, {}, [
        heading ? element(`h${level}`, {}, this.inlineText(heading.sentences)) : '',
        ...(body.length > 0 ? body : [element('p', {})]),
      ]);
    });
    return (
      prolog('dtbook', 'dtbook', '2005-3') +
      element('dtbook', { xmlns: `${NISO}/dtbook/`, version: '2005-3', 'xml:lang': metadata.language }, [
        element('head', {}, metas({ 'dtb:uid': uid, 'dc:Title': metadata.title })),
        element('book', {}, [element('bodymatter', {}, levels)]),
      ])
    );
  }

  private blockText(block: Block, isInLevel = false): string {
    if (block.kind === 'p') {
      const inside = this.inlineText(block.sentences);
      return isInLevel && block.sentences.every(({ isPage }) => isPage) ? inside : element('p', {}, inside);
    }
    const { kind, id, attributes, blocks } = block;
    const [first] = ESCAPABLE[kind] ? sentencesIn(blocks) : [];
    const isList = kind === 'ul' || kind === 'ol';
    const own = {
      id,
      smilref: first && this.refOf(first, id),
      type: isList ? kind : undefined,
      render: kind === 'sidebar' || kind === 'prodnote' ? 'optional' : undefined,
    };
    return element(
      isList ? 'list' : kind,
      { ...own, ...attributes },
      blocks.map((inner) => this.blockText(inner)),
    );
  }

  private inlineText(sentences: readonly Sentence[]): string {
    return sentences
      .map((sentence) => {
        const attributes = { id: sentence.id, smilref: this.refOf(sentence) };
        if (!sentence.isPage)
          return element('sent', attributes, sentence.runs.map((run) => this.runText(run)).join(''));
        const label = wordsOfSentence(sentence);
        return element('pagenum', { ...attributes, page: kindOfPage(label) }, text(label));
      })
      .join('');
  }

  private runText(run: Run): string {
    const { content, language, link } = run;
    const { metadata, targets, pictures, formulaWords } = this.book;
    const src = typeof content === 'string' ? undefined : pictures.get(content);
    const words =
      typeof content === 'string'
        ? content
        : (formulaWords.get(content) ?? content.attributes.alt ?? wordsIn(content));
    const isBreak = typeof content !== 'string' && content.tag === 'br';
    let inside = withMarks(run, isBreak ? '<br/>' : src ? element('img', { src, alt: words }) : text(words));
    if (inside && language !== metadata.language) inside = element('span', { 'xml:lang': language }, inside);
    const target = link && !link.external ? targets.get(link.target) : undefined;
    if (inside && run.isNoteRef && target?.startsWith('note'))
      return element('noteref', { idref: `#${target}` }, text(words));
    if (inside && link?.external) return element('a', { href: link.target, external: 'true' }, inside);
    return inside && target ? element('a', { href: `#${target}` }, inside) : inside;
  }

  private smil(chapters: readonly Chapter[], elapsed: number): string {
    const tests = new Set<string>();
    const body = chapters
      .flatMap(({ heading, blocks }) => [...(heading ? [heading] : []), ...blocks])
      .flatMap((block) => this.timing(block, tests));
    for (const test of tests) this.tests.add(test);
    const declared = [...tests].map((id) =>
      element('customTest', { id, defaultState: 'true', override: 'visible' }),
    );
    return (
      prolog('smil', 'dtbsmil', '2005-2') +
      element('smil', { xmlns: SMIL }, [
        element('head', {}, [
          ...metas({
            'dtb:uid': this.book.uid,
            'dtb:generator': GENERATOR,
            'dtb:totalElapsedTime': clockOf(elapsed),
          }),
          declared.length > 0 ? element('customAttributes', {}, declared) : '',
        ]),
        element('body', {}, [
          element(
            'seq',
            { id: 'all', dur: clockOf(durationOf(chapters, this.book)) },
            body.map(({ markup }) => markup),
          ),
        ]),
      ])
    );
  }

  private timing(block: Block, tests: Set<string>): { id: string; markup: string }[] {
    if (block.kind === 'p') return block.sentences.flatMap((sentence) => this.parsOf(sentence, tests));
    const { kind, id } = block;
    const inside = block.blocks.flatMap((inner) => this.timing(inner, tests));
    const [escapable, last] = [ESCAPABLE[kind], inside.at(-1)];
    if (!escapable || !last) return inside;
    this.classes.set(...escapable);
    const customTest = SKIPPABLE[kind] && tests.add(kind) && kind;
    const attributes = { id, class: escapable[0], customTest, end: `DTBuserEscape;${last.id}.end` };
    return [
      {
        id,
        markup: element(
          'seq',
          attributes,
          inside.map(({ markup }) => markup),
        ),
      },
    ];
  }

  private parsOf({ id, isPage }: Sentence, tests: Set<string>): { id: string; markup: string }[] {
    const { before = [], clips = [], after = [] } = this.book.audio.get(id) ?? {};
    const par = (
      own: string,
      audio: typeof clips,
      more = '',
      customTest?: string,
    ): { id: string; markup: string } => {
      const sounds = audio.map(audioElement).join('');
      return {
        id: own,
        markup: element(
          'par',
          { id: own, customTest },
          more + (audio.length > 1 ? element('seq', { id: `${own}-audio` }, sounds) : sounds),
        ),
      };
    };
    if (isPage) tests.add('pagenum');
    return [
      ...(before.length > 0 ? [par(`before-${id}`, before)] : []),
      par(id, clips, element('text', { src: `${TEXT}#${id}` }), isPage ? 'pagenum' : undefined),
      ...(after.length > 0 ? [par(`after-${id}`, after)] : []),
    ];
  }

  private ncx(): string {
    const { book } = this;
    const entries = new Map(book.chapters.map((chapter) => [chapter, entryOf(chapter, book)]));
    const sentences = sentencesOf(book.chapters);
    const starts = new Set([...entries.values()].map(({ sentence }) => sentence));
    const order = new Map(
      sentences.filter((one) => one.isPage || starts.has(one)).map((one, index) => [one, index + 1]),
    );
    const labelOf = (words: string, sentence?: Sentence): string =>
      element('text', {}, text(words)) +
      (book.audio
        .get(sentence?.id ?? '')
        ?.clips.slice(0, 1)
        .map(audioElement)
        .join('') ?? '');
    const target = (words: string, sentence: Sentence, isRead = true): string =>
      element('navLabel', {}, labelOf(words, isRead ? sentence : undefined)) +
      element('content', { src: this.refOf(sentence) });
    const points = nested(book.chapters, (chapter, inside) => {
      const { label, sentence } = entries.get(chapter) as ReturnType<typeof entryOf>;
      return element(
        'navPoint',
        { id: `heading-${sentence.id}`, class: `h${chapter.level}`, playOrder: order.get(sentence) },
        [target(label, sentence), ...inside],
      );
    });
    const numbers = new Set<number>();
    const pages = sentences
      .filter(({ isPage }) => isPage)
      .map((page) => {
        const label = wordsOfSentence(page);
        const type = kindOfPage(label);
        // §8.4.1: no two pages of one type have one value.
        const value = type === 'normal' && !numbers.has(Number(label)) ? Number(label) : undefined;
        if (value) numbers.add(value);
        return element(
          'pageTarget',
          { id: `page-${page.id}`, type, value, playOrder: order.get(page) },
          target(label, page),
        );
      });
    const { title, authors, language } = book.metadata;
    const spoken = (words: string): Sentence | undefined =>
      sentences.slice(0, 20).find((one) => wordsOfSentence(one) === words);
    return (
      prolog('ncx', 'ncx', '2005-1') +
      element('ncx', { xmlns: `${NISO}/ncx/`, version: '2005-1', 'xml:lang': language }, [
        element('head', {}, [
          ...[...this.tests].map((id) =>
            element('smilCustomTest', {
              id,
              defaultState: 'true',
              override: 'visible',
              bookStruct: SKIPPABLE[id]?.[0],
            }),
          ),
          ...metas({
            'dtb:uid': book.uid,
            'dtb:generator': GENERATOR,
            'dtb:depth': book.chapters.reduce((deepest, { level }) => Math.max(deepest, level), 1),
            'dtb:totalPageCount': pages.length,
            'dtb:maxPageNumber': Math.max(0, ...numbers),
          }),
        ]),
        element('docTitle', {}, labelOf(title, spoken(title))),
        ...authors.map((author) => element('docAuthor', {}, labelOf(author, spoken(author)))),
        element('navMap', {}, points),
        pages.length > 0 ? element('pageList', {}, pages) : '',
      ])
    );
  }

  private resources(): string {
    let count = 0;
    const scope = (nsuri: string, sets: readonly (readonly [select: string, label: string])[]): string =>
      sets.length === 0
        ? ''
        : element(
            'scope',
            { nsuri },
            sets.map(([select, label]) =>
              element(
                'nodeSet',
                { id: `r${++count}`, select },
                element('resource', { 'xml:lang': 'en' }, element('text', {}, label)),
              ),
            ),
          );
    const skippables = Object.entries(SKIPPABLE).filter(([id]) => this.tests.has(id));
    return (
      prolog('resources', 'resource', '2005-1') +
      element('resources', { xmlns: `${NISO}/resource/`, version: '2005-1' }, [
        scope(
          `${NISO}/ncx/`,
          skippables.map(([, [name, label]]) => [`//smilCustomTest[@bookStruct='${name}']`, label]),
        ),
        scope(
          SMIL,
          [...this.classes].map(([name, label]) => [`//seq[@class='${name}']`, label]),
        ),
      ])
    );
  }

  private packageFile(documents: readonly string[], duration: number): string {
    const { uid, date, media, metadata, pictures } = this.book;
    // biome-ignore format: a short table
    const kinds: Readonly<Record<string, readonly [id: string | undefined, type: string]>> = {
      opf: ['opf', 'text/xml'], ncx: ['ncx', 'application/x-dtbncx+xml'], res: ['resource', 'application/x-dtbresource+xml'], xml: ['text', 'application/x-dtbook+xml'], smil: [undefined, 'application/smil'], mp4: [undefined, 'audio/mpeg4-generic'],
    };
    const items = ['book.opf', ...documents, ...media].map((href) => {
      const [name, extension = ''] = href.split('.');
      const [id = name, type = mediaTypeOf(href)] = kinds[extension] ?? [];
      return element('item', { id, href, 'media-type': type });
    });
    const formats = new Set(
      media.flatMap((file) => ({ mp3: 'MP3', mp4: 'MP4-AAC', wav: 'WAV' })[file.slice(-3)] ?? []),
    );
    const OEB = 'http://openebook.org/namespaces/oeb-package/1.0/';
    const dc = (name: string, value: string, id?: string): string =>
      element(`dc:${name}`, { id }, text(value));
    return `${XML_DECLARATION}<!DOCTYPE package PUBLIC "+//ISBN 0-9673008-1-9//DTD OEB 1.2 Package//EN" "http://openebook.org/dtds/oeb-1.2/oebpkg12.dtd">\n${element(
      'package',
      { xmlns: OEB, 'unique-identifier': 'uid' },
      [
        element('metadata', {}, [
          element(
            'dc-metadata',
            { 'xmlns:dc': 'http://purl.org/dc/elements/1.1/', 'xmlns:oebpackage': OEB },
            [
              dc('Title', metadata.title),
              ...metadata.authors.map((author) => dc('Creator', author)),
              dc('Identifier', uid, 'uid'),
              dc('Language', metadata.language),
              dc('Publisher', 'Unpublished'),
              dc('Date', date.toISOString().slice(0, 10)),
              dc('Format', 'ANSI/NISO Z39.86-2005'),
            ],
          ),
          element('x-metadata', {}, [
            ...metas({
              'dtb:multimediaType': 'audioFullText',
              'dtb:multimediaContent': `audio,text${pictures.size > 0 ? ',image' : ''}`,
              'dtb:totalTime': clockOf(duration),
            }),
            ...[...formats].flatMap((format) => metas({ 'dtb:audioFormat': format })),
          ]),
        ]),
        element('manifest', {}, items),
        element(
          'spine',
          {},
          this.parts.map((_, index) => element('itemref', { idref: `part${index + 1}` })),
        ),
      ],
    )}`;
  }
}

function kindOfPage(label: string): 'normal' | 'front' | 'special' {
  return /^[1-9]\d{0,8}$/.test(label) ? 'normal' : /^[ivxlcdm]+$/i.test(label) ? 'front' : 'special';
}
