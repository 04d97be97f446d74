import type { CapitalRow, JsonObject, PathsAnswer, RowsAnswer, RuinRow } from '../api/types.js';
import { h, newId } from '../dom.js';
import { type OpenApiDocument, requestSchema } from '../form/schema.js';
import type { Page, PageHost } from '../page.js';
import { Panel } from '../panel/panel.js';
import type { Run } from '../workbench/run.js';
import { Workbench } from '../workbench/workbench.js';
import { type CapitalAnswer, showCapital } from './capital.js';
import { caseLabel, coordinatesOf } from './cases.js';
import type { Result } from './catalogue.js';
import { CurvePanel } from './curve-panel.js';
import { PathsPanel } from './paths-panel.js';
import { resultForm } from './result-form.js';
import { surplusGrid } from './surplus-grid.js';

const PATH_COUNT = 8;
const OWN_INPUTS = 'own';

/** The page of one result: its capital, then the curve around that capital, then paths from it. */
export class ResultPage implements Page {
  readonly workbench: Workbench;
  private readonly examples = h('select', { id: newId() });
  private readonly capital = new Panel('Capital');
  private readonly curve = new CurvePanel(() => this.remember(this.inputs));
  private readonly paths = [new PathsPanel(false), new PathsPanel(true)];
  private inputs: JsonObject = {};
  /** The examples as the form gives them back, to tell whether the inputs are still one of them. */
  private readonly exampleTexts: string[];

  constructor(
    private readonly api: OpenApiDocument,
    private readonly result: Result,
    private readonly host: PageHost,
  ) {
    const makeForm = (inputs: JsonObject): ReturnType<typeof resultForm> => resultForm(api, result.name, inputs);
    this.exampleTexts = result.examples.map(({ inputs }) => JSON.stringify(makeForm(inputs).read().inputs));
    this.examples.append(
      ...result.examples.map(({ title }, index) => h('option', { value: index }, title)),
      h('option', { value: OWN_INPUTS, disabled: true }, 'Your own inputs'),
    );
    this.examples.addEventListener('change', () => {
      this.load(result.examples[Number(this.examples.value)].inputs);
      void this.workbench.start();
    });
    const pathPanels = this.paths.map(({ panel }) => panel);
    this.workbench = new Workbench(
      {
        lead: [
          h('h1', {}, result.question),
          h('div', { class: 'field' }, h('label', { for: this.examples.id }, 'Example'), this.examples),
        ],
        output: [
          this.capital.element,
          this.curve.panel.element,
          h('div', { class: 'pair' }, ...pathPanels.map(({ element }) => element)),
        ],
        panels: [this.capital, this.curve.panel, ...pathPanels],
        makeForm,
        compute: (inputs, run) => this.compute(inputs, run),
      },
      (inputs) => this.remember(inputs),
    );
  }

  load({ formulas, ...inputs }: JsonObject = this.result.examples[0].inputs): JsonObject {
    this.curve.formulas = new Set(Array.isArray(formulas) ? formulas.map(String) : []);
    return { ...this.workbench.load(inputs), formulas };
  }

  private remember(inputs: JsonObject): void {
    this.inputs = inputs;
    const example = this.exampleTexts.indexOf(JSON.stringify(inputs));
    this.examples.value = example < 0 ? OWN_INPUTS : String(example);
    this.host.remember({ ...inputs, formulas: [...this.curve.formulas] });
  }

  private async compute({ target, maxSurplus, pathSurplus, ...request }: JsonObject, run: Run): Promise<undefined> {
    const { name } = this.result;
    const capital = await run.ask<CapitalAnswer>(this.capital, 'Finding the capital', {
      operation: `capital/${name}`,
      request: { ...request, target: [Number(target)] },
    });
    if (capital) showCapital(this.capital, capital);
    const capitals = capital?.answer.results ?? [];

    const surplus = surplusGrid(capital?.answer, maxSurplus as number | undefined);
    const curve = await run.ask<RowsAnswer<RuinRow>>(this.curve.panel, 'Computing the curve', {
      operation: `ruin/${name}`,
      request: { ...request, surplus },
    });
    if (curve) this.curve.show(curve, Number(target), capitals);

    const worst = worstCase(capitals) ?? curve?.answer.results.at(-1) ?? {};
    const start = (worst as Partial<CapitalRow>).capital ?? surplus[Math.floor(surplus.length / 2)];
    const coordinates = Object.fromEntries(coordinatesOf([worst]).map((each) => [each, (worst as CapitalRow)[each]]));
    for (const paths of this.paths) {
      const operation = `paths/${name}`;
      const fields = { ...request, ...coordinates, surplus: pathSurplus ?? Number(start.toPrecision(4)) };
      const answered = await run.ask<PathsAnswer>(paths.panel, 'Drawing paths', {
        operation,
        request: { ...this.takenBy(operation, fields), count: PATH_COUNT, givenRuin: paths.givenRuin },
      });
      if (answered) paths.show(answered, caseLabel(worst, request));
    }
  }

  /** A paths route takes one horizon where the others take a list, and no tolerance. */
  private takenBy(operation: string, fields: JsonObject): JsonObject {
    const { properties = {} } = requestSchema(this.api, operation);
    const taken = Object.entries(fields).filter(([name]) => name in properties);
    return Object.fromEntries(taken.map(([name, value]) => [name, Array.isArray(value) ? value.at(-1) : value]));
  }
}

/** The horizon and state that need the most capital. */
function worstCase(rows: CapitalRow[]): CapitalRow | undefined {
  const need = ({ capital }: CapitalRow): number => capital ?? Number.MAX_VALUE;
  return rows.toSorted((a, b) => need(a) - need(b)).at(-1);
}
