import { type GroupPart, type Part, type PhrasePart, phrase } from './book-parts.ts';
import { dtbook, ncx, opf, smil } from './daisy3-documents.ts';
import type { FileSet } from './folders.ts';
import { ToneTrack, type TrackFormat } from './tone-track.ts';

export interface ToneBook {
  files: FileSet;
  tones: Map<string, number>;
  /** The reference of each phrase and named group. */
  refs: Map<string, string>;
}

export interface ToneBookOptions {
  /** One for each file, over and over. */
  formats?: TrackFormat[];
  seconds?: number;
  /** The customTests that are off by default. */
  off?: string[];
  hidden?: string[];
  audioOnly?: boolean;
  title?: string;
  uid?: string;
  extraFiles?: FileSet;
}

const BOOK_STRUCTS: Record<string, string> = {
  pagenum: 'PAGE_NUMBER',
  note: 'NOTE',
  noteref: 'NOTE_REFERENCE',
  sidebar: 'OPTIONAL_SIDEBAR',
};

const attribute = (name: string, value: string | undefined) => (value ? ` ${name}="${value}"` : '');

/** A DAISY 3 book in which each phrase is its own tone, and all other audio is a forbidden one. */
export async function toneBook(parts: Part[], options: ToneBookOptions = {}): Promise<ToneBook> {
  const writer = new Writer(options);
  const sections: Part[][] = [[]];
  for (const part of parts) {
    if (typeof part !== 'string' && part.kind === 'new-file') sections.push([]);
    else sections.at(-1)?.push(part);
  }
  const written = sections.map((section, index) => writer.section(section, index));
  const tests = (element: string) => [...writer.tests].map((id) => writer.customTest(element, id)).join('');

  const files: FileSet = {
    ...options.extraFiles,
    'book.ncx': ncx(writer.navigation(), tests('smilCustomTest')),
  };
  if (!options.audioOnly) files['text.xml'] = dtbook(written.map(({ text }) => text).join('\n'));
  for (const { file, track, timing } of written) {
    const linked = timing.replace(/LINK:([\w-]+)/g, (_, id) => writer.refs.get(id) ?? `#${id}`);
    files[file] = smil(linked, tests('customTest'));
    files[track.name] = await track.encode();
  }
  files['book.opf'] = opf(['book.opf', ...Object.keys(files)], options);
  return { files, tones: writer.tones, refs: writer.refs };
}

class Writer {
  readonly tones = new Map<string, number>();
  readonly refs = new Map<string, string>();
  readonly tests = new Set<string>();
  private readonly targets: (PhrasePart & { audio: string })[] = [];
  private readonly options: ToneBookOptions;
  private file = '';
  private track!: ToneTrack;
  private lastId = '';
  private groups = 0;

  constructor(options: ToneBookOptions) {
    this.options = options;
  }

  section(parts: Part[], index: number) {
    const { formats = [{ type: 'wav', rate: 11025 }] } = this.options;
    this.file = `s${index + 1}.smil`;
    this.track = new ToneTrack(`a${index + 1}`, formats[index % formats.length]);
    return { file: this.file, track: this.track, ...this.group({ kind: 'group', children: parts }) };
  }

  customTest(element: string, id: string) {
    const { off = [], hidden = [] } = this.options;
    const struct = attribute('bookStruct', element === 'smilCustomTest' ? BOOK_STRUCTS[id] : undefined);
    return `<${element} id="${id}" defaultState="${!off.includes(id)}" override="${hidden.includes(id) ? 'hidden' : 'visible'}"${struct}/>`;
  }

  navigation() {
    const open = (element: string, target: (typeof this.targets)[number], more = '') =>
      `<${element} id="${element}-${target.name}" playOrder="${this.targets.indexOf(target) + 1}"${more}>` +
      `<navLabel><text>${target.words ?? target.name}</text>${target.audio}</navLabel><content src="${this.refs.get(target.name)}"/>`;
    let depth = 0;
    const closeTo = (level: number) => '</navPoint>'.repeat(Math.max(0, depth - level));
    let map = '';
    for (const target of this.targets.filter(({ level }) => level)) {
      const level = Math.min(target.level ?? 1, depth + 1);
      map += closeTo(level - 1) + open('navPoint', target);
      depth = level;
    }
    const pages = this.targets.flatMap((target) => {
      const kind = /^\d+$/.test(target.page ?? '')
        ? ` type="normal" value="${target.page}"`
        : ' type="special"';
      return target.page ? `${open('pageTarget', target, kind)}</pageTarget>` : [];
    });
    const lists = [...new Set(this.targets.flatMap(({ navList }) => navList ?? []))].map((name) => {
      const entries = this.targets.filter(({ navList }) => navList === name);
      return `<navList><navLabel><text>${name}</text></navLabel>${entries.map((target) => `${open('navTarget', target)}</navTarget>`).join('')}</navList>`;
    });
    return `<navMap>${map}${closeTo(0)}</navMap>${pages.length > 0 ? `<pageList>${pages.join('')}</pageList>` : ''}${lists.join('')}`;
  }

  private part(part: Part): { timing: string; text: string } {
    if (typeof part === 'string') return this.phrase(phrase(part));
    return part.kind === 'phrase' ? this.phrase(part) : this.group(part as GroupPart);
  }

  private phrase(part: PhrasePart) {
    const {
      name,
      tag = 'p',
      words = name,
      clips = 1,
      seconds = this.options.seconds ?? 0.2,
      link,
      image,
    } = part;
    const frequency = 400 + 100 * this.tones.size;
    this.tones.set(name, frequency);
    this.register(name, part.test);
    const cuts = Array.from({ length: clips }, () =>
      this.track.clip(frequency, seconds / clips, part.silence),
    );
    let audio = clips > 1 ? `<seq id="${name}-clips">${cuts.join('')}</seq>` : cuts.join('');
    if (link)
      audio = `<a href="${link.includes(':') ? `${link}" external="true` : `LINK:${link}`}">${audio}</a>`;
    if (part.level || part.page || part.navList) this.targets.push({ ...part, audio: cuts[0] ?? '' });
    const text = this.options.audioOnly ? '' : `<text src="text.xml#${name}"/>`;
    return {
      timing: `<par id="${name}"${attribute('customTest', part.test)}>${text}${audio}${image ? `<img src="${image}"/>` : ''}</par>\n`,
      text: `<${tag} id="${name}" smilref="${this.file}#${name}" ${part.textAttributes ?? ''}>${words}</${tag}> `,
    };
  }

  private group(part: GroupPart) {
    const id = part.id ?? `group${++this.groups}`;
    const children = part.children.map((child) => this.part(child));
    const timing = children.map((child) => child.timing).join('');
    const inner = children.map((child) => child.text).join('');
    const smilref = attribute('smilref', part.textOnly ? undefined : `${this.file}#${id}`);
    const text = part.tag
      ? `<${part.tag} id="${id}"${smilref} ${part.textAttributes ?? ''}>${inner}</${part.tag}>`
      : inner;
    if (part.textOnly) return { timing, text };
    const end =
      attribute('end', part.end?.replace('LAST', this.lastId)) +
      attribute('fill', part.end?.includes('Resume') ? 'freeze' : undefined);
    this.register(id, part.test);
    return {
      timing: `<seq id="${id}"${attribute('class', part.role)}${attribute('customTest', part.test)}${end}>${timing}</seq>`,
      text,
    };
  }

  private register(id: string, test: string | undefined) {
    this.lastId = id;
    this.refs.set(id, `${this.file}#${id}`);
    if (test) this.tests.add(test);
  }
}
