import { describe, expect, it, onTestFinished } from 'vitest';
import { instanceDigest } from '../../../formats/instance/digest.js';
import { instanceJson } from '../../../formats/instance/write.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { readers, refusal } from '../../support/reading.js';

const { instance, read } = readers();
const LINKS = 'from,to\nA,B\nC,B\nB,D\nD,E\n';
const TRIPS = 'entry,exit,value\nA,C,5\nE,A,7\nD,B,2\n';
const BUNDLES = [['A-B', 'C-B'], ['A-B', 'B-D', 'D-E'], ['B-D']];
const bundlesOf = ({ customers }) => customers.map(({ bundle }) => bundle);
const withLengths = (...lengths) =>
  `from;to;length\n${['A;B', 'C;B', 'B;D', 'D;E'].map((link, k) => `${link};${lengths[k]}\n`).join('')}`;

describe('a network', () => {
  it('makes each trip the path between its stations', async () => {
    const data = await read(TRIPS, { network: LINKS });
    expect(data.items).toEqual(['A-B', 'C-B', 'B-D', 'D-E']);
    expect(data.links[1]).toEqual({ from: 'C', to: 'B' });
    expect(bundlesOf(data)).toEqual(BUNDLES);
  });

  it('gives one instance for trips in any order and direction, in a matrix, and written as JSON', async () => {
    const network = withLengths(1, 2, 3, 4);
    const first = await instance(TRIPS, { network });
    const others = [
      await instance('origin,destination,value\nB,D,2\nA,E,7\nC,A,5\n', { network }),
      await instance(',E,D,C,B,A\nE,,,,,7\nD,,,,2,\nC,,,,,5\nB,,,,,\nA,,,,,\n', {
        network,
        matrix: 'values',
      }),
      await instance([...instanceJson(first)].join('')),
    ];
    for (const other of others) expect(instanceDigest(other)).toBe(instanceDigest(first));
  });

  it.each([
    [
      ['1,5', '2', '1.250', '0,30000000000000004'],
      [1.5, 2, 1250, 0.30000000000000004],
    ],
    [
      ['1.5', '2e3', '1.250', '1,250'],
      [1.5, 2000, 1.25, 1250],
    ],
    [['', '', '', ''], undefined],
  ])('reads the lengths %j, which --round leaves alone', async (cells, lengths) => {
    const { network } = await instance(TRIPS, { network: withLengths(...cells), round: 0 });
    expect(network.lengths && [...network.lengths]).toEqual(lengths);
  });

  it('says which column gave the lengths', async () => {
    let summary = '';
    const network = 'line,source,target,distance_km\nred,A,B,2\n';
    await instance('entry,exit,value\nA,B,1\n', { network, onRead: (reading) => ({ summary } = reading) });
    expect(summary).toMatch(/2 stations of .*links, with lengths from "distance_km", ignoring "line" there/);
  });

  it('folds names and skips faulty trips when asked', async () => {
    const options = { network: LINKS.replace('B,D', 'b,D'), names: 'fold-case', skipInvalid: true };
    expect(bundlesOf(await read(`${TRIPS.replace('E,A', 'e,a')}c,C,1\n`, options))).toEqual(BUNDLES);
  });

  it('keeps numbered stations apart as they are written', async () => {
    const { items } = await read('entry,exit,value\n7,07,1\n', { network: 'from,to\n7,07\n' });
    expect(items).toEqual(['7-07']);
  });
});

describe('refusals', () => {
  it.each([
    [`${LINKS}E,C\nE,F\n`, /links, line 6: the link between "E" and "C" closes a cycle.* Delete one link/],
    ['from,to,km\nA,B,1\nB,A,2\n', /links, line 3: .* listed before with another length \(.*links, line 2\)/],
    [`${LINKS}F,F\n`, /links, line 6: the link starts and ends at "F"\. Correct/],
    [
      LINKS.replace('\n', '\nX,Y\n'),
      /links, line 2: the network has a gap: .*"X" and "Y" .* Add the missing/,
    ],
    [`${LINKS}E,\n`, /links, line 6: the name of one station is missing/],
    [`${LINKS}E,a\n`, /links, line 6: "a" differs from "A" .* --names fold-case/],
    [`${LINKS}A,B-D\nA-B,D\n`, /links, line 7: .*links, line 6\) would both be the item "A-B-D"\. Swap/],
    ['from,to\nA,B\nB,C\nB,D\n', /input, line 3: unknown station "E": it is not in .*links\. Correct/],
    [LINKS.replace('E', 'e'), /input, line 3: unknown station "E".* --names fold-case/],
    ['from,to\n', /links: there are no links/],
    ['A,B\nB,C\n', /links, line 1: .* Name the columns "from,to,length"/],
    [withLengths(1, '', 1, 1), /links, line 3: the length is missing, .* for all links, or for none/],
    [withLengths('1,250', 1, 1, 1), /links, line 2: the length "1,250" is ambiguous/],
    ...['0', '-1', 'far', '2 km', '$2'].map((cell) => [
      withLengths(1, 1, cell, 1),
      /links, line 4: the length ".*" is not a number above 0/,
    ]),
  ])('of the links %j, even with --skip-invalid', async (network, message) => {
    expect(await refusal(read(TRIPS, { network, skipInvalid: true }))).toMatch(message);
  });

  it.each([
    [`${TRIPS}A,A,1\n`, {}, /input, line 5: the trip starts and ends at "A"/],
    [TRIPS, { stations: 'A\nB\n' }, /--stations .* --network .* Give only one/],
    [TRIPS, { network: undefined }, /--stations FILE, .* or --network FILE/],
    [',A,B,X\nA,,1,2\nB,1,,1\nX,2,1,\n', { matrix: 'values' }, /off the network \("X"\).*links lacks/],
    ['bundle,value\nA-B,1\n', {}, /input, line 1: --network needs a table of trips/],
    ['{"customers":[{"bundle":["A-B"],"value":1}]}', {}, /input: --network needs a table of trips/],
    ['2 1\n5 0 1\n', {}, /input: --network needs a table of trips/],
  ])('of the trips %j with %j', async (trips, options, message) => {
    expect(await refusal(read(trips, { network: LINKS, ...options }))).toMatch(message);
  });

  it('of more links in all trips than the limit', async () => {
    const { entries } = MAX_SIZES;
    onTestFinished(() => void Object.assign(MAX_SIZES, { entries }));
    Object.assign(MAX_SIZES, { entries: 5 });
    expect(await refusal(read(TRIPS, { network: LINKS }))).toMatch(/line 4: there are more than 5 links/);
  });
});
