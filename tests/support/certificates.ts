// Certificates in memory: as the solver writes them, and as the checker judges them.
import { checkCertificate } from '../../checker/check.js';
import { audit } from '../../model/audit.js';
import { pricesOf } from '../../model/pricing.js';
import { formatRational } from '../../model/rational.js';
import { exact } from '../../solvers/portfolio/exact.js';
import { withReductions } from '../../solvers/reductions/index.js';

export const check = (instance, text) => checkCertificate(instance, [text]);

/** @param solve takes the context's `proof` */
export function certificateOf(instance, solve) {
  const blocks = [];
  const solution = solve((bytes) => blocks.push(Buffer.from(bytes)));
  const { profit } = audit(instance, solution.pricing);
  const prices = pricesOf(solution.pricing).map(
    (price, item) => `price ${JSON.stringify(instance.items[item])} ${formatRational(price)}\n`,
  );
  const claim = `profit ${formatRational(profit)}\nbound ${formatRational(solution.upperBound)}\nend\n`;
  const text = `pricebench-certificate 1\n${Buffer.concat(blocks)}${prices.join('')}${claim}`;
  return { ...solution, profit, text };
}

export function certify(instance, work = Infinity, budget = { remaining: () => Infinity }) {
  return certificateOf(instance, (proof) =>
    withReductions(exact).solve(instance, { parameters: { work }, budget, proof }),
  );
}

/** The instance and the certificate of the example in docs/certificate-format.md. */
export const TEA_AND_CAKE = {
  data: {
    items: ['cake', 'tea'],
    customers: [
      { bundle: ['tea'], value: 3 },
      { bundle: ['cake'], value: 4 },
      { bundle: ['tea', 'cake'], value: 5 },
    ],
  },
  text: [
    'pricebench-certificate 1',
    'component 1 1',
    'item "cake"',
    'item "tea"',
    'bundle 0 1',
    'root highway',
    'resume 0',
    'cutoff 10',
    'branch 2 > 5',
    'dual 1',
    'prune',
    'dual 1 2 -1',
    'prune',
    'price "cake" 3',
    'price "tea" 2',
    'profit 10',
    'bound 10',
    'end',
    '',
  ].join('\n'),
};
