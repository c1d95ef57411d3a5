import { EspeakVoice } from '../../player-core/speech/espeak-voice.ts';
import { concat, wav } from './audio-files.ts';

/** A story read by a narrator whose every word has a known time: the built-in voice in another accent, a tenth slower and lower. */

export const STORY = [
  'The harbour lay quiet under a heavy winter sky.',
  'Fishermen mended their nets beside the old stone wall.',
  'A yellow dog wandered slowly between the empty barrels.',
  'Nobody expected the ferry to arrive before midnight.',
  'Children gathered shells along the northern beach.',
  'Their mothers called them home when the church bell rang.',
  'Smoke rose from every chimney in the little village.',
  'The lighthouse keeper climbed his hundred narrow steps.',
  'Far away a great ship sounded its mournful horn.',
  'By morning the storm had blown itself completely out.',
  'Seagulls quarrelled over scraps of yesterday’s bread.',
  'Everyone agreed that spring would come early this year.',
];

const RATE = 20_000;
const PAUSE = 0.25;
const voice = new EspeakVoice();

/** Each part has a pause at both ends. */
export async function narrate(texts: string[]) {
  const parts = [];
  const sound: Float32Array[] = [];
  let begin = 0;
  for (const text of texts) {
    const { pcm, words } = await voice.render(text, 'en-US');
    const samples = concat([new Float32Array(PAUSE * RATE), pcm.samples, new Float32Array(PAUSE * RATE)]);
    const [start, end] = [begin, begin + samples.length / RATE];
    const timeOf = (word: string) =>
      start + PAUSE + (words.find(({ index }) => index === text.indexOf(word)).time * pcm.sampleRate) / RATE;
    parts.push({ text, begin, end, timeOf });
    sound.push(samples);
    begin = end;
  }
  return { parts, samples: concat(sound), rate: RATE, wav: wav([concat(sound)], RATE) };
}

export const storyHtml = (body: string) =>
  `<html xmlns="http://www.w3.org/1999/xhtml" lang="en"><head><title>Story</title></head><body>${body}</body></html>`;

/** A DAISY 2.02 book with a paragraph to each phrase. */
export function storyBook(audio: Uint8Array, phrases: { text: string; begin: number; end: number }[]) {
  const par = ({ begin, end }, index: number) =>
    `<par id="p${index}"><text src="text.html#t${index}"/><audio src="story.wav" clip-begin="npt=${begin.toFixed(3)}s" clip-end="npt=${end.toFixed(3)}s"/></par>`;
  return {
    'ncc.html':
      '<html><head><meta name="dc:title" content="Story"/><meta name="dc:identifier" content="story"/><meta name="dc:language" content="en"/></head><body><h1 id="h"><a href="s.smil#p0">Story</a></h1></body></html>',
    's.smil': `<smil><body><seq>${phrases.map(par).join('')}</seq></body></smil>`,
    'text.html': storyHtml(phrases.map(({ text }, index) => `<p id="t${index}">${text}</p>`).join('')),
    'story.wav': audio,
  };
}

/** The story in paragraphs of three sentences. */
export async function storyByParagraph() {
  const { parts, wav: audio } = await narrate(STORY);
  const paragraphs = [0, 3, 6, 9].map((at) => ({
    text: STORY.slice(at, at + 3).join(' '),
    begin: parts[at].begin,
    end: parts[at + 2].end,
  }));
  return { parts, paragraphs, audio, files: storyBook(audio, paragraphs) };
}
