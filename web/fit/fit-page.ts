import { send } from '../api/http.js';
import type { Answered, Call, FitAnswer, JsonObject } from '../api/types.js';
import { button, fill, h } from '../dom.js';
import type { OpenApiDocument } from '../form/schema.js';
import { formatPercent } from '../format.js';
import type { Page, PageHost } from '../page.js';
import { notice, Panel } from '../panel/panel.js';
import { type CapitalAnswer, showCapital } from '../results/capital.js';
import { SOLVENCY_TARGET } from '../results/catalogue.js';
import type { Run } from '../workbench/run.js';
import { Workbench } from '../workbench/workbench.js';
import { candidatesOf, modelOf } from './candidates.js';
import { fitForm, withoutFileOptions } from './fit-form.js';
import { FitsPanel, fitWarnings } from './fits-panel.js';

const SAMPLE = 'synthetic-claims.csv';
const FIRST_INPUTS = { target: SOLVENCY_TARGET, horizon: 1, loading: 0.1 };
const NO_YEARS =
  'Nothing says how many claims come in a year, so this is the capital against ever being ruined. ' +
  'For a horizon, give the years observed.';

/** From a claims file to its fits, and from the picked fit to the capital. */
export class FitPage implements Page {
  readonly workbench: Workbench;
  private readonly capital = new Panel('Capital');
  private readonly fits = new FitsPanel(({ name }) => {
    this.picked = name;
    void this.workbench.start({ keeping: [this.fits.panel] });
  });
  private readonly fileName = h('bdi', { class: 'name' });
  private file?: File;
  private picked?: string;
  private fitted?: Answered<FitAnswer>;

  constructor(
    api: OpenApiDocument,
    private readonly host: PageHost,
  ) {
    this.workbench = new Workbench(
      {
        lead: [h('h1', {}, 'From claims to capital'), this.dropZone()],
        output: [this.capital.element, this.fits.panel.element],
        panels: [this.capital, this.fits.panel],
        makeForm: (inputs) => fitForm(api, inputs),
        compute: (inputs, run) => this.compute(inputs, run),
      },
      (inputs) => host.remember(inputs),
    );
  }

  load(inputs: JsonObject = FIRST_INPUTS): JsonObject {
    return this.workbench.load(inputs);
  }

  takeFile(file: File): void {
    if (this.file && this.file.name !== file.name) this.load(withoutFileOptions(this.workbench.inputs()));
    [this.file, this.picked] = [file, undefined];
    fill(this.fileName, file.name);
    // The last file's answers would only mislead beside this one's name.
    for (const panel of [this.capital, this.fits.panel]) panel.clear();
    void this.workbench.start();
  }

  private dropZone(): HTMLElement {
    const chooser = h('input', { type: 'file', hidden: true, accept: '.csv,.tsv,.txt,.xlsx,.xlsm' });
    chooser.addEventListener('change', () => {
      if (chooser.files?.[0]) this.takeFile(chooser.files[0]);
      // Or the same file, saved again, could not be chosen again.
      chooser.value = '';
    });
    const useSample = (): Promise<void> =>
      send(`explorer/${SAMPLE}`, {})
        .then(async (response) => this.takeFile(new File([await response.blob()], SAMPLE)))
        .catch((error: unknown) => this.workbench.fail(error));
    return h(
      'div',
      { class: 'drop-zone' },
      h('p', {}, 'Drop a CSV or xlsx file here, with one claim on each row.'),
      button('Choose a file', () => chooser.click(), { class: 'primary' }),
      button('Try made-up claims', useSample),
      h('p', {}, this.fileName),
      chooser,
    );
  }

  private async compute({ target, horizon, loading, ...query }: JsonObject, run: Run): Promise<string | undefined> {
    if (!this.file) return 'Choose a claims file to begin. A shared address holds the options, but not the file.';
    const fitted = await this.fit({ operation: 'fit', request: query, file: this.file }, run);
    if (!fitted) return undefined;
    const { answer } = fitted;
    const candidates = candidatesOf(answer);
    const [candidate] = [this.picked, answer.modelThreshold && 'tail', answer.modelFamily, candidates[0].name].flatMap(
      (pick) => candidates.filter(({ name }) => name === pick),
    );
    // Left alone after a pick, so that the keyboard stays in the table.
    if (!this.fits.panel.isCurrent) this.fits.show(fitted, candidate.name);

    const isTimed = horizon !== undefined && answer.arrivalRate !== null;
    const result = isTimed ? 'finite-time' : 'ultimate';
    const request = {
      model: modelOf(answer, candidate, Number(loading)),
      ...(isTimed && { horizon: [Number(horizon)] }),
    };
    const capital = await run.ask<CapitalAnswer>(this.capital, 'Finding the capital', {
      operation: `capital/${result}`,
      request: { ...request, target: [Number(target)] },
    });
    if (!capital) return undefined;
    const mean = candidate.fit.mean === null ? 'observed' : 'fitted';
    const basis = `Fit: ${candidate.title}. The premium is the ${mean} mean loaded by ${formatPercent(Number(loading))}. `;
    const explore = button('Explore this model', () => this.host.open(result, { ...request, target }));
    showCapital(
      this.capital,
      capital,
      ...fitWarnings(candidate),
      horizon !== undefined && !isTimed && notice('warning', NO_YEARS),
      h('div', { class: 'next' }, h('p', { class: 'note' }, basis), explore),
    );
    return undefined;
  }

  /** The file goes to the service again only when it or its options have changed. */
  private async fit(call: Call, run: Run): Promise<Answered<FitAnswer> | undefined> {
    const last = this.fitted?.call;
    if (last?.file !== call.file || JSON.stringify(last?.request) !== JSON.stringify(call.request)) {
      this.fitted = await run.ask<FitAnswer>(this.fits.panel, 'Fitting the claims', call);
    }
    return this.fitted;
  }
}
