import { randomInteger } from '../model/random.js';
import { COMMON, drawIntervals } from './draw.js';
import type { Family } from './family.js';

export const equalLength: Family = {
  id: 'equal-length',
  summary: 'trips of one length, or of a range of lengths',
  parameters: [...COMMON, 'length', 'maxLength'],
  grid: { items: [16, 32], customers: [30, 50, 70] },
  sweep: { items: [32], customers: [50, 70], length: [4], maxLength: [8, 16, 32] },
  theorem: { solver: 'equal-length', parameter: 'maxLength' },
  reject({ items, length, maxLength }) {
    if (maxLength !== 0 && maxLength < length)
      return `--max-length ${maxLength} is less than --length ${length}. Raise it`;
    const [flag, longest] = maxLength ? ['--max-length', maxLength] : ['--length', length];
    return longest > items
      ? `${flag} ${longest} is more than --items ${items}. Lower ${flag} or raise --items`
      : undefined;
  },
  generate: (parameters, streams) =>
    drawIntervals(parameters, streams, (random) => {
      const length = randomInteger(random, parameters.length, parameters.maxLength || parameters.length);
      const first = randomInteger(random, 0, parameters.items - length);
      return [first, first + length - 1];
    }),
};
