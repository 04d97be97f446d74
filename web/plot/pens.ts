export interface Pen {
  /** As #rrggbb. */
  colour: string;
  width: number;
  dash?: number[];
  /** Dots at the points, in place of a line. */
  isDotted?: boolean;
}

export const INK = '#1c2530';
export const RUIN = '#b3362b';

// After Okabe and Ito, so that they can be told apart with any colour vision, but darker for a white ground.
const COLOURS = ['#1766a8', '#cf5c0a', '#00855f', '#a8508b', '#9a7b00', '#3d9bcf', '#5a4fb5', '#6b7280'];
const DASHES = [
  [7, 4],
  [2, 3],
  [10, 3, 2, 3],
  [4, 6],
  [14, 4],
];

export function colour(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** Where the colours would repeat, a ramp from blue to orange takes their place. */
export function colourAmong(index: number, count: number): string {
  if (count <= COLOURS.length) return colour(index);
  const share = index / (count - 1);
  const channels = [20 + 200 * share ** 2, 60 + 50 * share + 80 * Math.sin(Math.PI * share), 190 * (1 - share)];
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

export function dash(index: number): number[] {
  return DASHES[index % DASHES.length];
}

/** A sample of the pen, for a legend. */
export function swatch({ colour: stroke, width, dash: gaps = [], isDotted }: Pen): SVGElement {
  const make = (tag: string, attributes: Record<string, string | number>): SVGElement => {
    const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return element;
  };
  const picture = make('svg', { class: 'swatch', width: 26, height: 10, 'aria-hidden': 'true' });
  picture.append(
    isDotted
      ? make('circle', { cx: 13, cy: 5, r: 3, fill: stroke })
      : make('path', { d: 'M0 5H26', stroke, 'stroke-width': width + 0.5, 'stroke-dasharray': gaps.join(' ') }),
  );
  return picture;
}
