import { Refused } from '../api/http.js';
import type { FieldError, Job, JsonObject } from '../api/types.js';
import { type Child, fill, h, prose } from '../dom.js';
import type { Form } from '../form/form.js';
import { formatEstimate } from '../format.js';
import type { Panel } from '../panel/panel.js';
import { keyPrompt } from './key-prompt.js';
import { Run } from './run.js';
import { StatusBar } from './status-bar.js';

const TYPING_PAUSE_MS = 500;
const NARROW = '(width < 800px)';

/** What differs between the pages. */
export interface View {
  /** What stands above the form. */
  lead: Child[];
  /** What stands beside the form. It holds the panels. */
  output: Child[];
  panels: Panel[];
  makeForm(inputs: JsonObject): Form;
  /** Fills the panels. Gives what the user must do first, if there is nothing to compute yet. */
  compute(inputs: JsonObject, run: Run): Promise<string | undefined>;
}

/** A form beside its answers, and the rule that ties them: an answer is current only for the inputs on screen. */
export class Workbench {
  readonly element: HTMLElement;
  private readonly formHolder = h('form', { novalidate: true, 'aria-label': 'Inputs' });
  private readonly keyHolder = h('div');
  private readonly status = new StatusBar();
  private form?: Form;
  private run?: Run;
  private pause?: number;

  constructor(
    private readonly view: View,
    private readonly remember: (inputs: JsonObject) => void,
  ) {
    const explain = h('input', { type: 'checkbox', class: 'explain' });
    const narrow = matchMedia(NARROW);
    const drawer = h(
      'details',
      { class: 'drawer', open: !narrow.matches },
      h('summary', {}, 'Change the inputs'),
      this.formHolder,
      h('label', { class: 'check' }, explain, 'Explain every field'),
    );
    narrow.addEventListener('change', () => drawer.toggleAttribute('open', true));
    const inputs = h('div', { class: 'inputs' }, ...view.lead, drawer);
    const output = h('div', { class: 'output' }, this.keyHolder, ...view.output);
    this.element = h('div', { class: 'workbench' }, inputs, this.status.element, output);
    this.formHolder.addEventListener('input', () => this.edited());
    this.formHolder.addEventListener('submit', (event) => {
      event.preventDefault();
      void this.start();
    });
  }

  /** Puts inputs into the form, and gives what the form makes of them. */
  load(inputs: JsonObject): JsonObject {
    this.form = this.view.makeForm(inputs);
    // The unseen button lets Enter submit.
    fill(this.formHolder, this.form.element, h('button', { hidden: true }));
    return this.inputs();
  }

  inputs(): JsonObject {
    return this.form?.read().inputs ?? {};
  }

  /** Updates the address at once, even in the middle of typing. */
  flush(): void {
    if (this.pause !== undefined) void this.start();
  }

  stop(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.run?.cancel();
  }

  /** Computes for the inputs on screen. `keeping` are the panels that no change has touched. */
  async start({ mayUseJobs = false, keeping }: { mayUseJobs?: boolean; keeping?: Panel[] } = {}): Promise<void> {
    if (!this.form) return;
    this.outdate(keeping);
    fill(this.keyHolder);
    const { inputs, faults } = this.form.read();
    this.remember(inputs);
    if (faults.length > 0) return this.showFaults(faults);
    const run = new Run(mayUseJobs, {
      onStep: (activity) => this.status.set('working', [`${activity}…`], { label: 'Cancel', run: () => this.cancel() }),
      onProgress: (job) => this.status.showProgress(job.progress, progressFigures(job)),
    });
    this.run = run;
    try {
      const advice = await this.view.compute(inputs, run);
      if (run.isCancelled) return;
      if (advice) this.status.set('idle', [advice]);
      else this.conclude(run);
    } catch (error) {
      if (!run.isCancelled) this.fail(error);
    }
  }

  private outdate(keeping: Panel[] = []): void {
    this.stop();
    for (const panel of this.view.panels) if (!keeping.includes(panel)) panel.outdate();
  }

  private edited(): void {
    this.outdate();
    this.status.set('edited', ['The inputs have changed…']);
    this.pause = setTimeout(() => this.start(), TYPING_PAUSE_MS);
  }

  private cancel(): void {
    this.stop();
    this.status.set('cancelled', ['Cancelled.'], { label: 'Compute again', run: () => this.start() });
  }

  private conclude({ wantsJob, isUnconverged, refusals }: Run): void {
    const hasWarnings = this.view.panels.some((panel) => panel.hasWarnings);
    const action = wantsJob
      ? { label: 'Keep computing', run: () => this.start({ mayUseJobs: true, keeping: this.view.panels }) }
      : undefined;
    const offer = wantsJob && ' A background job may do far more work.';
    for (const { errors } of refusals) for (const error of errors) this.form?.showError(error);
    if (isUnconverged) this.status.set('unconverged', [h('strong', {}, 'Not converged.'), offer], action);
    else if (refusals.length > 0) this.status.set('unconverged', ['Not everything could be computed.', offer], action);
    else this.status.set('done', [hasWarnings ? 'Up to date, with warnings below.' : 'Up to date.']);
  }

  fail(error: unknown): void {
    const retry = { label: 'Try again', run: () => this.start() };
    if (!(error instanceof Refused)) {
      reportError(error);
      this.status.set('failed', [`The answer could not be shown: ${error}`], retry);
    } else if (error.code === 'unauthorized') {
      this.status.set('failed', ['This service needs an API key.']);
      fill(this.keyHolder, keyPrompt(retry.run));
      this.keyHolder.querySelector('input')?.focus();
    } else if (error.errors.length > 0) this.showFaults(error.errors);
    else this.status.set('failed', prose(error.message), retry);
  }

  private showFaults(faults: FieldError[]): void {
    const controls = faults.map((fault) => this.form?.showError(fault));
    const first = controls.find(Boolean);
    // The field may be out of sight, unless it is the one being typed in.
    const mayBeUnseen = faults.length === 1 && first !== document.activeElement;
    const told = faults.filter((_, index) => mayBeUnseen || !controls[index]);
    const message = [first && 'Please correct the marked input.', ...told.map((fault) => fault.message)]
      .filter(Boolean)
      .join(' ');
    this.status.set('failed', prose(message), first && { label: 'Go to it', run: () => first.focus() });
  }
}

function progressFigures({ status, progress, estimate }: Job): string {
  if (status === 'queued') return 'waiting in the queue';
  const soFar = estimate ? `, widest interval ${formatEstimate(estimate.probability, estimate).range}` : '';
  return progress > 0 ? `${Math.floor(100 * progress)}%${soFar}` : 'running as a job';
}
