import './transport.css';
import { html, nothing } from 'lit';
import type { Direction, PlayerCommand, Unit } from '../../../player-core/playback/index.ts';
import { volume } from '../../audio/speaker.ts';
import { capitalised } from '../../base/translation.ts';
import { commandButton } from '../../services/command-button.ts';
import { commands } from '../../services/commands.ts';
import { messages } from '../../services/messages.ts';
import { onOrOff, preferenceCheckbox } from '../../services/preferences.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { unitName } from '../../session/names.ts';
import { icon } from '../../ui/icons.ts';
import { addFeature, sends, toggles, view } from '../feature.ts';
import { announceEvents } from './announcements.ts';
import { connectMediaSession } from './media-session.ts';
import { speedName, wordWait } from './notice-wording.ts';
import { t } from './strings.ts';
import { TransportBar } from './transport-bar.ts';

const VOLUME_STEP = 0.1;

const pitchFollows = onOrOff('pitchFollows');
const shortenSilences = onOrOff('shortenSilences');
const pauseAfterPhrase = onOrOff('pauseAfterPhrase');
const structureCues = onOrOff('structureCues');
const rewindAfterPause = onOrOff('rewindAfterPause');
const syntheticVoice = onOrOff('syntheticVoice');

type Action = { readonly repeats: true; runInBook(session: BookSession): Promise<void> };

function moves(unit: Unit | 'chosen', direction: Direction): Action {
  return {
    repeats: true,
    runInBook: (session) => session.move(unit === 'chosen' ? session.unit.value : unit, direction),
  };
}

function changesSpeed(command: PlayerCommand): Action {
  return {
    repeats: true,
    async runInBook(session) {
      await session.send(command);
      messages.say(t('Speed {speed}', { speed: speedName(session.speed) }));
    },
  };
}

function changeVolume(direction: Direction): void {
  const wanted = Math.round((volume.value + direction * VOLUME_STEP) * 100) / 100;
  volume.set(Math.max(0, Math.min(1, wanted)));
  messages.say(t('Volume {percent}%', { percent: Math.round(volume.value * 100) }));
}

function chooseUnit({ units, unit, summary }: BookSession, direction: Direction): void {
  unit.value = units.at((units.indexOf(unit.value) + direction) % units.length) ?? unit.value;
  messages.say(capitalised(unitName(unit.value, summary.navigation)));
}

/** The narrator confirms play. A pause is confirmed by the phrase that the cursor lands on, or else in a word. */
async function playOrPause(): Promise<void> {
  const session = books.current;
  if (!session) return commands.run('resume');
  await session.send({ kind: 'play-or-pause' });
  if (session.state !== 'paused') return;
  const hasMoved = await session.textPane?.placeCursor();
  if (!hasMoved && !session.isPlaying) messages.announce(t('Paused'), []);
}

function renderWait({ status, summary }: BookSession): unknown {
  const wait = wordWait(status.value?.state, summary.metadata);
  return wait ? html`<p class="waiting">${icon('pause')}${wait}</p>` : nothing;
}

// biome-ignore format: one command to a line
addFeature({
  t,
  start: connectMediaSession,
  perBook: announceEvents,
  playerSettings: () => ({
    pitchFollows: pitchFollows.value,
    shortenSilences: shortenSilences.value,
    pauseAfterPhrase: pauseAfterPhrase.value,
    structureCues: structureCues.value,
    rewindAfterPause: rewindAfterPause.value,
    syntheticVoice: syntheticVoice.value,
  }),
  commands: [
    { id: 'play', label: 'Play or pause', menu: 'Listen', group: 1, chord: 'Ctrl+2', plainKey: 'Space', run: playOrPause },
    { id: 'faster', label: 'Faster', menu: 'Listen', group: 2, chord: 'F9', plainKey: 'F', ...changesSpeed({ kind: 'change-speed', direction: 1 }) },
    { id: 'slower', label: 'Slower', menu: 'Listen', group: 2, chord: 'Shift+F9', plainKey: 'S', ...changesSpeed({ kind: 'change-speed', direction: -1 }) },
    { id: 'normal-speed', label: 'Normal speed', menu: 'Listen', group: 2, chord: 'Ctrl+F9', plainKey: 'N', ...changesSpeed({ kind: 'configure', settings: { speed: 1 } }), repeats: false },
    { id: 'louder', label: 'Louder', menu: 'Listen', group: 2, chord: 'F8', secondChord: 'Ctrl+F8', plainKey: 'Ctrl+Up', repeats: true, run: () => changeVolume(1) },
    { id: 'quieter', label: 'Quieter', menu: 'Listen', group: 2, chord: 'Shift+F8', secondChord: 'Ctrl+Shift+F8', plainKey: 'Ctrl+Down', repeats: true, run: () => changeVolume(-1) },
    { id: 'pitch-follows', menu: 'Listen', group: 3, ...toggles(pitchFollows, 'Let the pitch follow the speed', t) },
    { id: 'shorten-silences', menu: 'Listen', group: 3, ...toggles(shortenSilences, 'Shorten silences', t) },
    { id: 'pause-after-phrase', menu: 'Listen', group: 3, ...toggles(pauseAfterPhrase, 'Pause after each phrase', t) },
    { id: 'structure-cues', menu: 'Listen', group: 3, ...toggles(structureCues, 'Sound a cue at tables, lists and notes', t) },
    { id: 'synthetic-voice', menu: 'Listen', group: 4, chord: 'Shift+F7', ...toggles(syntheticVoice, 'Synthetic voice', t) },
    { id: 'previous-phrase', label: 'Previous phrase', menu: 'Move', group: 1, chord: 'Ctrl+1', plainKey: 'Left', ...moves({ kind: 'phrase' }, -1) },
    { id: 'next-phrase', label: 'Next phrase', menu: 'Move', group: 1, chord: 'Ctrl+3', plainKey: 'Right', ...moves({ kind: 'phrase' }, 1) },
    { id: 'previous-page', label: 'Previous page', menu: 'Move', group: 1, chord: 'Ctrl+7', plainKey: 'Ctrl+Left', ...moves({ kind: 'page' }, -1) },
    { id: 'next-page', label: 'Next page', menu: 'Move', group: 1, chord: 'Ctrl+9', plainKey: 'Ctrl+Right', ...moves({ kind: 'page' }, 1) },
    { id: 'previous-unit', label: 'Previous by the chosen unit', menu: 'Move', group: 2, chord: 'Ctrl+4', plainKey: 'Up', ...moves('chosen', -1) },
    { id: 'next-unit', label: 'Next by the chosen unit', menu: 'Move', group: 2, chord: 'Ctrl+6', plainKey: 'Down', ...moves('chosen', 1) },
    { id: 'choose-next-unit', label: 'Choose the next unit', menu: 'Move', group: 2, chord: 'Ctrl+5', runInBook: (session) => chooseUnit(session, 1) },
    { id: 'choose-previous-unit', label: 'Choose the previous unit', menu: 'Move', group: 2, chord: 'Ctrl+Shift+5', secondChord: 'Ctrl+Shift+8', runInBook: (session) => chooseUnit(session, -1) },
    { id: 'previous-word', label: 'Previous word', menu: 'Move', group: 3, chord: 'Shift+F2', ...moves({ kind: 'word' }, -1) },
    { id: 'next-word', label: 'Next word', menu: 'Move', group: 3, chord: 'F2', ...moves({ kind: 'word' }, 1) },
    { id: 'previous-character', label: 'Previous character', menu: 'Move', group: 3, chord: 'Ctrl+Shift+F2', ...moves({ kind: 'character' }, -1) },
    { id: 'next-character', label: 'Next character', menu: 'Move', group: 3, chord: 'Ctrl+F2', ...moves({ kind: 'character' }, 1) },
    { id: 'spell', label: 'Spell the word', menu: 'Move', group: 3, chord: 'Ctrl+U', ...sends({ kind: 'spell' }) },
  ],
  bookPanes: {
    header: ({ summary }) =>
      summary.metadata.hasAudio && summary.texts.length > 0
        ? commandButton('synthetic-voice', { icon: 'voice', showsName: true })
        : nothing,
    messages: renderWait,
    controls: (session) => html`
      <section class="transport" data-pane="controls" aria-label=${t('Player controls')}>${view(TransportBar, session)}</section>
    `,
  },
  panes: {
    'listening-settings': () => [
      preferenceCheckbox(pitchFollows, t('Let the pitch follow the speed')),
      preferenceCheckbox(shortenSilences, t('Shorten silences')),
      preferenceCheckbox(pauseAfterPhrase, t('Pause after each phrase')),
      preferenceCheckbox(structureCues, t('Sound a cue at tables, lists and notes')),
      preferenceCheckbox(rewindAfterPause, t('Go back a little after a long pause')),
    ],
    'speech-settings': () => preferenceCheckbox(syntheticVoice, t('Synthetic voice')),
  },
});
