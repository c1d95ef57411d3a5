import { lastIndexUpTo } from '../../binary-search.ts';
import type { Container, Phrase } from '../../book/section.ts';
import { scanPlainXml } from '../../xml/plain-scanner.ts';
import { makeElement, type XmlElement } from '../../xml/xml-element.ts';
import type { BookReading, Source } from '../book-reading.ts';
import { type Inherited, readSmil, readSmilWith, type Smil, SmilReader } from './read-smil.ts';

const ATTRIBUTES = String.raw`(?:\s+(?!end=|customTest=|system-required=)[a-zA-Z][\w:-]*="[^"<>&=\t\n\r]*")*\s*`;
/** A par that is certain to be one phrase, wherever it stands. */
const PLAIN_PAR = new RegExp(
  String.raw`<par${ATTRIBUTES}>\s*(?=<[ta])(?:<text${ATTRIBUTES}/>\s*)?(?:<audio${ATTRIBUTES}/>\s*)?</par>\s*`,
  'g',
);
const TAG_OR_ATTRIBUTE = /<(\w+)|([\w:-]+)="([^"]*)"/g;
const ID = /\sid="[^"]*/g;
/** The attribute of a par that stands for a run of plain ones. */
const RUN = 'unread-run';

/** The plain pars of a file, by their numbers. */
interface PlainPars {
  readonly markup: string;
  /** Where each one starts. */
  readonly offsets: readonly number[];
  readonly byId: ReadonlyMap<string, number>;
  /** The number of the first par of each run, and then the number of all. */
  readonly runs: readonly number[];
}

/** A run of plain pars, with its place among the phrases. */
interface Run {
  readonly firstPar: number;
  readonly start: number;
  readonly parent: Container | undefined;
  readonly inherited: Inherited;
}

/**
 * The same as `readSmil`, but in a very long file each plain par is read only when its phrase or its id is used.
 * The findings in those pars come then too.
 */
export async function readLongSmil(reading: BookReading, file: string, section: number): Promise<Smil> {
  let pars: PlainPars | undefined;
  const source = await reading.load(file, {
    takesPart: true,
    scanVeryLong(markup) {
      const found = markup.includes(RUN) ? undefined : takeOutPlainPars(markup);
      const root = found && scanPlainXml(found.rest);
      pars = root && found.pars;
      return root;
    },
  });
  if (!pars) return readSmil(source, section);
  const reader = new LongSmilReader(source, section, pars);
  const smil = readSmilWith(reader);
  // A run may lie where no phrase can, as in a comment.
  if (!reader.hasMetEveryRun) return readSmil(await reading.load(file, { takesPart: true }), section);
  return { ...smil, ...reader.onDemand() };
}

/** Undefined if two pars share an id, since the meaning of that depends on which is read first. */
function takeOutPlainPars(markup: string): { rest: string; pars: PlainPars } | undefined {
  const offsets: number[] = [];
  const runs: number[] = [];
  const byId = new Map<string, number>();
  let [rest, end] = ['', 0];
  for (const { 0: par, index } of markup.matchAll(PLAIN_PAR)) {
    if (index > end) rest += `${markup.slice(end, index)}<par ${RUN}="${runs.push(offsets.length) - 1}"/>`;
    for (const id of par.match(ID) ?? []) {
      const { size } = byId;
      if (byId.set(id.slice(' id="'.length), offsets.length).size === size) return undefined;
    }
    offsets.push(index);
    end = index + par.length;
  }
  return { rest: rest + markup.slice(end), pars: { markup, offsets, byId, runs: [...runs, offsets.length] } };
}

class LongSmilReader extends SmilReader {
  private readonly runs: Run[] = [];
  private firstUnread = 0;

  constructor(
    source: Source,
    section: number,
    private readonly pars: PlainPars,
  ) {
    super(source, section);
  }

  /** It also makes sure that no other element has the id of a plain par. */
  get hasMetEveryRun(): boolean {
    const { runs, byId } = this.pars;
    return this.runs.length === runs.length - 1 && ![...this.anchors.keys()].some((id) => byId.has(id));
  }

  override read(element: XmlElement, parent: Container | undefined, inherited: Inherited): void {
    const run = element.attributes[RUN];
    if (run === undefined) {
      super.read(element, parent, inherited);
      return;
    }
    const [firstPar = 0, endPar = 0] = this.pars.runs.slice(Number(run), Number(run) + 2);
    this.runs.push({ firstPar, start: this.next, parent, inherited });
    this.next += endPar - firstPar;
    this.phrases.length = this.next;
  }

  onDemand(): Pick<Smil, 'phrases' | 'anchors' | 'readMore'> {
    const readAt = (key: string | symbol): Phrase[] => {
      if (typeof key === 'string') this.readPhrase(Number(key));
      return this.phrases;
    };
    return {
      phrases: new Proxy(this.phrases, {
        get: (_, key) => Reflect.get(readAt(key), key),
        has: (_, key) => key in readAt(key),
      }),
      anchors: new Proxy(this.anchors, {
        get: (anchors, key) => {
          if (key === 'get' || key === 'has') return (id: string) => this.anchorsWith(id)[key](id);
          this.readMore(Infinity);
          const member: unknown = Reflect.get(anchors, key);
          return typeof member === 'function' ? member.bind(anchors) : member;
        },
      }),
      readMore: (count) => this.readMore(count),
    };
  }

  private readMore(count: number): boolean {
    const end = Math.min(this.phrases.length, this.firstUnread + count);
    while (this.firstUnread < end) this.readPhrase(this.firstUnread++);
    return end < this.phrases.length;
  }

  private anchorsWith(id: string): ReadonlyMap<string, Container> {
    const par = this.pars.byId.get(id);
    if (par !== undefined) {
      const { start, firstPar } = this.runAt('firstPar', par);
      this.readPhrase(start + par - firstPar);
    } else if (id.startsWith('@')) {
      this.readPhrase(Number(id.slice(1)) - 1);
    }
    return this.anchors;
  }

  private readPhrase(index: number): void {
    if (!(Number.isInteger(index) && index >= 0 && index < this.phrases.length) || this.phrases[index])
      return;
    const { firstPar, start, parent, inherited } = this.runAt('start', index);
    const { markup, offsets } = this.pars;
    const offset = offsets[firstPar + index - start];
    this.next = index;
    super.read(plainParOf(markup.slice(offset, markup.indexOf('</par>', offset))), parent, inherited);
  }

  /** The last run that does not begin after a phrase or a par. */
  private runAt(by: 'start' | 'firstPar', number: number): Run {
    return this.runs[lastIndexUpTo(this.runs, (run) => run[by], number)] as Run;
  }
}

function plainParOf(markup: string): XmlElement {
  const elements: XmlElement[] = [];
  let attributes: Record<string, string> = {};
  for (const [, tag, name = '', value = ''] of markup.matchAll(TAG_OR_ATTRIBUTE)) {
    if (tag === undefined) {
      attributes[name] = value;
    } else {
      attributes = {};
      elements.push(makeElement(tag, attributes));
    }
  }
  return makeElement('par', elements[0]?.attributes, elements.slice(1));
}
