import { appendFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/folders.ts';
import { readerOf } from '../support/reader.ts';
import { ffmpeg } from '../support/system-tools.ts';

function record(file: string, seed: number, ...options: string[]) {
  ffmpeg('-y', '-f', 'lavfi', '-i', `anoisesrc=d=20:r=24000:seed=${seed}`, ...options, file);
}

async function markedRecording(ending: string, options: string[] = []) {
  const [reader, file] = [readerOf(), join(scratchFolder(), `a.${ending}`)];
  record(file, 1, ...options);
  await reader.mark(file, `a.${ending}#start`, 3, 'Mine');
  const standings = async () => (await reader.open(file)).marks.map(({ standing }) => standing);
  return { file, standings };
}

test.each([
  ['mp3', []],
  ['mp3', ['-write_xing', '0', '-id3v2_version', '0']],
  ['ogg', ['-page_duration', '300000']],
  ['opus', []],
  ['wav', []],
  ['aiff', []],
  ['flac', []],
  ['m4a', []],
])(
  'a .%s file made with %j keeps its marks when ffmpeg gives it tags, and other sound does not get them',
  async (ending, options) => {
    const { file, standings } = await markedRecording(ending, options);
    const tagged = join(scratchFolder(), `b.${ending}`);
    ffmpeg('-i', file, '-c', 'copy', '-metadata', 'title=Hello', '-metadata', 'artist=Someone', tagged);
    renameSync(tagged, file);
    expect(await standings()).toEqual(['found']);
    record(file, 2, ...options);
    expect(await standings()).toEqual([]);
  },
);

test('an MP3 file keeps its marks when it gains an APE tag', async () => {
  const { file, standings } = await markedRecording('mp3');
  const item = Buffer.from('\x04\0\0\0\0\0\0\0REPLAYGAIN_TRACK_GAIN\x001 dB', 'latin1');
  const edge = (flags: number) =>
    Buffer.concat([
      Buffer.from('APETAGEX'),
      Buffer.from(Uint32Array.of(2000, item.length + 32, 1, flags, 0, 0).buffer),
    ]);
  appendFileSync(file, Buffer.concat([edge(0xa0000000), item, edge(0x80000000)]));
  expect(await standings()).toEqual(['found']);
});
