import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { FileSet } from './folders.ts';

export const PASSWORD = 's3cret <&> é';

export async function loopbackServer(
  answer: (request: IncomingMessage, response: ServerResponse) => unknown,
) {
  const server = createServer(answer).listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}

/** Sends a file or a range of it, and may cut the connection after so many bytes. */
export function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  content,
  { ranges = true, cutAfter = Infinity, tag = '"1"' } = {},
) {
  const bytes = Buffer.from(content);
  const isFresh = (request.headers['if-range'] ?? tag) === tag;
  const [, from, to] = (ranges && isFresh && /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? '')) || [];
  if (Number(from) >= bytes.length)
    return response.writeHead(416, { 'content-range': `bytes */${bytes.length}` }).end();
  const part = bytes.subarray(Number(from ?? 0), to ? Number(to) + 1 : undefined);
  const range = from && {
    'content-range': `bytes ${from}-${Number(from) + part.length - 1}/${bytes.length}`,
  };
  response.writeHead(from ? 206 : 200, { 'content-length': part.length, etag: tag, ...range });
  if (cutAfter >= part.length) return response.end(part);
  return response.write(part.subarray(0, cutAfter), () => response.socket.end());
}

const label = (words: string, audio = '') =>
  `<d:label xml:lang="en"><d:text>${words}</d:text>${audio}</d:label>`;

const choiceQuestion = (id: string, words: string, choices: Record<string, string>) => {
  const all = Object.entries(choices).map(([own, text]) => `<d:choice id="${own}">${label(text)}</d:choice>`);
  return `<d:questions><d:multipleChoiceQuestion id="${id}">${label(words)}<d:choices>${all.join('')}</d:choices></d:multipleChoiceQuestion></d:questions>`;
};

const inputQuestion = (id: string, words: string) =>
  `<d:questions><d:inputQuestion id="${id}"><d:inputTypes><d:input type="TEXT_ALPHANUMERIC"/></d:inputTypes>${label(words)}</d:inputQuestion></d:questions>`;

/** The ways in which services name a fault. Only the first is the protocol's. */
const FAULT_STYLES = {
  detail: (kind: string) => `<faultstring>${kind}</faultstring><detail><d:${kind}Fault/></detail>`,
  faultcode: (kind: string) => `<faultcode>e:${kind}</faultcode><faultstring>Sorry</faultstring>`,
  faultstring: (kind: string) =>
    `<faultcode>e:Server</faultcode><faultstring>Error: ${kind}Fault</faultstring>`,
};

/**
 * A DAISY Online service with one book, `b1`, whose files lie with a delegate on another port. It is always as strict as
 * the specification about the first question, as Norway's service about a bookmark's uid, and as KADOS about `?wsdl`.
 */
export async function lendingLibrary(files: FileSet, version: 1 | 2 = 1) {
  const state = {
    list: version === 1 ? 'new' : 'bookshelf',
    due: '2099-03-04T12:00:00Z',
    session: '',
    marks: '',
    meta: '',
    size: 7,
    isAnnounced: true,
    isDown: false,
    author: '',
    accessPermission: 'STREAM_AND_DOWNLOAD',
    /** While these are not accepted, version 2 refuses all else, as KADOS does. */
    terms: '',
    areTermsAccepted: false,
    faultStyle: 'detail' as keyof typeof FAULT_STYLES,
    /** As Sweden's service, it lends and takes back only through menus. */
    hasShelfMenus: false,
    /** As KADOS, it knows a book that is in no list only while the last search has found it. */
    lendsOnlyWhatIsFound: false,
    /** What an operation meets in place of its answer: the kind of a fault, an HTTP status, or false. */
    failures: {} as Record<string, string | number | false>,
    /** Every answer waits for this. */
    delay: undefined as Promise<unknown> | undefined,
    requests: [] as string[],
    fetched: [] as IncomingMessage[],
    localUri: (name: string) => encodeURI(name),
    send: (request, response, content): unknown => sendFile(request, response, content),
  };
  const delegate = await loopbackServer((request, response) => {
    state.fetched.push(request);
    if (request.headers.authorization !== `Basic ${btoa('files:p@ss')}`) return response.writeHead(401).end();
    return state.send(request, response, files[decodeURIComponent(request.url.slice(1))]);
  });
  const uriOf = (name: string) =>
    `${delegate.url.replace('//', '//files:p%40ss@')}/${encodeURIComponent(name)}`;
  const recording = `<d:audio uri="${uriOf(Object.keys(files).find((name) => /\.(wav|mp3)$/.test(name)))}"/>`;
  const operations = ['SET_BOOKMARKS', 'GET_BOOKMARKS', 'DYNAMIC_MENUS', 'SERVICE_ANNOUNCEMENTS'].map(
    (one) => `<d:operation>${one}</d:operation>`,
  );
  const attributes = `<d:serviceAttributes><d:supportsSearch>true</d:supportsSearch><d:supportedOptionalOperations>${operations.join('')}</d:supportedOptionalOperations></d:serviceAttributes>`;
  let step = 0;
  let hasAskedDefault = false;
  let isFound = false;

  function answerQuestion(body: string): string {
    const question = /questionID="([^"]*)/.exec(body)[1];
    const value = /value="([^"]*)/.exec(body)?.[1] ?? '';
    hasAskedDefault ||= question === 'default';
    if (!hasAskedDefault) return 'invalidOperation';
    if (question === 'default' || value === 'main')
      return choiceQuestion('main', 'Main menu', { find: 'Find a book' });
    if (question === 'search')
      return choiceQuestion('by', 'Search by', { author: 'Author', title: 'Title', main: 'Main menu' });
    if (question === 'main' || question === 'by')
      return value === 'author' ? inputQuestion('author', 'Author') : inputQuestion('words', 'Title');
    if (question === 'words' || question === 'author') {
      isFound = (question === 'words' ? 'Harbour' : state.author).toLowerCase().includes(value.toLowerCase());
      return `<d:questions>${isFound ? '<d:contentListRef>found</d:contentListRef>' : label('Nothing found')}</d:questions>`;
    }
    if (!state.hasShelfMenus || value !== 'b1') return 'invalidParameter';
    state.list = { addToBookshelf: 'new', removeFromBookshelf: '' }[question];
    return `<d:questions>${label('Done')}</d:questions>`;
  }

  /** Gives a result, the content of the response, or the name of a fault. */
  function answer(operation: string, body: string, hasSession: boolean): boolean | string {
    const value = (name: string) => new RegExp(`<${name}>([^<]*)`).exec(body)?.[1];
    const isIssued = ['issued', 'expired', 'bookshelf'].includes(state.list);
    if (operation === 'logOn') {
      if (body.includes('readingSystemAttributes') !== (version === 2)) return 'invalidParameter';
      if (value('password') !== 's3cret &lt;&amp;&gt; é') return version === 1 ? false : 'unauthorized';
      [state.session, step] = [`s=${Math.random()}`, version === 1 ? 0 : 2];
      hasAskedDefault = false;
      return version === 1 || attributes;
    }
    if (!hasSession) return 'noActiveSession';
    if (step < 2)
      return operation !== ['getServiceAttributes', 'setReadingSystemAttributes'][step++]
        ? 'invalidOperation'
        : step === 2 || attributes;
    if (value('contentID') && value('contentID') !== 'b1') return 'invalidParameter';
    if (operation === 'getTermsOfService')
      return state.terms ? label(state.terms, recording) : 'operationNotSupported';
    if (operation === 'acceptTermsOfService') {
      state.areTermsAccepted = true;
      return true;
    }
    if (state.terms && !state.areTermsAccepted) return 'termsOfServiceNotAccepted';
    if (state.hasShelfMenus && operation === 'returnContent') return 'operationNotSupported';
    const isOutOfReach =
      state.list === '' && (state.hasShelfMenus || (state.lendsOnlyWhatIsFound && !isFound));
    if (isOutOfReach && ['issueContent', 'addContentToBookshelf'].includes(operation))
      return 'invalidParameter';
    const creator = state.author && `<dc:creator>${state.author}</dc:creator>`;
    const title = `<d:metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Harbour</dc:title>${creator}`;
    switch (operation) {
      case 'getContentList': {
        const has = [state.list, 'found'].includes(value('id'));
        const due = state.due && ` returnBy="${state.due}"`;
        const details = `${title}</d:metadata><d:accessPermission>${state.accessPermission}</d:accessPermission>`;
        const item = `<d:contentItem id="b1"${version === 2 ? due : ''}>${label('Harbour', recording)}${version === 2 ? details : ''}</d:contentItem>`;
        return `<d:contentList id="x" totalItems="${Number(has)}">${has ? item : ''}</d:contentList>`;
      }
      case 'getContentMetadata':
        return `<d:contentMetadata requiresReturn="true">${title}${state.meta}</d:metadata></d:contentMetadata>`;
      case 'issueContent':
      case 'addContentToBookshelf':
      case 'returnContent':
        state.list = operation === 'returnContent' ? '' : version === 1 ? 'issued' : 'bookshelf';
        return true;
      case 'getContentResources': {
        if (state.accessPermission === 'STREAM_ONLY' && value('accessType') === 'DOWNLOAD')
          return 'invalidParameter';
        // Every size is wrong, and so is every type.
        const resources = Object.keys(files).map(
          (name) =>
            `<d:resource uri="${uriOf(name)}" mimeType="text/plain" size="${state.size}" localURI="${state.localUri(name)}"/>`,
        );
        return isIssued
          ? `<d:resources${version === 1 ? ` returnBy="${state.due}"` : ''}>${resources.join('')}</d:resources>`
          : 'invalidParameter';
      }
      case 'getServiceAnnouncements':
        return `<d:announcements>${state.isAnnounced ? `<d:announcement id="a1">${label('Closed on Monday', recording)}</d:announcement>` : ''}</d:announcements>`;
      case 'markAnnouncementsAsRead':
        state.isAnnounced = false;
        return true;
      case 'getBookmarks':
        return !state.marks
          ? 'invalidParameter'
          : version === 1
            ? state.marks
            : `<d:bookmarkObject>${state.marks}</d:bookmarkObject>`;
      case 'setBookmarks':
      case 'updateBookmarks':
        if (value('uid') !== value('contentID')) return 'EJBException';
        if (/<ncxRef\/>|<ncxRef><\/ncxRef>/.test(body)) return 'invalidParameter';
        state.marks = /<bookmarkSet.*<\/bookmarkSet>/s.exec(body)[0];
        return true;
      case 'getQuestions':
        return answerQuestion(body);
      default:
        return 'operationNotSupported';
    }
  }

  const service = await loopbackServer(async (request, response) => {
    const body = await text(request);
    const operation = /^"\/(\w+)"$/.exec(String(request.headers.soapaction))?.[1];
    if (state.isDown) return request.socket.destroy();
    if (/\?wsdl/i.test(request.url)) return response.end('<definitions/>');
    if (!operation) return response.writeHead(405).end();
    state.requests.push(/<s:Body>(.*)<\/s:Body>/s.exec(body)[1]);
    await state.delay;
    const result =
      state.failures[operation] ?? answer(operation, body, request.headers.cookie === state.session);
    if (typeof result === 'number') return response.writeHead(result).end('Try later');
    const isFault = typeof result === 'string' && !result.startsWith('<');
    const content = isFault
      ? `<e:Fault>${FAULT_STYLES[state.faultStyle](result)}</e:Fault>`
      : `<d:${operation}Response>${typeof result === 'string' ? result : `<d:${operation}Result>${result}</d:${operation}Result>`}</d:${operation}Response>`;
    response.writeHead(
      isFault ? 500 : 200,
      operation === 'logOn' ? { 'set-cookie': `${state.session}; Path=/` } : {},
    );
    return response.end(
      `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:d="http://www.daisy.org/ns/daisy-online/"><e:Body>${content}</e:Body></e:Envelope>`,
    );
  });
  return Object.assign(state, { url: `${service.url}/service` });
}

/** Keeps a library from answering, until the function that it gives is called. */
export function holdAnswers(library: { delay: Promise<unknown> | undefined }) {
  let release: () => void;
  library.delay = new Promise<void>((resolve) => {
    release = resolve;
  });
  return release;
}

export const bookmarkSet = (content: string) =>
  `<bookmarkSet xmlns="http://www.daisy.org/z3986/2005/bookmark/"><title><text>Sound</text></title><uid>sound</uid>${content}</bookmarkSet>`;

export const markAt = (name: string, ref: string) =>
  `<${name}><ncxRef>book.ncx#n1</ncxRef><URI>${ref}</URI><timeOffset>0:00:01</timeOffset></${name}>`;
