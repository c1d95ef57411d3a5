import { html, type TemplateResult } from 'lit';
import type { JobStatus } from '../../../main/host-types.ts';
import { translateMessage } from '../../base/translation.ts';
import { Dialog } from '../../services/dialogs.ts';
import { isUnderWay, jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { keyName } from '../../ui/key-names.ts';
import { type ListOption, listBox } from '../../ui/list-box.ts';
import { progressOf } from './progress-wording.ts';
import { t } from './strings.ts';

/** The one list of running and finished jobs, the newest first. A job keeps its row when it ends. */
export class JobsDialog extends Dialog {
  readonly name = 'jobs';
  /** The chosen job as it was when the reader came to it. Its row speaks of that, or a screen reader would say every step. */
  private chosen: JobStatus | undefined = jobs.all.peek().findLast(isUnderWay) ?? jobs.all.peek().at(-1);

  protected get heading(): string {
    return t('Jobs');
  }

  private get current(): JobStatus | undefined {
    return this.chosen && jobs.byId(this.chosen.id);
  }

  protected renderBody(): TemplateResult {
    const listed = jobs.all.value.toReversed();
    if (!this.current) this.chosen = listed[0];
    const onMove = (index: number): void => {
      this.chosen = listed[index];
      this.requestUpdate();
    };
    const list = listBox({
      label: t('Jobs'),
      options: listed.map((job) => this.describe(job)),
      whenEmpty: t('No job has been started.'),
      active: Math.max(
        0,
        listed.findIndex(({ id }) => id === this.chosen?.id),
      ),
      onMove,
      onClick: onMove,
      onChoose: () => this.showResult(),
      onHear: () => this.sayProgress(),
    });
    const onKey = (event: KeyboardEvent): unknown => keyName(event) === 'Delete' && this.cancelJob();
    return html`
      <div class="fill" @keydown=${onKey}>${list}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Space says how far a job is. Delete cancels it. Enter shows its result.')}</p>
        <button type="button" aria-disabled=${!(this.current && isUnderWay(this.current))} @click=${() => this.cancelJob()}>${t('Cancel this job')}</button>
        <button type="button" class="primary" @click=${() => this.showResult()}>${t('Show the result')}</button>
      </div>
    `;
  }

  private describe(job: JobStatus): ListOption {
    const label = jobs.nameOf(job);
    const warnings = job.warnings.map(translateMessage);
    if (!isUnderWay(job))
      return { label, detail: progressOf(job), lines: [...jobs.detailsOf(job), ...warnings] };
    const { chosen } = this;
    const spoken = chosen?.id === job.id && chosen.state === job.state ? chosen : job;
    const bar =
      job.share === undefined ? html`<progress></progress>` : html`<progress .value=${job.share}></progress>`;
    return {
      label,
      lines: job.hindrance ? [translateMessage(job.hindrance)] : [],
      detail: progressOf(spoken),
      gauge: html`<span class="job-gauge">${bar}${progressOf(job)}</span>`,
    };
  }

  private sayProgress(): void {
    const job = this.current;
    if (!job) messages.say(t('No job has been started.'));
    else if (!isUnderWay(job)) messages.say(jobs.outcomeOf(job));
    else messages.say(t('{name}: {progress}', { name: jobs.nameOf(job), progress: progressOf(job) }));
  }

  private cancelJob(): void {
    const job = this.current;
    if (job && isUnderWay(job)) this.attempt(() => jobs.cancel(job.id));
    else messages.say(job ? t('This job is over.') : t('No job has been started.'));
  }

  private showResult(): void {
    const job = this.current;
    const open = job && jobs.openerOf(job);
    if (open) this.attempt(async () => Promise.resolve(open()).then(() => this.close()));
    else if (job && !isUnderWay(job)) messages.say(t('This job has no result to show.'));
    else this.sayProgress();
  }
}

customElements.define('bellis-jobs-dialog', JobsDialog);
