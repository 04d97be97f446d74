import type { Answered, FitAnswer } from '../api/types.js';
import { type Child, fill, h, prose } from '../dom.js';
import { choiceLabel } from '../form/wording.js';
import { formatNumber, inWords } from '../format.js';
import type { Cell } from '../panel/csv.js';
import { notice, Panel } from '../panel/panel.js';
import { table } from '../panel/table.js';
import { extent } from '../plot/axes.js';
import { colour, INK, type Pen, swatch } from '../plot/pens.js';
import { type Line, type Picture, Plot } from '../plot/plot.js';
import { type Candidate, candidatesOf } from './candidates.js';
import { sourceList } from './source.js';

const DATA_PEN: Pen = { colour: INK, width: 1, isDotted: true };
const PICKED_PEN: Pen = { colour: colour(0), width: 2.75 };
/** Families beyond this rank are folded away, and drawn only when picked. */
const LEADING_FITS = 4;
const HEADINGS = ['Fit', 'AIC above best', 'Anderson–Darling', 'Mean', 'Parameters'];

/** The fitted tails against the claims, and the table to pick one from. */
export class FitsPanel {
  readonly panel = new Panel('Fitted tails');
  private readonly plot = new Plot('medium');

  constructor(private readonly onPick: (candidate: Candidate) => void) {}

  show(answered: Answered<FitAnswer>, picked: string): void {
    const { answer, call } = answered;
    const fileName = call.file?.name ?? '';
    const candidates = candidatesOf(answer);
    const keys = candidates.map(() => h('span'));
    const legend = h('ul', { class: 'legend' });
    const draw = (name: string): void => {
      const pens = candidates.map((each, rank) => (each.name === name ? PICKED_PEN : otherPen(each, rank)));
      for (const [rank, key] of keys.entries()) fill(key, pens[rank] && swatch(pens[rank]));
      const title = candidates.find((each) => each.name === name)?.title;
      fill(legend, h('li', {}, swatch(DATA_PEN), 'The claims'), h('li', {}, swatch(PICKED_PEN), `Picked: ${title}`));
      this.plot.draw(tailsPicture(candidates, pens));
    };
    const rows = candidates.map((candidate, rank) => {
      const radio = h('input', { type: 'radio', name: 'fit', checked: candidate.name === picked });
      radio.addEventListener('change', () => {
        draw(candidate.name);
        this.onPick(candidate);
      });
      return [h('label', { class: 'check' }, radio, keys[rank], candidate.title), ...figuresOf(candidate)];
    });
    const skipped = answer.skipped.map(({ family, reason }) =>
      h('li', {}, `${choiceLabel(family)}: `, ...prose(reason)),
    );
    const isLeading = candidates.map((each, rank) => each.name === picked || Boolean(otherPen(each, rank)));
    const [leading, others] = [true, false].map((wanted) => rows.filter((_, rank) => isLeading[rank] === wanted));
    this.panel.show(
      answered,
      () => fitsCsv(fileName, answer),
      sourceList(fileName, answer),
      this.plot.element,
      legend,
      h('div', { class: 'fits' }, table('Leading fits', HEADINGS, leading)),
      h(
        'p',
        { class: 'note' },
        'An AIC more than 10 above the best speaks clearly against a fit. Anderson–Darling is lower for a closer fit.',
      ),
      others.length > 0 &&
        h('details', { class: 'fits' }, h('summary', {}, 'Worse fits'), table('Worse fits', HEADINGS, others)),
      skipped.length > 0 && h('details', {}, h('summary', {}, 'Families not fitted'), h('ul', {}, ...skipped)),
    );
    draw(picked);
  }
}

export function fitWarnings({ fit }: Candidate): HTMLElement[] {
  return fit.warnings.map(({ message }) => notice('warning', ...prose(message)));
}

function otherPen({ deltaAic }: Candidate, rank: number): Pen | undefined {
  if (deltaAic === undefined) return { colour: colour(6), width: 1.25, dash: [7, 4] };
  return rank < LEADING_FITS ? { colour: colour(rank + 1), width: 1.25 } : undefined;
}

function figuresOf({ fit, deltaAic }: Candidate): Child[] {
  const parameters = fit.parameters.map(({ name, estimate }) => `${name} ${formatNumber(estimate)}`).join('; ');
  const flags = fit.warnings.map(({ code, message }) => h('span', { class: 'badge', title: message }, inWords(code)));
  const statistic = fit.andersonDarling === null ? 'infinite' : formatNumber(fit.andersonDarling, 3);
  return [
    // The spliced tail is judged on the claims above its threshold only, so its figures do not compare.
    deltaAic === undefined ? '–' : deltaAic.toFixed(1),
    deltaAic === undefined ? '–' : statistic,
    fit.mean === null ? 'infinite' : formatNumber(fit.mean),
    h('span', {}, parameters, ...flags),
  ];
}

function tailsPicture(candidates: Candidate[], pens: (Pen | undefined)[]): Picture {
  const claims = candidates[0].fit.qq.filter(({ observedTail }) => observedTail > 0);
  const x = claims.map(({ observed }) => observed);
  const y = claims.map(({ observedTail }) => observedTail);
  const fitted = candidates.flatMap(({ fit: { qq }, share }, rank): Line[] => {
    const pen = pens[rank];
    return pen
      ? [{ pen, x: qq.map(({ observed }) => observed), y: qq.map(({ fittedTail }) => share * fittedTail) }]
      : [];
  });
  const amounts = extent(x);
  return {
    description: 'Share of claims above each amount, on log scales: the claims, and each fit',
    x: { label: 'Claim amount', isLog: true, min: amounts.min / 1.2, max: amounts.max * 1.2 },
    y: { label: 'Share of claims above it', isLog: true, min: extent(y).min / 5, max: 1.3 },
    lines: [...fitted.toSorted((a, b) => a.pen.width - b.pen.width), { pen: DATA_PEN, x, y }],
  };
}

function fitsCsv(fileName: string, answer: FitAnswer): Cell[][] {
  const origin = [fileName, answer.source.amountColumn?.heading];
  return [
    ['file', 'amountColumn', 'fit', 'deltaAic', 'andersonDarling', 'mean', 'parameters', 'warnings'],
    ...candidatesOf(answer).map(({ name, deltaAic, fit }) => [
      ...[...origin, name, deltaAic, deltaAic === undefined ? null : fit.andersonDarling, fit.mean],
      fit.parameters.map((parameter) => `${parameter.name} ${parameter.estimate}`).join('; '),
      fit.warnings.map(({ code }) => code).join('; '),
    ]),
  ];
}
