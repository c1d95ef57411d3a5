import { DUBLIN_CORE } from '../grammar/daisy3-grammars.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml } from '../located-xml.ts';
import { named } from '../located-xml.ts';
import { allMetadata, metadataOf } from '../metadata.ts';
import { LANGUAGE_CODE } from './validity.ts';

type Form = readonly [pattern: RegExp, description: string];

/** Whether it must be there and whether it may repeat, as in a DTD, and the form of its value. */
type Expected = Readonly<Record<string, readonly [occurs: '1' | '?' | '+' | '*', form?: Form]>>;

const DATE: Form = [
  /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?$/,
  'a date such as 2005, 2005-04 or 2005-04-21',
];
const COUNT: Form = [/^\d+$/, 'a whole number'];
const LANGUAGE: Form = [LANGUAGE_CODE, 'a language code such as en or pt-BR'];
const MEDIA = '\\s*(audio|text|image)\\s*';

const DUBLIN: Expected = {
  'dc:Title': ['+'],
  'dc:Identifier': ['+'],
  'dc:Publisher': ['+'],
  'dc:Date': ['+', DATE],
  'dc:Language': ['+', LANGUAGE],
};
const PACKAGE_2002: Expected = {
  ...DUBLIN,
  'dtb:multimediaType': [
    '1',
    [
      /^(audioOnly|audioNCX|audioPartText|audioFullText|textPartAudio|textNCX)$/,
      'one of the six types, such as audioFullText',
    ],
  ],
  'dtb:totalTime': ['1'],
};
const PACKAGE: Expected = {
  ...PACKAGE_2002,
  'dc:Format': ['+', [/^ANSI\/NISO Z39\.86-2005$/, '"ANSI/NISO Z39.86-2005"']],
  'dtb:multimediaContent': [
    '1',
    [new RegExp(`^${MEDIA}(,${MEDIA})*$`), 'a list of audio, text and image, with commas'],
  ],
  'dtb:sourceDate': ['?', DATE],
  'dtb:sourceEdition': ['?'],
  'dtb:sourcePublisher': ['?'],
  'dtb:sourceRights': ['?'],
  'dtb:sourceTitle': ['?'],
  'dtb:narrator': ['*'],
  'dtb:producer': ['*'],
  'dtb:producedDate': ['?', DATE],
  'dtb:revision': ['?', COUNT],
  'dtb:revisionDate': ['?', DATE],
  'dtb:revisionDescription': ['?'],
  'dtb:audioFormat': ['*', [/^(MP4-AAC|MP3|WAV)$/i, 'MP4-AAC, MP3 or WAV']],
};
const NCX: Expected = {
  'dtb:uid': ['+'],
  'dtb:generator': ['*'],
  'dtb:depth': ['+', [/^0*[1-9]\d*$/, 'a number from 1 up']],
  'dtb:totalPageCount': ['+', COUNT],
  'dtb:maxPageNumber': ['+', COUNT],
};
const SMIL: Expected = { 'dtb:uid': ['+'], 'dtb:generator': ['*'], 'dtb:totalElapsedTime': ['+'] };
const FULL_TEXT: Expected = { 'dtb:uid': ['+'], 'dc:Title': ['+'] };
const FORMAT_202: Expected = { 'dc:format': ['+', [/^Daisy 2\.02?$/i, '"Daisy 2.02"']] };
const NCC: Expected = {
  ...DUBLIN,
  ...FORMAT_202,
  'ncc:charset': ['+'],
  'ncc:pageFront': ['+', COUNT],
  'ncc:pageNormal': ['+', COUNT],
  'ncc:pageSpecial': ['+', COUNT],
  'ncc:tocItems': ['+', COUNT],
  'ncc:totalTime': ['+'],
};

export function checkMetadata(
  inspection: Inspection,
  { edition, main, ncx, smils, texts, uid, type, master }: Fileset,
): void {
  const is2005 = edition === '2005';
  expect(inspection, main, { 2005: PACKAGE, 2002: PACKAGE_2002, 2.02: NCC }[edition], is2005);
  if (ncx && is2005) expect(inspection, ncx, NCX, true);
  for (const smil of smils) expect(inspection, smil, edition === '2.02' ? FORMAT_202 : SMIL, is2005);
  for (const text of is2005 ? texts : []) {
    if (type === 'audioFullText') expect(inspection, text, FULL_TEXT, false);
    for (const { name, tag } of allMetadata(text)) {
      const isDefined =
        name.startsWith('dc:') && DUBLIN_CORE.some((known) => known.toLowerCase() === name.toLowerCase());
      if (/^dc:/i.test(name) && !isDefined)
        inspection.report('metadata-name', tag, `${name} is not a Dublin Core name with the prefix dc.`);
    }
  }
  const unsigned =
    is2005 &&
    [ncx, ...smils].find((document) => document && metadataOf(document, 'dtb:generator').length === 0);
  if (unsigned) inspection.report('generator', unsigned.root, 'This file does not say what made it.');

  const identifier = main.ids.get(main.root.attributes['unique-identifier'] ?? '');
  if (identifier && identifier.name !== 'dc:Identifier')
    inspection.report('uid', main.root, 'unique-identifier does not name a dc:Identifier.');
  for (const document of edition === '2.02' ? [...smils, master] : [ncx, ...smils, ...texts]) {
    const [own] = metadataOf(document, edition === '2.02' ? 'dc:identifier' : 'dtb:uid');
    if (uid && own?.value && own.value !== uid)
      inspection.report('uid', own.tag, `The identifier here is "${own.value}", and the book's is "${uid}".`);
  }
}

/** In a closed set, no other name may start with `dtb:`. */
function expect(inspection: Inspection, document: LocatedXml, expected: Expected, isClosed: boolean): void {
  const head = named(document, 'metadata', 'head')[0] ?? document.root;
  for (const [name, [occurs, form]] of Object.entries(expected)) {
    const given = metadataOf(document, name);
    const valued = given.filter(({ value }) => value);
    if ('1+'.includes(occurs) && valued.length === 0)
      inspection.report(
        'metadata-missing',
        given[0]?.tag ?? head,
        `${name} is ${given[0] ? 'empty' : 'missing'}.`,
      );
    if ('1?'.includes(occurs) && given[1])
      inspection.report('metadata-repeated', given[1].tag, `${name} comes more than once.`);
    for (const { value, tag } of valued) {
      if (form && !form[0].test(value))
        inspection.report('metadata-value', tag, `${name} is "${value}", and must be ${form[1]}.`);
    }
  }
  for (const { name, tag } of isClosed ? allMetadata(document) : []) {
    if (name.startsWith('dtb:') && !Object.hasOwn(expected, name))
      inspection.report('metadata-name', tag, `${name} is not defined for this kind of file.`);
  }
}
