import './jobs.css';
import { computed, effect } from '@preact/signals-core';
import { html, nothing } from 'lit';
import { findWebAacDecoder } from '../../audio/web-aac-decoder.ts';
import { delay, until } from '../../base/waiting.ts';
import { WorkerHandle } from '../../base/worker-handle.ts';
import { dialogs } from '../../services/dialogs.ts';
import { isUnderWay, jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import type { AacService } from './aac.worker.ts';
import { JobsDialog } from './jobs-dialog.ts';
import { progressOf } from './progress-wording.ts';
import { t } from './strings.ts';

const RETRY_MS = 1000;

const isProcessorLoaded = computed(() => jobs.all.value.some((job) => job.loadsProcessor && isUnderWay(job)));

/** Gives the narration its deep buffer before a job loads the processor, and for as long as one does. */
function protectNarration(): void {
  // Once it has moved, the sound stays in the deep buffer until it next stops.
  jobs.protectSound = async () => (await books.current?.protectSound())?.();
  effect(() => {
    const protecting = isProcessorLoaded.value ? books.current?.protectSound() : undefined;
    return () => void protecting?.then((release) => release());
  });
}

async function lendAacDecoder(): Promise<void> {
  jobs.canDecodeAac = async () => typeof (await findWebAacDecoder()) !== 'string';
  const api = new URL('api/', document.baseURI).href;
  for (;;) {
    await until(() => jobs.wantsAac.value);
    const worker = new WorkerHandle<AacService>(
      new Worker(new URL('./aac.worker.ts', import.meta.url), { type: 'module' }),
    );
    // A request stays with the host until it is answered, so one that a failed worker has left is taken up by the next.
    await worker.calls.decodeForHost(api).catch(() => delay(RETRY_MS));
    worker.end();
  }
}

function showJobs(): void {
  dialogs.open(new JobsDialog());
}

/** Its name stays the same while the jobs go on, so that a screen reader has nothing to repeat. */
function renderButton(): unknown {
  const running = jobs.all.value.filter(isUnderWay);
  const [only] = running;
  if (!only) return nothing;
  const count = t('{count, plural, one {# job} other {# jobs}} under way', { count: running.length });
  const name = running.length > 1 ? count : jobs.nameOf(only);
  const progress =
    running.length > 1
      ? running.map((job) => progressOf({ ...job, secondsLeft: undefined }))
      : [progressOf(only)];
  return html`
    <button type="button" class="jobs-button" @click=${showJobs}>
      <span dir="auto">${name}</span><span aria-hidden="true"> · ${progress.join(' · ')}</span>
    </button>
  `;
}

addFeature({
  t,
  start() {
    protectNarration();
    lendAacDecoder().catch(messages.warnOf);
    // The first book or the shelf is shown before any news of a job that an earlier page has left.
    void until(() => !books.isStarting.value).then(() => jobs.follow());
  },
  commands: [{ id: 'jobs', label: 'Jobs…', menu: 'Book', group: 1, chord: 'Ctrl+Shift+J', run: showJobs }],
  panes: { messages: renderButton },
});
