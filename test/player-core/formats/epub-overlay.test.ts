import { expect, test } from 'vitest';
import { epub, TONES, toneWav, xhtml } from '../../support/epub.ts';
import { listenTo } from '../../support/listener.ts';

/** A par that plays the tone of its name. */
function par(name: string, attributes = '') {
  const begin = [...TONES.keys()].indexOf(name) / 2;
  return `<par id="${name}" ${attributes}><text src="text.xhtml#${name}"/><audio src="sound.wav" clipBegin="${begin}" clipEnd="${begin + 0.5}"/></par>`;
}

const seq = (type: string, ...inside: string[]) => `<seq epub:type="${type}">${inside.join('')}</seq>`;

/** The text is plain paragraphs, so all that is known of its structure comes from the overlay. */
function listenToOverlay(...body: string[]) {
  const files = epub(
    {
      'text.xhtml': xhtml([...TONES.keys()].map((name) => `<p id="${name}">${name}</p>`).join('')),
      'text.smil': `<smil xmlns="http://www.w3.org/ns/SMIL" xmlns:epub="http://www.idpf.org/2007/ops" version="3.0"><body>${body.join('')}</body></smil>`,
      'sound.wav': toneWav('abcdef'),
    },
    { 'text.xhtml': 'text.smil' },
  );
  const { 'OPS/book.opf': packageFile, ...rest } = files;
  return listenTo({
    files: { 'OPS/book.opf': packageFile, ...rest },
    tones: TONES,
    refs: new Map(),
  } as never);
}

test.each(['pagebreak', 'footnote', 'endnote', 'noteref', 'sidebar', 'annotation'])(
  'a par or a seq of the type %s can be turned off, also where it has a second type',
  async (type) => {
    const listener = await listenToOverlay(
      par('a'),
      par('b', `epub:type="${type}"`),
      par('c'),
      seq(`bodymatter ${type}`, par('d'), par('e')),
      par('f'),
    );
    await listener.turn(type, false);
    expect(await listener.hearTheRest()).toEqual(['a', 'c', 'f']);
  },
);

test.each(['table', 'list', 'figure', 'aside', 'glossary', 'sidebar'])(
  'a seq of the type %s can be escaped',
  async (type) => {
    const listener = await listenToOverlay(par('a'), seq(type, par('b'), par('c')), par('d'));
    await listener.hearUpTo('b');
    await listener.escape();
    expect(await listener.hearTheRest()).toEqual(['d']);
  },
);
