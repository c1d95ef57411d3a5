// Prints the first phrases of a book, and then plays it to an output that only measures the sound.
import { builtInVoices, createPlayer, openBookAt, readPhrases } from 'bellis';

const RATE = 22050;
const book = await openBookAt(process.argv[2] ?? '.');
console.log(book.metadata.title.text);

let count = 0;
for await (const { phrase, words } of readPhrases(book)) {
  console.log(`${phrase.ref} ${words}`);
  if (++count === 3) break;
}

let frames = 0;
let peak = 0;

/** @type {import('bellis').AudioOutput} */
const output = {
  format: { sampleRate: RATE, channels: 1 },
  open: (onReach) => ({
    write(samples) {
      frames += samples.length;
      for (const sample of samples) peak = Math.max(peak, Math.abs(sample));
    },
    // A loudspeaker would report a mark when it is heard. This one hears a minute at once, and no more.
    mark: (frame) => void (frame < 60 * RATE && setImmediate(onReach, frame)),
    played: async () => frames,
    stop: async () => frames,
  }),
};

const player = await createPlayer(book, {
  output,
  voices: builtInVoices(),
  unattended: true,
  onEvent(event) {
    if (event.kind === 'notice') console.log(event.notice.kind);
  },
});
await player.send({ kind: 'play' });
process.once('beforeExit', () => console.log(`${(frames / RATE).toFixed(1)} s, peak ${peak.toFixed(1)}`));
