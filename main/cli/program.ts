import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { FASTEST, SLOWEST } from '../../player-core/audio/tempo.ts';
import { messageOf } from '../../player-core/book/coded-message.ts';
import { findAacDecoder } from '../audio/aac-decoders.ts';
import { clearLeftovers } from '../files/leftovers.ts';
import { codeOf } from '../files/system-error.ts';
import type { UnseenWindow } from './doctor-command.ts';
import { COULD_NOT, tell } from './terminal.ts';

const BOOK =
  'a folder, a zip archive, an EPUB, an audio file, a document, or a main file such as an .opf or ncc.html';

function parsePort(value: string): number {
  if (!/^\d+$/.test(value) || Number(value) > 65535)
    throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(value);
}

function parseSpeed(value: string): number {
  const speed = Number(value);
  if (!(speed >= Number(SLOWEST.toFixed(2)) && speed <= FASTEST)) {
    throw new InvalidArgumentError(`Give a number from ${SLOWEST.toFixed(2)} to ${FASTEST}.`);
  }
  return speed;
}

function collectIds(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').flatMap((id) => id.trim() || [])];
}

function withSkipOptions(command: Command): Command {
  return command
    .option('--on <ids>', 'skippable structures to read: ids with commas between, or "all"', collectIds)
    .option('--off <ids>', 'skippable structures to leave out', collectIds);
}

/** The window of the shell that the command line is running in, if it is in one. */
let ownWindow: UnseenWindow | undefined;

// Each command is loaded when it is run, so that the others cost it no time.
const program = new Command('bellis')
  .description(
    'Plays DAISY digital talking books, EPUB and audio books. With no command, it opens the player window.',
  )
  .version(version)
  .exitOverride()
  .showHelpAfterError('Run "bellis --help" to see the commands and options.')
  .argument('[book]', BOOK)
  .action(async (book) => (await import('./window-commands.ts')).windowCommand(book));

program
  .command('serve')
  .description('serve the player to a browser on this machine, and print its address')
  .argument('[book]', BOOK)
  .option('--port <number>', 'the port to listen on; 0 picks a free one', parsePort, 0)
  .action(async (book, options) => (await import('./window-commands.ts')).serveCommand(book, options));

program
  .command('info')
  .description('show the title, length, headings, pages and skippable structures of a book')
  .argument('<book>', BOOK)
  .option('--json', 'print JSON')
  .action(async (book, options) => (await import('./info-command.ts')).infoCommand(book, options));

withSkipOptions(program.command('timeline'))
  .description('list the phrases of a book in play order, with their text and clips')
  .argument('<book>', BOOK)
  .option('--words', 'also find when the narrator says each word')
  .option('--json', 'print JSON')
  .action(async (book, options) => (await import('./timeline-command.ts')).timelineCommand(book, options));

withSkipOptions(program.command('export'))
  .description('write what the player would sound to a WAV file')
  .argument('<book>', BOOK)
  .requiredOption('-o, --output <file>', 'the WAV file to write')
  .option('--from <ref>', 'start here, such as ch1.smil#par7')
  .option('--to <ref>', 'stop at the end of this')
  .option('--speed <factor>', 'from 0.33 to 4, at constant pitch', parseSpeed, 1)
  .option('--synthetic', 'let a synthetic voice read all the text, in place of the narrator')
  .option(
    '--voice <id>',
    'a natural voice that is installed, or "espeak"; otherwise your choice for each language',
  )
  .action(async (book, options) => (await import('./export-command.ts')).exportCommand(book, options));

program
  .command('marks')
  .description('list, import or export the bookmarks and highlights of a book')
  .argument('<book>', BOOK)
  .option('--import <file>', 'merge in a .bmk file')
  .option(
    '--export <file>',
    'write a .bmk file, or Markdown if the name ends in .md; a folder gets <uid>.bmk',
  )
  .option('--take-last-mark', 'let the imported last mark replace your own')
  .option('--take-similar', 'copy the marks of the book that may be the same as this one')
  .addOption(
    new Option('--g726-rate <kbits>', 'how imported .726 notes are coded')
      .choices(['16', '24', '32', '40', '40-ffmpeg'])
      .default('32'),
  )
  .addOption(
    new Option('--g726-packing <order>', 'which bits of a byte hold its first code')
      .choices(['low-first', 'high-first'])
      .default('low-first'),
  )
  .option('--json', 'print JSON')
  .action(async (book, options) => (await import('./marks-command.ts')).marksCommand(book, options));

program
  .command('check')
  .description('find the faults of books, by the rules of their standard and by listening')
  .argument('<books...>', 'books, or folders of books')
  .option('--quick', 'do not decode the audio')
  .option('--narration', 'also compare what the narrator says with the text')
  .option('--all', 'list every finding, and do not fold floods')
  .option('--html <file>', 'also write a report to read in a browser')
  .option('--csv <file>', 'also write a row for each book, for a spreadsheet')
  .option('--json', 'print JSON')
  .action(async (books, options) => (await import('./check-command.ts')).checkCommand(books, options));

program
  .command('align')
  .description('make a talking book, synchronised by sentence, from a text and a recording of it')
  .argument('<text>', 'any book with text')
  .argument('<audio...>', 'audio files in their order, or a folder of them')
  .requiredOption('-o, --output <path>', 'a new folder for DAISY 3, or a name that ends in .epub')
  .option('--json', 'print JSON')
  .action(async (text, audio, options) =>
    (await import('./align-command.ts')).alignCommand(text, audio, options),
  );

const library = program
  .command('library')
  .description('borrow books from a DAISY Online service or an OPDS catalogue');
const libraryCommands = (): Promise<typeof import('./library-command.ts')> => import('./library-command.ts');

library
  .command('add <name> <url>')
  .description('add a library; the password is asked for, or read from standard input')
  .option('--user <user>', 'your user name there')
  .action(async (name, url, options) => (await libraryCommands()).add(name, url, options));
library
  .command('list [name]')
  .description('list the libraries, or the books of one')
  .option('--json', 'print JSON')
  .action(async (name, options) => (await libraryCommands()).list(name, options));
library
  .command('search <name> <words...>')
  .description('search a library')
  .option('--json', 'print JSON')
  .action(async (name, words, options) => (await libraryCommands()).search(name, words, options));
library
  .command('borrow <name> <id>')
  .description('borrow and download a book, and print its path')
  .option('--json', 'print JSON')
  .action(async (name, id, options) => (await libraryCommands()).borrow(name, id, options));
library
  .command('return <name> <id>')
  .description('remove a book from this computer and return it; its marks are kept')
  .action(async (name, id) => (await libraryCommands()).giveBack(name, id));
library
  .command('sync <name>')
  .description('finish downloads, return expired loans, exchange marks, and print announcements')
  .action(async (name) => (await libraryCommands()).sync(name));
library
  .command('terms <name>')
  .description('print the terms of use of a library')
  .option('--accept', 'tell the library that you accept them')
  .option('--json', 'print JSON')
  .action(async (name, options) => (await libraryCommands()).terms(name, options));
library
  .command('remove <name>')
  .description('forget a library and its password')
  .action(async (name) => (await libraryCommands()).remove(name));

const voices = program
  .command('voices')
  .description('get and choose natural voices, which read books that have no narrator');
const voiceCommands = (): Promise<typeof import('./voices-command.ts')> => import('./voices-command.ts');

voices
  .command('list')
  .description('list the voices by language, with size and licence')
  .option('--json', 'print JSON')
  .action(async (options) => (await voiceCommands()).list(options));
voices
  .command('add')
  .description('download a voice, or add one from its two files')
  .argument('<voice>', 'a name such as en_US-john-medium, or the path of an .onnx file')
  .option('--json', 'print JSON')
  .action(async (voice, options) => (await voiceCommands()).add(voice, options));
voices
  .command('choose <id>')
  .description('let an installed voice read its language, in the window and in exports')
  .action(async (id) => (await voiceCommands()).choose(id));
voices
  .command('remove <id>')
  .description('remove a voice from this computer')
  .action(async (id) => (await voiceCommands()).remove(id));

const languages = program.command('languages').description('get the languages that scans are recognised in');
const languageCommands = (): Promise<typeof import('./languages-command.ts')> =>
  import('./languages-command.ts');

languages
  .command('list')
  .description('list the languages, with size and licence')
  .option('--json', 'print JSON')
  .action(async (options) => (await languageCommands()).list(options));
languages
  .command('add')
  .description('download a language, or add one from its file')
  .argument('<language>', 'a name such as fra, or the path of a .traineddata file')
  .action(async (language) => (await languageCommands()).add(language));
languages
  .command('remove <id>')
  .description('remove a language from this computer')
  .action(async (id) => (await languageCommands()).remove(id));

program
  .command('doctor')
  .description('try the window, the decoders, the voices and the store on this computer, and print a report')
  .option('--json', 'print JSON')
  .action(async (options) => (await import('./doctor-command.ts')).doctorCommand(options, ownWindow));

/** Whether the arguments ask for something other than the window. */
export function isCommand([first = '']: readonly string[]): boolean {
  return [
    'help',
    '-h',
    '--help',
    '-V',
    '--version',
    ...program.commands.map((command) => command.name()),
  ].includes(first);
}

/** Leaves the outcome in `process.exitCode`. `serve` goes on after this resolves. */
export async function runCommandLine(args: readonly string[], window?: UnseenWindow): Promise<void> {
  ownWindow = window;
  useAacDecoder(findAacDecoder);
  await clearLeftovers();
  process.stdout.on('error', (error) => {
    // The reader of a pipe, such as `head`, may have had enough.
    if (codeOf(error) === 'EPIPE') process.exit(0);
    tell(`The result cannot be written: ${messageOf(error)}.`);
    process.exit(COULD_NOT);
  });

  await program.parseAsync(args, { from: 'user' }).catch((error: unknown) => {
    if (!(error instanceof CommanderError)) tell(messageOf(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT;
  });
}
