// Whatever the solver claims with a certificate, the checker must accept it.
import { describe, expect, it, onTestFinished } from 'vitest';
import { createInstance, generate, readInstance } from '../../../index.js';
import { withCosts } from '../../../model/costs.js';
import { withLimits } from '../../../model/domain.js';
import { MAX_CERTIFICATE_SIZES } from '../../../model/max-sizes.js';
import { randomStream } from '../../../model/random.js';
import { compare, formatRational, max, parseRational, rational } from '../../../model/rational.js';
import { ComponentLog } from '../../../solvers/certificate/component-log.js';
import { LineWriter } from '../../../solvers/certificate/line-writer.js';
import { ProofLog } from '../../../solvers/certificate/proof-log.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { Schedule } from '../../../solvers/exact/schedule.js';
import { SearchTree } from '../../../solvers/exact/tree.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { runTasks } from '../../../solvers/portfolio/task.js';
import { presolveForCertificate } from '../../../solvers/reductions/presolve.js';
import { formulate } from '../../../solvers/relaxation/formulation.js';
import { Incumbent } from '../../../solvers/relaxation/incumbent.js';
import { certificateOf, certify, check } from '../../support/certificates.js';
import { difference, enumerateOptimum } from '../../support/enumerate.js';
import { bestWithin, drawMarket } from '../../support/limited-markets.js';
import { sampleMarkets, withRandomLimits } from '../../support/markets.js';
import { budgetOf, fixture, run, SMALL_FILES } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const SEED = Number(process.env.SEED ?? 2007);
const SCALE = Number(process.env.INSTANCES ?? 200) / 200;

function expectAccepted(instance, { text, profit, upperBound, optimal }) {
  expect(check(instance, text), text.slice(0, 3000)).toMatchObject({ accepted: true, profit, upperBound });
  expect(optimal).toBe(compare(profit, upperBound) === 0);
}

function expectOptimum(instance, certificate, optimum) {
  expectAccepted(instance, certificate);
  expect([certificate.profit, certificate.upperBound].map((x) => difference(x, optimum))).toEqual([0, 0]);
}

/** Without local search the cutoff rises during the proof, and with short turns the components alternate. */
function certifyByTreeAlone(instance, limits) {
  const budget = { remaining: () => Infinity };
  return certificateOf(instance, (write) => {
    const [proof, clock] = [new ProofLog(write), new DeterministicClock(budget)];
    const components = presolveForCertificate(instance, Infinity);
    const tasks = components.map(({ instance: own }) => {
      const formulation = formulate(own);
      const incumbent = new Incumbent(own, formulation);
      const tree = new SearchTree(
        formulation,
        incumbent,
        clock,
        budget,
        new ComponentLog(proof, own, formulation),
      );
      const schedule = new Schedule({ formulation, tree, incumbent, clock, isLeader: true }, limits);
      const result = (best = incumbent.best(budget)) => {
        const bound = formulation.integral ? Math.floor(schedule.bound) : schedule.bound;
        return { ...best, bound: max(best.profit, incumbent.inMoney(bound)) };
      };
      return { advance: () => schedule.run(clock.spent + 5000), result: () => result() };
    });
    const solution = runTasks(instance, components, tasks, clock, { budget, proof: write });
    proof.close();
    return solution;
  });
}

function sideBySide(...instances) {
  const customers = instances.flatMap(({ items, members, begin, end, values }, k) =>
    Array.from(values, (value, e) => ({
      bundle: Array.from(members.subarray(begin[e], end[e]), (item) => `${k}:${items[item]}`),
      value,
    })),
  );
  return createInstance({ customers });
}

describe('a finished proof', () => {
  it('certifies the optimum that enumeration finds', () => {
    for (const data of sampleMarkets(200 * SCALE, { items: 4 }, SEED)) {
      const [instance, optimum] = [createInstance(data), enumerateOptimum(data)];
      expectOptimum(instance, certify(instance), optimum);
      expectOptimum(instance, certifyByTreeAlone(instance), optimum);
    }
  });

  it('certifies the optimum with costs and limits', () => {
    const random = randomStream('certified limits', SEED);
    const money = (cents) => rational(cents, 100n);
    for (let k = 0; k < 100 * SCALE; k++) {
      const market = drawMarket(random, { costs: k % 2 === 0 });
      const { items, customers, costs, min, max: most } = market;
      const read = createInstance({
        items,
        customers: customers.map(({ bundle, value, count }) => ({
          bundle: bundle.map((item) => items[item]),
          value: formatRational(money(value)),
          count: Number(count),
        })),
      });
      const ranges = min.map((least, i) => ({
        min: money(least),
        max: most[i] === undefined ? undefined : money(most[i]),
      }));
      const instance = withCosts(withLimits(read, ranges), costs.map(money));
      const best = bestWithin(market, {});
      expectOptimum(instance, certify(instance), rational(best.numerator, best.denominator * 100n));
    }
  });

  it.each(SMALL_FILES)('certifies %s', async (file, optimum) => {
    const instance = await readInstance(fixture(`small/${file}`));
    const certificate = certify(instance);
    expectAccepted(instance, certificate);
    expect([certificate.optimal, certificate.profit]).toEqual([true, parseRational(optimum)]);
  });

  it('uses every step on larger instances, and agrees with the solve without a certificate', async () => {
    const random = randomStream('larger proofs', SEED);
    const steps = new Set();
    for (const family of [
      'highway',
      'graph',
      'bipartite',
      'hypergraph',
      'smbpp',
      'tollbooth',
      'hierarchical',
    ]) {
      for (let k = 0; k < 3 * SCALE; k++) {
        const plain = generate(family, { items: 10, customers: 26, seed: SEED + k });
        const instance = k % 3 === 2 ? withRandomLimits(plain, random) : plain;
        const { profit } = await run(exact, instance);
        const limits = { diveWork: 2000, maxOpenNodes: k % 2 ? 4 : 1000, visitWork: Infinity };
        for (const certificate of [certify(instance), certifyByTreeAlone(instance, limits)]) {
          expectOptimum(instance, certificate, profit);
          for (const line of certificate.text.split('\n')) steps.add(/^(root \w+|\w*)/.exec(line)[0]);
        }
      }
    }
    const roots = ['general', 'highway', 'graph', 'bipartite'].map((structure) => `root ${structure}`);
    const rules = ['branch', 'prune', 'defer', 'resume', 'dual', 'narrow', 'sums', 'items', 'cover', 'paths'];
    expect([...steps]).toEqual(expect.arrayContaining([...roots, ...rules]));
  });

  it('may defer a node that only the checker finds empty, and prune it later by its bound', async () => {
    const limits = { diveWork: 2000, maxOpenNodes: 1000, visitWork: Infinity };
    // The first seed has such a node. About one tree in 200 does.
    for (let seed = 166; seed < 166 + volume(1, 40); seed++) {
      const instance = generate('tollbooth', { items: 8, customers: 50, seed });
      expectOptimum(instance, certifyByTreeAlone(instance, limits), (await run(exact, instance)).profit);
    }
  });

  it('alternates between components', async () => {
    const parts = ['highway', 'graph', 'hypergraph'].map((family) =>
      generate(family, { items: 10, customers: 30 }),
    );
    const instance = sideBySide(...parts);
    const certificate = certifyByTreeAlone(instance);
    expectOptimum(instance, certificate, (await run(exact, instance)).profit);
    expect(certificate.text.match(/^defer/gm).length).toBeGreaterThan(10);
  });

  it('keeps to exact numbers where floats do not', () => {
    for (const [k, data] of sampleMarkets(60 * SCALE, { items: 4, numbers: ['plain'] }, SEED).entries()) {
      const widen = (amount, e) => String(BigInt(amount) * 9_000_000_000_001n + BigInt(e));
      const customers = data.customers.map((customer, e) => ({
        ...customer,
        value: k % 3 === 0 ? customer.value : widen(customer.value, e),
        count: k % 3 === 1 ? '1' : widen(100 - e, e),
      }));
      const instance = createInstance({ ...data, customers });
      expectOptimum(instance, certify(instance), enumerateOptimum({ ...data, customers }));
    }
  });

  it('writes any name as text', () => {
    const items = ['a b', '"', 'x\ny', 'price "a" 1', '__proto__', 'é\u2028😀', 'two  spaces'];
    const instance = createInstance({
      items,
      customers: items.map((item) => ({ bundle: [item, 'a b'].slice(item === 'a b'), value: 2 })),
    });
    expectOptimum(instance, certify(instance), rational(14n));
  });
});

describe('a stopped proof', () => {
  it.each(['highway', 'graph', 'hypergraph'])(
    'certifies the bound that it has reached on a %s',
    async (family) => {
      const instance = sideBySide(
        ...[1, 2].map((seed) => generate(family, { items: 14, customers: 55, seed })),
      );
      const { profit: optimum } = await run(exact, instance);
      const stopped = [
        ...[1e-9, 0.1, 1, 2, 3, 4].map((work) => certify(instance, work)),
        ...[0, 3, 10, 30, 60].map((calls) => certify(instance, Infinity, budgetOf(calls))),
      ];
      for (const certificate of stopped) {
        expectAccepted(instance, certificate);
        expect(compare(certificate.upperBound, optimum)).toBeGreaterThanOrEqual(0);
      }
      expect(new Set(stopped.map(({ upperBound }) => formatRational(upperBound))).size).toBeGreaterThan(2);
    },
  );

  it.each([1, 2])('joins components of %i items if there is no time to set them all up', (size) => {
    const bundleOf = (k) => [`${4 * k}`, `${4 * k + 2}`].slice(0, size);
    const items = Array.from({ length: 600 }, (_, item) => `${item}`);
    const customers = Array.from({ length: 150 }, (_, k) => ({ bundle: bundleOf(k), value: 1 + k }));
    const instance = createInstance({ items, customers });
    let calls = 0;
    const certificate = certify(instance, Infinity, { remaining: () => (calls++ < 3 ? 0.001 : 1000) });
    expect(certificate.text.match(/^component/gm)).toHaveLength(1);
    expectOptimum(instance, certificate, rational(11_325n));
  });
});

// Lower limits make a small search meet them. The checker reads the same ones.
describe.each([
  ['depth', 4],
  ['storedNumbers', 2500],
  ['storedNumbers', 700],
])('with a limit on %s of %i', (name, limit) => {
  it.each(['highway', 'hypergraph'])('keeps within it on a %s', (family) => {
    const instance = generate(family, { items: 10, customers: 45 });
    const unlimited = certifyByTreeAlone(instance);
    const usual = MAX_CERTIFICATE_SIZES[name];
    onTestFinished(() => Object.assign(MAX_CERTIFICATE_SIZES, { [name]: usual }));
    MAX_CERTIFICATE_SIZES[name] = limit;
    const limited = certifyByTreeAlone(instance);
    expectAccepted(instance, limited);
    expect(limited.text).not.toBe(unlimited.text);
  });
});

it('writes whole numbers of any size, and discards the lines that were held back', () => {
  const blocks = [];
  const lines = new LineWriter((bytes) => blocks.push(Buffer.from(bytes)));
  const numbers = [0, -0, 9, 10, -99, 100, 1e9, 2 ** 31 - 1, -(2 ** 31), 2 ** 80];
  for (const number of numbers) lines.integer(number);
  lines.hold();
  for (let k = 0; k < 50_000; k++) lines.text('discarded').end();
  lines.settle(false);
  lines.flush();
  expect(String(Buffer.concat(blocks))).toBe(numbers.map((number) => ` ${BigInt(number)}`).join(''));
});
