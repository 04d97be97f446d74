import type { JumpBlocks } from '../jump-blocks.js';
import type { Element } from '../mesh.js';
import type { Term } from '../operator.js';

/** The work of looking up a block, and of adding one of its entries. */
const [LOOKUP_WORK, ENTRY_WORK] = [100, 3];

/** `rate` × (E f(u - X) - f(u)), with f = 0 below 0. */
export function downwardJumps(blocks: JumpBlocks, rate: number = 1): Term {
  return jumps(blocks, rate, 1, (element) => element);
}

/** `rate` × (E f(u + X) - f(u)), where a surplus stands at `scale(surplus)` on the scale of X. */
export function upwardJumps(blocks: JumpBlocks, rate: number = 1, scale: (surplus: number) => number = (u) => u): Term {
  // A jump up is a jump down in the mirror. The images are kept, so that their blocks are.
  const images = new WeakMap<Element, Element>();
  return jumps(blocks, rate, -1, (element) => {
    const image = images.get(element) ?? { from: -scale(element.to), to: -scale(element.from) };
    images.set(element, image);
    return image;
  });
}

/** @param mirror -1 if `imageOf` is a reflection, which changes the sign of the odd modes. */
function jumps(blocks: JumpBlocks, rate: number, mirror: 1 | -1, imageOf: (element: Element) => Element): Term {
  return (operator, work) => {
    const { mesh, modes } = operator.space;
    const images = mesh.map(imageOf);
    for (let k = 0; k < mesh.length && !work.exhausted; k++) {
      const [first, last] = mirror > 0 ? [0, k] : [k, mesh.length - 1];
      for (let j = first; j <= last; j++) {
        const block = blocks.block(images[k], images[j]);
        if (!block) continue;
        const { values, start, stride } = operator.block(k, j);
        for (let a = 0, ofRow = rate; a < modes; a++, ofRow *= mirror) {
          for (let b = 0, factor = ofRow; b < modes; b++, factor *= mirror) {
            values[start + a * stride + b] += factor * block[a * blocks.modes + b];
          }
        }
        work.spend(ENTRY_WORK * modes * modes);
      }
      work.spend(blocks.takeWork() + LOOKUP_WORK * (last - first));
    }
  };
}
