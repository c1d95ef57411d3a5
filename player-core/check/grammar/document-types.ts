import type { Fileset } from '../inspection.ts';
import type { LocatedXml } from '../located-xml.ts';
import {
  distInfoGrammar,
  ncxGrammar,
  packageGrammar,
  resourceGrammar,
  smilGrammar,
} from './daisy3-grammars.ts';
import { MASTER_GRAMMAR, NCC_GRAMMAR, SMIL_1_GRAMMAR } from './daisy202-grammars.ts';
import { dtbookGrammar } from './dtbook-grammar.ts';
import type { Notation } from './grammar.ts';

export interface DocumentType {
  readonly document: LocatedXml;
  readonly root: string;
  readonly version: string;
  /** What its DOCTYPE must match. */
  readonly doctype?: RegExp;
  notation(): Notation;
}

/** Which grammar each document of a book answers to. The XHTML text of DAISY 2.02 has none here. */
export function documentTypesOf({
  edition,
  main,
  smils,
  texts,
  ncx,
  resources,
  distInfo,
  master,
}: Fileset): DocumentType[] {
  if (edition === '2.02') {
    return [
      { document: main, root: 'html', version: edition, notation: () => NCC_GRAMMAR },
      ...smils.map((document) => ({
        document,
        root: 'smil',
        version: edition,
        notation: () => SMIL_1_GRAMMAR,
      })),
      ...(master
        ? [{ document: master, root: 'smil', version: 'master', notation: () => MASTER_GRAMMAR }]
        : []),
    ];
  }
  const is2002 = edition === '2002';
  const usual = is2002 ? '1.1.0' : '2005-1';
  const niso = (
    document: LocatedXml | undefined,
    root: string,
    dtd: string,
    version: string,
    notation: () => Notation,
  ): DocumentType[] =>
    document
      ? [{ document, root, version, notation, doctype: new RegExp(`-//NISO//DTD ${dtd} v?${version}//EN`) }]
      : [];
  const oeb = is2002 ? '1.0.1' : '1.2';
  return [
    {
      document: main,
      root: 'package',
      version: oeb,
      doctype: new RegExp(`DTD OEB ${oeb} Package//EN`),
      notation: () => packageGrammar(is2002),
    },
    ...niso(ncx, 'ncx', 'ncx', usual, () => ncxGrammar(is2002)),
    ...niso(resources, 'resources', 'resource', usual, () => resourceGrammar(is2002)),
    ...niso(distInfo, 'distInfo', 'distInfo', usual, () => distInfoGrammar(is2002)),
    ...smils.flatMap((smil) => {
      const version = is2002 || /dtbsmil v?2005-1/.test(smil.prolog) ? usual : '2005-2';
      return niso(smil, 'smil', 'dtbsmil', version, () => smilGrammar(version));
    }),
    ...texts.flatMap((text) => {
      const stated = /dtbook v?(2005-[123])/.exec(text.prolog)?.[1] ?? text.root.attributes.version;
      const version = is2002 ? usual : stated === '2005-1' || stated === '2005-2' ? stated : '2005-3';
      return niso(text, 'dtbook', 'dtbook', version, () => dtbookGrammar(version));
    }),
  ];
}
