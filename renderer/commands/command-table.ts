import type { Direction, Unit } from '../../player-core/playback/player-command.ts';
import {
  cancelCheck,
  checkAgain,
  flagPlace,
  inspect,
  saveReport,
  toggleCheck,
} from '../check/check-actions.ts';
import {
  addNote,
  changeSpeed,
  changeTextSize,
  changeVolume,
  chooseUnit,
  copyPhrase,
  enlargePicture,
  playOrPause,
  readFromCursor,
  returnToPhrase,
  toggleKeyDescriber,
  toggleSelfVoicing,
} from './actions.ts';
import { type Command, sends, shows, showsForBook, toggles, togglesView, withBook } from './command.ts';
import { focusPane, toggleContents } from './panes.ts';

type Action = Pick<Command, 'repeats' | 'run'>;

function moves(unit: Unit | 'chosen', direction: Direction): Action {
  return {
    repeats: true,
    run: withBook((book) => book.move(unit === 'chosen' ? book.unit : unit, direction)),
  };
}

function steps(axis: 'down' | 'across', direction: Direction): Action {
  return { repeats: true, run: sends({ kind: 'step', axis, direction }) };
}

function changesSpeed(direction: Direction): Action {
  return {
    repeats: true,
    run: withBook((book, app) => changeSpeed(book, app, { kind: 'change-speed', direction })),
  };
}

// biome-ignore format: one command to a line
/** The one table behind the keys, the menus, the buttons and the help. */
export const MENUS = {
  Book: [
    { id: 'open', label: 'Open a book…', chord: 'Ctrl+O', run: shows({ name: 'open' }) },
    { id: 'shelf', label: 'Bookshelf', chord: 'Ctrl+Shift+O', run: (app) => void app.showShelf() },
    { id: 'resume', label: 'Resume the last book', chord: 'F5', run: (app) => void app.resumeLast() },
    { id: 'add-folder', label: 'Add a folder of books…', run: shows({ name: 'add-folder' }) },
    { id: 'settings', label: 'Settings…', chord: 'Ctrl+,', startsGroup: true, run: shows({ name: 'settings' }) },
  ],
  Listen: [
    { id: 'play', label: 'Play or pause', chord: 'Ctrl+2', plainKey: 'Space', run: (app) => void playOrPause(app) },
    { id: 'faster', label: 'Faster', chord: 'F9', plainKey: 'F', startsGroup: true, ...changesSpeed(1) },
    { id: 'slower', label: 'Slower', chord: 'Shift+F9', plainKey: 'S', ...changesSpeed(-1) },
    { id: 'normal-speed', label: 'Normal speed', chord: 'Ctrl+F9', plainKey: 'N', run: withBook((book, app) => changeSpeed(book, app, { kind: 'configure', settings: { speed: 1 } })) },
    { id: 'louder', label: 'Louder', chord: 'F8', plainKey: 'Ctrl+Up', repeats: true, run: (app) => changeVolume(app, 1) },
    { id: 'quieter', label: 'Quieter', chord: 'Shift+F8', plainKey: 'Ctrl+Down', repeats: true, run: (app) => changeVolume(app, -1) },
    { id: 'pitch-follows', startsGroup: true, ...toggles('pitchFollows', 'Let the pitch follow the speed') },
    { id: 'shorten-silences', ...toggles('shortenSilences', 'Shorten silences') },
    { id: 'pause-after-phrase', ...toggles('pauseAfterPhrase', 'Pause after each phrase') },
    { id: 'structure-cues', ...toggles('structureCues', 'Sound a cue at tables, lists and notes') },
    { id: 'synthetic-voice', chord: 'Shift+F7', startsGroup: true, ...toggles('syntheticVoice', 'Synthetic voice') },
    { id: 'self-voicing', label: 'Speak menus and messages', chord: 'F7', isChecked: (app) => app.preferences.selfVoicing, run: toggleSelfVoicing },
    { id: 'sleep', label: 'Sleep timer…', chord: 'Ctrl+Shift+S', run: shows({ name: 'sleep' }) },
    { id: 'skippables', label: 'What to read or skip…', chord: 'Ctrl+K', startsGroup: true, run: showsForBook({ name: 'skippables' }) },
  ],
  Move: [
    { id: 'previous-phrase', label: 'Previous phrase', chord: 'Ctrl+1', plainKey: 'Left', ...moves({ kind: 'phrase' }, -1) },
    { id: 'next-phrase', label: 'Next phrase', chord: 'Ctrl+3', plainKey: 'Right', ...moves({ kind: 'phrase' }, 1) },
    { id: 'previous-page', label: 'Previous page', chord: 'Ctrl+7', plainKey: 'Ctrl+Left', ...moves({ kind: 'page' }, -1) },
    { id: 'next-page', label: 'Next page', chord: 'Ctrl+9', plainKey: 'Ctrl+Right', ...moves({ kind: 'page' }, 1) },
    { id: 'previous-unit', label: 'Previous by the chosen unit', chord: 'Ctrl+4', plainKey: 'Up', startsGroup: true, ...moves('chosen', -1) },
    { id: 'next-unit', label: 'Next by the chosen unit', chord: 'Ctrl+6', plainKey: 'Down', ...moves('chosen', 1) },
    { id: 'choose-next-unit', label: 'Choose the next unit', chord: 'Ctrl+5', run: withBook((book, app) => chooseUnit(book, app, 1)) },
    { id: 'choose-previous-unit', label: 'Choose the previous unit', chord: 'Ctrl+Shift+5', run: withBook((book, app) => chooseUnit(book, app, -1)) },
    { id: 'previous-word', label: 'Previous word', chord: 'Shift+F2', startsGroup: true, ...moves({ kind: 'word' }, -1) },
    { id: 'next-word', label: 'Next word', chord: 'F2', ...moves({ kind: 'word' }, 1) },
    { id: 'previous-character', label: 'Previous character', chord: 'Ctrl+Shift+F2', ...moves({ kind: 'character' }, -1) },
    { id: 'next-character', label: 'Next character', chord: 'Ctrl+F2', ...moves({ kind: 'character' }, 1) },
    { id: 'spell', label: 'Spell the word', chord: 'Ctrl+U', run: sends({ kind: 'spell' }) },
    { id: 'previous-row', label: 'Previous row or list item', chord: 'Ctrl+Shift+R', plainKey: 'Shift+Up', startsGroup: true, ...steps('down', -1) },
    { id: 'next-row', label: 'Next row or list item', chord: 'Ctrl+R', plainKey: 'Shift+Down', ...steps('down', 1) },
    { id: 'previous-column', label: 'Previous column, or outer list', chord: 'Ctrl+Shift+Y', plainKey: 'Shift+Left', ...steps('across', -1) },
    { id: 'next-column', label: 'Next column, or inner list', chord: 'Ctrl+Y', plainKey: 'Shift+Right', ...steps('across', 1) },
    { id: 'escape', label: 'Leave the table, list, note or sidebar', chord: 'Ctrl+8', plainKey: 'Esc', run: sends({ kind: 'escape' }) },
  ],
  Go: [
    { id: 'where-am-i', label: 'Where am I?', chord: 'Ctrl+I', run: sends({ kind: 'where-am-i' }) },
    { id: 'to-phrase', label: 'Return to the current phrase', chord: 'Ctrl+J', run: withBook(returnToPhrase) },
    { id: 'read-from-cursor', label: 'Read from the cursor or selection', chord: 'Ctrl+Enter', run: withBook(readFromCursor) },
    { id: 'find', label: 'Find…', chord: 'Ctrl+F', startsGroup: true, run: showsForBook({ name: 'find' }) },
    { id: 'next-result', label: 'Next result', chord: 'F3', run: withBook(({ search }) => search.go(search.active + 1, false)) },
    { id: 'previous-result', label: 'Previous result', chord: 'Shift+F3', run: withBook(({ search }) => search.go(search.active - 1, false)) },
    { id: 'go-to-page', label: 'Go to a page…', chord: 'Ctrl+G', startsGroup: true, run: showsForBook({ name: 'go-to-page' }) },
    { id: 'go-to-time', label: 'Go to a time or percentage…', chord: 'Ctrl+Shift+G', run: showsForBook({ name: 'go-to-time' }) },
    { id: 'lists', label: 'Lists of headings, pages and more…', chord: 'Ctrl+Shift+L', run: showsForBook({ name: 'lists' }) },
    { id: 'start', label: 'Start of the book', chord: 'Shift+F4', plainKey: 'Ctrl+Home', run: sends({ kind: 'go', to: { kind: 'start' } }) },
    { id: 'end', label: 'End of the book', chord: 'F4', plainKey: 'Ctrl+End', run: sends({ kind: 'go', to: { kind: 'end' } }) },
    { id: 'follow-link', label: 'Follow the link, or read the note', chord: 'Ctrl+L', plainKey: 'L', startsGroup: true, run: sends({ kind: 'follow-link' }) },
    { id: 'back', label: 'Back', chord: 'Ctrl+Shift+7', plainKey: 'Alt+Left', run: sends({ kind: 'retrace', direction: -1 }) },
    { id: 'forward', label: 'Forward', chord: 'Ctrl+Shift+9', plainKey: 'Alt+Right', run: sends({ kind: 'retrace', direction: 1 }) },
  ],
  Marks: [
    { id: 'add-bookmark', label: 'Add a bookmark', chord: 'Ctrl+D', run: withBook((book) => book.marks.addBookmark()) },
    { id: 'add-note', label: 'Add a bookmark with a note…', chord: 'Ctrl+Shift+D', run: withBook(addNote) },
    { id: 'highlight', label: 'Start or end a highlight, or highlight the selection', chord: 'Ctrl+Shift+H', run: withBook((book) => book.marks.highlight()) },
    { id: 'copy', label: 'Copy the current phrase', chord: 'Ctrl+Shift+C', run: withBook(copyPhrase) },
    { id: 'undo', label: 'Undo the last change to marks', chord: 'Ctrl+Z', run: withBook((book) => book.marks.undo()) },
    { id: 'marks', label: 'Bookmarks and highlights…', chord: 'Ctrl+B', startsGroup: true, run: showsForBook({ name: 'marks' }) },
    { id: 'import-marks', label: 'Import marks…', chord: 'Ctrl+Shift+M', run: showsForBook({ name: 'import-marks' }) },
    { id: 'export-marks', label: 'Export marks…', chord: 'Ctrl+S', run: showsForBook({ name: 'export-marks' }) },
  ],
  View: [
    { id: 'contents', label: 'Show or hide the contents', chord: 'Ctrl+E', run: toggleContents },
    { id: 'enlarge', label: 'Enlarge the picture…', chord: 'Ctrl+P', run: withBook(enlargePicture) },
    { id: 'display', label: 'Text and colours…', chord: 'Ctrl+Shift+B', startsGroup: true, run: shows({ name: 'display' }) },
    { id: 'larger', label: 'Larger text', chord: 'Ctrl+=', repeats: true, run: (app) => changeTextSize(app, 1) },
    { id: 'smaller', label: 'Smaller text', chord: 'Ctrl+-', repeats: true, run: (app) => changeTextSize(app, -1) },
    { id: 'normal-size', label: 'Normal text size', chord: 'Ctrl+0', run: (app) => changeTextSize(app, 0) },
    { id: 'phrase-view', chord: 'Ctrl+Shift+F', ...togglesView('phrase', 'Show only the current phrase') },
    { id: 'compact-view', chord: 'Ctrl+Shift+E', ...togglesView('compact', 'Compact view') },
    { id: 'next-pane', label: 'Next pane', chord: 'F6', startsGroup: true, run: () => focusPane(1) },
    { id: 'previous-pane', label: 'Previous pane', chord: 'Shift+F6', run: () => focusPane(-1) },
  ],
  Check: [
    { id: 'check', label: 'Show or hide the check', chord: 'Ctrl+Shift+X', run: withBook(toggleCheck) },
    { id: 'check-again', label: 'Check again', run: withBook((book, app) => checkAgain(book, app, true)) },
    { id: 'check-quickly', label: 'Check without listening', run: withBook((book, app) => checkAgain(book, app, false)) },
    { id: 'cancel-check', label: 'Cancel the check', run: withBook(cancelCheck) },
    { id: 'spot-check-headings', label: 'Spot-check the headings', chord: 'F12', startsGroup: true, run: sends({ kind: 'spot-check', unit: 'heading' }) },
    { id: 'spot-check-pages', label: 'Spot-check the pages', chord: 'Shift+F12', run: sends({ kind: 'spot-check', unit: 'page' }) },
    { id: 'flag', label: 'Flag this place…', chord: 'Ctrl+Shift+Z', run: withBook(flagPlace) },
    { id: 'inspect', label: 'Inspector…', chord: 'Ctrl+F12', run: withBook(inspect) },
    { id: 'save-report', label: 'Save the report…', startsGroup: true, run: withBook(saveReport) },
  ],
  Help: [
    { id: 'guide', label: 'Guide, or back to your book', chord: 'F1', run: (app) => void app.guide.toggle() },
    { id: 'keys', label: 'Commands and keys…', chord: 'Shift+F1', plainKey: 'Ctrl+Shift+P', run: shows({ name: 'keys' }) },
    { id: 'describe-keys', label: 'Describe keys', chord: 'Ctrl+F1', isChecked: (app) => app.describesKeys, run: toggleKeyDescriber },
    { id: 'welcome', label: 'Open the welcome book', run: (app) => void (app.about && app.openOrWarn(app.about.welcomeBook)) },
  ],
} as const satisfies Record<string, readonly Command[]>;

export type CommandId = (typeof MENUS)[keyof typeof MENUS][number]['id'];

export const COMMANDS: readonly Command[] = Object.values<readonly Command[]>(MENUS).flat();

export function commandById(id: CommandId): Command {
  return COMMANDS.find((command) => command.id === id) as Command;
}
