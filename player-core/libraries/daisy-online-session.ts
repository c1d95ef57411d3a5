import { CodedError, type CodedMessage } from '../book/coded-message.ts';
import { SerialQueue } from '../serial-queue.ts';
import { element, text, XML_DECLARATION } from '../writers/markup.ts';
import { parseXml } from '../xml/parse-xml.ts';
import { childElement, childElements, descendants, textOf, type XmlElement } from '../xml/xml-element.ts';
import {
  type Connection,
  failureOf,
  type LibraryAnswer,
  refusalFor,
  TERMS_NOT_ACCEPTED,
  unreadableReply,
  WRONG_PASSWORD,
} from './library-service.ts';

export interface Account {
  readonly url: string;
  readonly user: string;
  readonly password: string;
  readonly language: string;
  /** Of Bellis. */
  readonly version: string;
}

const FAULT_KINDS = [
  'noActiveSession',
  'termsOfServiceNotAccepted',
  'unauthorized',
  'operationNotSupported',
  'invalidOperation',
  'invalidParameter',
  'internalServerError',
];

/** The messages for the faults that only the reader can mend. */
const MESSAGES: ReadonlyMap<string, CodedMessage> = new Map([
  ['unauthorized', WRONG_PASSWORD],
  ['termsOfServiceNotAccepted', TERMS_NOT_ACCEPTED],
]);

/** A SOAP fault. Its kind is one of the protocol's, such as `noActiveSession`, or else is empty. */
export class Fault extends CodedError {
  constructor(
    readonly kind: string,
    reason: string,
  ) {
    super(MESSAGES.get(kind) ?? refusalFor(reason));
  }
}

/** Whether the service has turned down this one request, and would answer others. */
export function isRefusal(error: unknown): error is Fault {
  return error instanceof Fault && !MESSAGES.has(error.kind) && error.kind !== 'noActiveSession';
}

/** For a request that Bellis can do without. Any other error is thrown on. */
export function ignoreRefusal(error: unknown): undefined {
  if (isRefusal(error)) return undefined;
  throw error;
}

export const leaf = (name: string, value: string | number | boolean): string =>
  element(name, {}, text(String(value)));

export const isTrue = (value: string | undefined): boolean => value === 'true' || value === '1';

const FORMATS = ['ANSI/NISO Z39.86-2005', 'ANSI/NISO Z39.86-2002', 'Daisy 2.02', 'EPUB 3'];
// biome-ignore format: a short list
const MEDIA_TYPES = [
  'audio/mpeg', 'audio/mp4', 'audio/mpeg4-generic', 'audio/ogg', 'audio/x-wav', 'image/jpeg', 'image/png', 'image/svg+xml', 'text/css', 'text/html', 'text/plain', 'text/xml',
  'application/xml', 'application/smil', 'application/xhtml+xml', 'application/epub+zip', 'application/zip', 'application/x-dtbook+xml', 'application/x-dtbncx+xml', 'application/x-dtbresource+xml',
];

/** The SOAP calls of DAISY Online. It logs on when first used, and again when the session has lapsed. */
export class DaisyOnlineSession {
  private attributes: XmlElement | undefined;
  private hasAskedMainMenu = false;
  private readonly turns = new SerialQueue();

  constructor(
    private readonly connection: Connection,
    readonly account: Account,
    readonly version: 1 | 2,
  ) {}

  /** What the service says of itself. */
  serviceAttributes(): Promise<XmlElement> {
    return this.turns.run(async () => this.attributes ?? this.logOn());
  }

  async offers(operation: string): Promise<boolean> {
    return childElements(childElement(await this.serviceAttributes(), 'supportedOptionalOperations')).some(
      (one) => textOf(one) === operation,
    );
  }

  /** Gives the one element in the response. */
  call(operation: string, ...parts: string[]): Promise<XmlElement> {
    return this.whileLoggedOn(() => this.send(operation, parts));
  }

  /** DAISY Online 1.0, "Root Question": the first question of every session must be `default`. */
  getQuestions(answers: readonly LibraryAnswer[]): Promise<XmlElement> {
    const send = (given: readonly LibraryAnswer[]): Promise<XmlElement> => {
      const responses = given.map(({ question, value }) =>
        element('userResponse', { questionID: question, value }),
      );
      return this.send('getQuestions', [element('userResponses', {}, responses)]);
    };
    return this.whileLoggedOn(async () => {
      if (!this.hasAskedMainMenu && answers[0]?.question !== 'default')
        await send([{ question: 'default' }]).catch(ignoreRefusal);
      const reply = await send(answers);
      this.hasAskedMainMenu = true;
      return reply;
    });
  }

  private whileLoggedOn(request: () => Promise<XmlElement>): Promise<XmlElement> {
    return this.turns.run(async () => {
      if (!this.attributes) await this.logOn();
      return request().catch(async (error: unknown) => {
        if (!(error instanceof Fault && error.kind === 'noActiveSession')) throw error;
        await this.logOn();
        return request();
      });
    });
  }

  /** Version 1 takes three calls, in this order. Version 2 takes one. */
  private async logOn(): Promise<XmlElement> {
    const credentials = [leaf('username', this.account.user), leaf('password', this.account.password)];
    this.attributes = undefined;
    this.hasAskedMainMenu = false;
    let answer = await this.send(
      'logOn',
      this.version === 1 ? credentials : [...credentials, this.ownAttributes()],
    );
    if (answer.name !== (this.version === 1 ? 'logOnResult' : 'serviceAttributes')) throw unreadableReply();
    if (this.version === 1) {
      if (!isTrue(textOf(answer))) throw new Fault('unauthorized', '');
      answer = await this.send('getServiceAttributes', []);
      if (!isTrue(textOf(await this.send('setReadingSystemAttributes', [this.ownAttributes()]))))
        throw new Fault('', 'setReadingSystemAttributes');
    }
    this.attributes = answer;
    return answer;
  }

  private ownAttributes(): string {
    const isSecond = this.version === 2;
    const each = (name: string, types: readonly string[]): string =>
      types.map((type) => element(name, { type })).join('');
    return element('readingSystemAttributes', {}, [
      leaf('manufacturer', 'Bellis'),
      leaf('model', 'Bellis'),
      leaf('version', this.account.version),
      element('config', {}, [
        isSecond ? leaf('accessConfig', 'STREAM_AND_DOWNLOAD') : '',
        leaf('supportsMultipleSelections', true),
        isSecond ? leaf('supportsAdvancedDynamicMenus', false) : '',
        leaf('preferredUILanguage', this.account.language),
        element(
          'supportedContentFormats',
          {},
          FORMATS.map((format) => leaf('contentFormat', format)),
        ),
        element('supportedContentProtectionFormats', {}),
        element('supportedMimeTypes', {}, each('mimeType', MEDIA_TYPES)),
        element('supportedInputTypes', {}, each('input', ['TEXT_NUMERIC', 'TEXT_ALPHANUMERIC'])),
        leaf('requiresAudioLabels', false),
      ]),
    ]);
  }

  private async send(operation: string, parts: readonly string[]): Promise<XmlElement> {
    const request = element(operation, { xmlns: 'http://www.daisy.org/ns/daisy-online/' }, parts.join(''));
    const { status, bytes } = await this.connection.send(this.account.url, {
      body:
        XML_DECLARATION +
        element(
          's:Envelope',
          { 'xmlns:s': 'http://schemas.xmlsoap.org/soap/envelope/' },
          element('s:Body', {}, request),
        ),
      headers: { 'content-type': 'text/xml; charset=utf-8', soapaction: `"/${operation}"` },
    });
    const envelope = await parseXml(bytes, operation).catch(() => undefined);
    const [response] = childElements(childElement(envelope, 'Body'));
    const fault = response?.name === 'Fault' ? response : childElement(envelope, 'Fault');
    if (fault) throw this.faultOf(fault);
    const [result] = response?.name === `${operation}Response` ? childElements(response) : [];
    if (!result) throw status >= 400 ? failureOf(status) : unreadableReply();
    return result;
  }

  /** A service may repeat the request in its reason, password and all. */
  private faultOf(fault: XmlElement): Fault {
    const all = descendants(fault);
    const kind = kindOf(fault);
    const reason =
      textOf(all.find(({ name }) => name === 'reason')) || textOf(childElement(fault, 'faultstring')) || kind;
    const { password } = this.account;
    return new Fault(kind, password ? reason.replaceAll(password, '…') : reason);
  }
}

/** The protocol names the kind by an element in the detail. Some services name it only in `faultcode` or `faultstring`. */
function kindOf(fault: XmlElement): string {
  const places = [
    ...descendants(fault).map(({ name }) => name),
    textOf(childElement(fault, 'faultcode')),
    textOf(childElement(fault, 'faultstring')),
  ];
  for (const place of places) {
    const kind = FAULT_KINDS.find((known) => spellingsOf(known).test(place));
    if (kind) return kind;
  }
  return '';
}

/** Matches `noActiveSession`, `NoActiveSessionFault` and "no active session". */
function spellingsOf(kind: string): RegExp {
  return new RegExp(`${kind.replace(/(?=[A-Z])/g, '[ _]?')}(Fault)?\\b`, 'i');
}
