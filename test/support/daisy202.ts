import type { FileSet } from './folders.ts';
import { ToneTrack } from './tone-track.ts';

interface Par {
  name: string;
  /** Its element in the NCC, such as `h1` or `span class="page-normal"`. */
  entry?: string;
  required?: string;
  clips?: string[];
  /** The name of the note that follows it. */
  note?: string;
}

const SECTIONS: Par[][] = [
  [
    { name: 'One', entry: 'h1' },
    { name: 'iv', entry: 'span class="page-front"', required: 'pagenumber-on' },
    { name: 'long', clips: ['long1', 'long2', 'long3'] },
    { name: 'ref', entry: 'span class="noteref"', note: 'note' },
    { name: 'after' },
  ],
  [
    { name: 'Two', entry: 'h2', clips: ['Two', 'body'] },
    { name: 'A1', entry: 'span class="page-special"', required: 'pagenumber-on' },
    { name: 'side', entry: 'span class="sidebar"', required: 'sidebar-on', clips: ['side1', 'side2'] },
    { name: 'prod', required: 'prodnote-on' },
    { name: 'last' },
  ],
];

/** A DAISY 2.02 tone book. The NCC links to a par in the first file, and to a text element in the second. */
export async function daisy202Book({ audioOnly = false, seconds = 0.2 } = {}) {
  const tones = new Map<string, number>();
  const refs = new Map<string, string>();
  const files: FileSet = {};
  let entries = '';
  let text = '';
  for (const [index, pars] of SECTIONS.entries()) {
    const file = `s${index + 1}.smil`;
    const track = new ToneTrack(`a${index + 1}`, { type: 'wav', rate: 11025 });
    const write = ({ name, entry, required, clips = [name], note }: Par): string => {
      const audio = clips.map((clip) => {
        tones.set(clip, 400 + 100 * tones.size);
        const element = track.clip(tones.get(clip) as number, seconds);
        return element
          .replace('<audio', `<audio id="audio-${clip}"`)
          .replace('clipBegin="', 'clip-begin="npt=')
          .replace('clipEnd="', 'clip-end="npt=');
      });
      const link = `<a href="${file}#${index === 0 ? name : `text-${name}`}">${name}</a>`;
      if (entry) entries += `<${entry} id="${name}">${link}</${entry.split(' ')[0]}>\n`;
      text += `<p id="${name}">${link}</p>\n`;
      refs.set(name, `${file}#${name}`);
      const par = `<par endsync="last" id="${name}"${required ? ` system-required="${required}"` : ''}>
        <text id="text-${name}" src="${audioOnly ? 'ncc' : 'text'}.html#${name}"/><seq>${audio.join('')}</seq></par>`;
      return note ? `<seq>${par}${write({ name: note, required: 'footnote-on' })}</seq>` : par;
    };
    files[file] =
      `<?xml version="1.0"?><smil><head/><body><seq dur="0s">${pars.map(write).join('\n')}</seq></body></smil>`;
    files[track.name] = await track.encode();
  }
  const page = (head: string, body: string) =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<html xmlns="http://www.w3.org/1999/xhtml"><head><title>t</title>${head}</head><body>\n${body}</body></html>`;
  const metadata = {
    'dc:title': 'Tones',
    'dc:identifier': 'old-tones',
    'dc:creator': 'Tone generator',
    'dc:format': 'Daisy 2.02',
    'ncc:setInfo': '1 of 1',
  };
  files['ncc.html'] = page(
    Object.entries(metadata)
      .map(([name, content]) => `<meta name="${name}" content="${content}"/>`)
      .join(''),
    entries,
  );
  if (!audioOnly) files['text.html'] = page('', text);
  return { files, tones, refs };
}

/** The book on two volumes. With `notices`, each links the entries of the other to a spoken request for it. */
export async function daisy202Volumes(notices: boolean) {
  const book = await daisy202Book();
  const volumes = [1, 2].map((own): FileSet => {
    const ncc = String(book.files['ncc.html'])
      .replace('1 of 1', `${own} of 2`)
      .replace(
        /href="s(\d)\.smil(#[^"]*)"/g,
        (whole, on) => `${notices && Number(on) !== own ? 'href="insert.smil#ask"' : whole} rel="${on} of 2"`,
      );
    const insert = `<smil><body><seq><par id="ask"><audio src="a${own}.wav" clip-begin="0.06s" clip-end="0.26s"/></par></seq></body></smil>`;
    const isHere = (path: string) => !/^[sa]\d\./.test(path) || path[1] === String(own);
    return {
      ...Object.fromEntries(Object.entries(book.files).filter(([path]) => isHere(path))),
      'ncc.html': ncc,
      'insert.smil': insert,
    };
  });
  return { ...book, volumes };
}
