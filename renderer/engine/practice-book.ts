import { silentMpeg } from '../../player-core/audio/mpeg/silence.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';

const PHRASES = 600;
/** Enough for the text to be read as a long one is. */
const TEXT_REPEATS = 12;

/** A made-up DAISY 3 book in memory, with a little of what long books have a great deal of. Its main file is `book.opf`. */
export function practiceBook(): BookFiles {
  const read = async (path: string): Promise<Uint8Array> => new TextEncoder().encode(documentAt(path));
  return { read, open: async () => silentMpeg(40), list: async () => [] };
}

function documentAt(path: string): string {
  const each = (markup: (index: number) => string): string =>
    Array.from({ length: PHRASES }, (_, index) => markup(index)).join('\n');
  const audio = (index: number): string =>
    `<audio src="a.mp3" clipBegin="0:00:0${index % 9}.250" clipEnd="0:00:09.500"/>`;
  const target = (index: number): string =>
    `<navLabel><text>${index}</text>${audio(index)}</navLabel><content src="s.smil#p${index}"/>`;
  switch (path) {
    case 'book.ncx': {
      const points = each(
        (index) => `<navPoint id="n${index}" playOrder="${index}">${target(index)}</navPoint>`,
      );
      const pages = each(
        (index) => `<pageTarget id="g${index}" type="normal" value="${index}">${target(index)}</pageTarget>`,
      );
      return `<ncx><navMap>${points}</navMap><pageList>${pages}</pageList></ncx>`;
    }
    case 's.smil': {
      const pars = each(
        (index) => `<par id="p${index}" class="sent"><text src="text.xml#t${index}"/>${audio(index)}</par>`,
      );
      return `<smil><body><seq id="all">${pars}</seq></body></smil>`;
    }
    case 'text.xml': {
      const sentence = (index: number): string =>
        `<sent id="t${index}" smilref="s.smil#p${index}">${'word '.repeat(6)}</sent> `;
      const paragraphs = each(
        (index) => `${index % 20 === 0 ? '</level1><level1>' : ''}<p>${sentence(index)}</p>`,
      );
      return `<dtbook><book><level1>${paragraphs.repeat(TEXT_REPEATS)}</level1></book></dtbook>`;
    }
    default: {
      const items = ['book.ncx', 's.smil', 'text.xml', 'a.mp3'].map(
        (name) => `<item id="${name}" href="${name}"/>`,
      );
      return `<package><manifest>${items.join('')}</manifest><spine><itemref idref="s.smil"/></spine></package>`;
    }
  }
}
