import { post, Refused } from '../api/http.js';
import { runJob } from '../api/job.js';
import type { Answer, Answered, Call, Job } from '../api/types.js';
import { prose } from '../dom.js';
import { notice, type Panel } from '../panel/panel.js';

/** Refusals that concern one question only. Any other would meet the next question too. */
const OF_ONE_QUESTION = ['limit-exceeded', 'unsupported-method', 'numerical-failure'];

export interface Watcher {
  onStep(activity: string): void;
  onProgress(job: Job): void;
}

/** The questions that one set of inputs leads to. Once cancelled, it gives no more answers. */
export class Run {
  /** Whether a job might do better than a direct call did. */
  wantsJob = false;
  isUnconverged = false;
  readonly refusals: Refused[] = [];
  private readonly controller = new AbortController();

  constructor(
    private readonly mayUseJobs: boolean,
    private readonly watcher: Watcher,
  ) {}

  get isCancelled(): boolean {
    return this.controller.signal.aborted;
  }

  cancel(): void {
    this.controller.abort();
  }

  /** Gives the answer, or shows in the panel why there is none. Throws what ends the whole run. */
  async ask<A extends Answer>(panel: Panel, activity: string, call: Call): Promise<Answered<A> | undefined> {
    this.watcher.onStep(activity);
    let outcome = await this.attempt<A>(call);
    const ranOut = outcome instanceof Refused ? outcome.code === 'limit-exceeded' : outcome.answer.converged === false;
    if (ranOut && !call.file) {
      if (this.mayUseJobs) outcome = await this.attempt<A>({ ...call, asJob: true });
      else this.wantsJob = true;
    }
    if (outcome instanceof Refused) {
      this.refusals.push(outcome);
      panel.clear(notice('failure', ...prose(outcome.errors[0]?.message ?? outcome.message)));
      return undefined;
    }
    this.isUnconverged ||= outcome.answer.converged === false;
    return outcome;
  }

  private async attempt<A>(call: Call): Promise<Answered<A> | Refused> {
    const { signal } = this.controller;
    const onProgress = (job: Job): unknown => signal.aborted || this.watcher.onProgress(job);
    const outcome = await (call.asJob ? runJob<A>(call, signal, onProgress) : post<A>(call, signal)).then(
      (answer) => ({ call, answer }),
      (error: unknown) => {
        if (error instanceof Refused && concernsOneQuestion(error, call)) return error;
        throw error;
      },
    );
    signal.throwIfAborted();
    return outcome;
  }
}

/** Paths come last, when the model has proved sound: what is wrong then, such as a ruin that cannot happen, is theirs. */
function concernsOneQuestion({ code }: Refused, { operation, file }: Call): boolean {
  if (file) return false;
  return OF_ONE_QUESTION.includes(code) || (code === 'invalid-model' && operation.startsWith('paths/'));
}
