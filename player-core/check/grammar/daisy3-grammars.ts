import type { Notation } from './grammar.ts';
import { anyOf } from './grammar.ts';

/** The package file, NCX, SMIL, resource file and distInfo, of 2005 and of 2002. */

const NISO = 'http://www.daisy.org/z3986/2005';
const OEB = 'http://openebook.org/namespaces/oeb-package/1.0/';
const META = ['#empty', 'name! content! scheme'] as const;
const LABEL = '(text audio?|audio) img?';
const TEST = 'id!=ID defaultState=true|false override=visible|hidden';

export const DUBLIN_CORE =
  'Title Identifier Language Contributor Coverage Creator Date Description Format Publisher Relation Rights Source Subject Type'
    .split(' ')
    .map((name) => `dc:${name}`);

/** The DTD also demands a title, an identifier and a language, which the rules on metadata see to. */
export function packageGrammar(is2002: boolean): Notation {
  const core = 'id=ID xml:lang=TOKEN';
  const dc = `${core} xmlns:dc=http://purl.org/dc/elements/${is2002 ? '1.0' : '1.1'}/`;
  return {
    package: ['metadata manifest spine tours? navigation?', `${core} unique-identifier!=IDREF xmlns=${OEB}`],
    metadata: ['dc-metadata x-metadata?'],
    'dc-metadata': [`${anyOf(DUBLIN_CORE.join(' '))}+`, `${dc} xmlns:oebpackage=${OEB}`],
    [DUBLIN_CORE.join(' ')]: ['#text', dc],
    'dc:Identifier': ['#text', `${dc} scheme=TOKEN`],
    'dc:Contributor dc:Creator': ['#text', `${dc} file-as role=TOKEN`],
    'dc:Date': ['#text', `${dc} event=TOKEN`],
    'x-metadata': ['meta+', core],
    meta: ['#empty', `${core} name!=TOKEN content! scheme`],
    manifest: ['item+', core],
    item: ['#empty', 'id!=ID xml:lang=TOKEN href! media-type! fallback=IDREF'],
    spine: ['itemref+', core],
    itemref: ['#empty', `${core} idref!=IDREF`],
    tours: ['tour+', core],
    tour: ['site+', `${core} title!`],
    site: ['#empty', `${core} href! title!`],
    navigation: ['reference+', core],
    reference: ['#empty', `${core} href! title! type!=TOKEN`],
  };
}

export function ncxGrammar(is2002: boolean): Notation {
  const worded = `${is2002 ? 'lang' : 'xml:lang'}=TOKEN dir=ltr|rtl`;
  const shared: Notation = {
    head: ['(smilCustomTest|meta)+'],
    meta: META,
    'docTitle docAuthor': [`text audio? ${is2002 ? '' : 'img?'}`, `id=ID ${worded}`],
    navLabel: [LABEL, worded],
    content: ['#empty', 'id=ID src!'],
    text: ['#text', 'id=ID class'],
    audio: ['#empty', `id=ID class src! ${clipTimes(is2002)}`],
    img: ['#empty', 'id=ID class src!'],
  };
  if (is2002) {
    const entry = 'id!=ID onFocus onBlur class value';
    return {
      ...shared,
      ncx: ['head docTitle docAuthor* navMap navList*', `version=1.1.0 ${worded}`],
      smilCustomTest: ['#empty', TEST],
      navMap: ['navLabel* navPoint+', 'id=ID'],
      navPoint: ['navLabel+ content navPoint*', `${entry} pageRef=IDREF`],
      navList: ['navLabel+ navTarget+', 'id=ID class'],
      navTarget: ['navLabel+ content', `${entry} mapRef!=IDREF`],
    };
  }
  const structures =
    'PAGE_NUMBER|NOTE|NOTE_REFERENCE|ANNOTATION|LINE_NUMBER|OPTIONAL_SIDEBAR|OPTIONAL_PRODUCER_NOTE';
  return {
    ...shared,
    ncx: [
      'head docTitle docAuthor* navMap pageList? navList*',
      `version=2005-1 xmlns=${NISO}/ncx/ ${worded}`,
    ],
    smilCustomTest: ['#empty', `${TEST} bookStruct=${structures}`],
    navInfo: [LABEL, worded],
    navMap: ['navInfo* navLabel* navPoint+', 'id=ID'],
    navPoint: ['navLabel+ content navPoint*', 'id!=ID class playOrder!'],
    pageList: ['navInfo* navLabel* pageTarget+', 'id=ID class'],
    pageTarget: ['navLabel+ content', 'id=ID class value type!=front|normal|special playOrder!'],
    navList: ['navInfo* navLabel+ navTarget+', 'id=ID class'],
    navTarget: ['navLabel+ content', 'id!=ID class value playOrder!'],
  };
}

export function smilGrammar(version: '1.1.0' | '2005-1' | '2005-2'): Notation {
  const is2002 = version === '1.1.0';
  const core = 'id=ID class title xml:lang=TOKEN';
  const media = `id=ID region src! ${version === '2005-1' ? '' : 'type'}`;
  const container = 'id!=ID class customTest=IDREF';
  const timed = '(par|seq|text|audio|img|a)+';
  const box = 'height width bottom top left right z-index backgroundColor';
  return {
    smil: ['head body', `${core} ${is2002 ? '' : 'xmlns=http://www.w3.org/2001/SMIL20/'}`],
    head: [
      is2002 ? 'meta* layout? customAttributes?' : 'meta* (layout meta*)? (customAttributes meta*)?',
      core,
    ],
    meta: ['#empty', 'name! content'],
    layout: ['region+', core],
    region: ['#empty', `id!=ID ${box} fit=hidden|fill|meet|scroll|slice showBackground=always|whenActive`],
    customAttributes: ['customTest+', core],
    customTest: ['#empty', `${core} ${TEST}`],
    body: [timed, core],
    seq: [timed, `${container} dur ${is2002 ? '' : 'end fill=freeze|remove'}`],
    par: ['(seq|text|audio|img|a)+', container],
    'text img': ['#empty', media],
    audio: ['#empty', `${media} ${clipTimes(is2002)}`],
    a: is2002
      ? ['(text|audio|img)*', `${core} href!`]
      : ['(par|seq|text|audio|img)*', `${core} href! external=true|false`],
  };
}

export function resourceGrammar(is2002: boolean): Notation {
  const id = is2002 ? '' : 'id=ID';
  const shared: Notation = {
    head: ['meta*'],
    meta: META,
    text: ['#text', is2002 ? '' : `${id} dir=ltr|rtl`],
    audio: ['#empty', `${id} src! ${clipTimes(is2002)}`],
    img: ['#empty', `${id} src!`],
  };
  if (is2002) {
    return {
      ...shared,
      resources: ['head? resource+', 'version=1.1.0'],
      resource: [LABEL, 'type!=ncx|dtbook elementRef! classRef idRef lang=TOKEN'],
    };
  }
  return {
    ...shared,
    resources: ['head? scope+', `${id} version=2005-1 xmlns=${NISO}/resource/`],
    scope: ['nodeSet+', `${id} nsuri!`],
    nodeSet: ['resource+', 'id!=ID select!'],
    resource: [LABEL, `${id} xml:lang!=TOKEN`],
  };
}

export function distInfoGrammar(is2002: boolean): Notation {
  const shared: Notation = {
    book: [`${is2002 ? '' : 'docTitle docAuthor*'} distMap? changeMsg*`, 'uid! pkgRef! media'],
    distMap: ['smilRef+'],
    smilRef: ['#empty', 'file! mediaRef!'],
    changeMsg: ['text audio?|audio', `mediaRef! ${is2002 ? 'lang' : 'xml:lang'}=TOKEN`],
    text: ['#text'],
    audio: ['#empty', 'src! clipBegin clipEnd'],
  };
  if (is2002) return { ...shared, distInfo: ['book+', 'version=1.1.0'] };
  return {
    ...shared,
    distInfo: ['book+ fileSet?', `version=2005-1 xmlns=${NISO}/distInfo/`],
    'docTitle docAuthor': ['text audio? img?', 'xml:lang=TOKEN'],
    img: ['#empty', 'src!'],
    fileSet: ['file+'],
    file: ['#empty', 'fileRef! mediaRef'],
  };
}

function clipTimes(is2002: boolean): string {
  return is2002 ? 'clipBegin clipEnd' : 'clipBegin! clipEnd!';
}
