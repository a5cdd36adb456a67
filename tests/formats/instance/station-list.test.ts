import { expect, it } from 'vitest';
import { refusal } from '../../support/reading.js';
import { shape, solvingReaders } from '../../support/shapes.js';

const { optimum, read, warnings } = solvingReaders();
const TRIPS = shape('stops-sequence.csv');

it.each([
  ['stops-sequence', 100],
  ['station-codes', 5],
])('reads %s', async (name, profit) => {
  expect(await optimum(shape(`${name}.csv`), { stations: shape(`${name}-list.csv`) })).toBe(profit);
});

it('names the segments as the trips name the stations', async () => {
  const stations = 'seq,stop_id,stop_name\n10,AP,Airport\n1,CT,Central\n2,HB,Harbour\n';
  expect((await read(TRIPS, { stations })).items).toEqual(['Central-Harbour', 'Harbour-Airport']);
  expect((await read('from,to,fare\nCT,AP,1\nHB,Central,1\n', { stations })).items).toEqual([
    'CT-HB',
    'HB-AP',
  ]);
});

it.each([
  ['station,order\nAirport,1\nCentral,1\nHarbour,2\n', /line 3: "1" in the column "order" is repeated/],
  ['station,order\nAirport,1\nCentral,\nHarbour,2\n', /line 3: .* is not a number/],
])('refuses the sequence in %j', async (stations, message) => {
  expect(await refusal(read(TRIPS, { stations }))).toMatch(message);
});

it('warns of a column that may be the sequence', async () => {
  const stations = 'station,km\nAirport,9\nCentral,0\nHarbour,2\n';
  expect(await warnings(TRIPS, { stations })).toContainEqual(
    expect.stringMatching(/"km" .* name it "sequence"/),
  );
  expect(await optimum(TRIPS, { stations: stations.replace('km', 'sequence') })).toBe(100);
});

const BRANCHING = 'entry,exit,value\nAlder,Birch,3\nBirch,Cedar,3\nBirch,Dune,4\nAlder,Dune,7\n';

it.each([
  [
    'line,station\nred,Alder\nred,Birch\nred,Cedar\nblue,Dune\n',
    /several lines \("red", "blue"\).*--network/,
  ],
  ['route_id,seq,stop_name\n7,1,Alder\n7,2,Birch\n7,3,Cedar\n9,1,Birch\n9,2,Dune\n', /several lines/],
  ['stop_id,stop_name,parent_station\nA,Alder,\nB,Birch,\nC,Cedar,\nD,Dune,\n', /GTFS.*--network/],
  ['stop_id,stop_name,stop_lat,stop_lon\nA,Alder,1,1\nB,Birch,1,2\nC,Cedar,1,3\nD,Dune,2,2\n', /GTFS/],
])('does not take %j for one line', async (stations, message) => {
  expect(await refusal(read(BRANCHING, { stations }))).toMatch(message);
});

it.each([
  'lines,station\nred,Alder\nblue;red,Birch\nred,Cedar\nred,Dune\n',
  'line,station\n1,Alder\n2,Birch\n3,Cedar\n4,Dune\n',
  'stop_id,stop_name,stop_lat,sequence\nA,Alder,1,1\nB,Birch,1,2\nC,Cedar,1,3\nD,Dune,2,4\n',
])('takes %j for one line', async (stations) => {
  expect((await read(BRANCHING, { stations })).items).toEqual(['Alder-Birch', 'Birch-Cedar', 'Cedar-Dune']);
});

it('reads a link that two lines share as one link', async () => {
  const network =
    'from,to,km,line\nAlder,Birch,2,red\nBirch,Cedar,1,red\nBirch,Alder,2,blue\nBirch,Dune,3,blue\n';
  expect((await read(BRANCHING, { network })).links.map(({ length }) => length)).toEqual([2, 1, 3]);
  expect(await optimum(BRANCHING, { network })).toBe(17);
});

it.each([
  ['entry,exit,value\n100,940,5\n940,102,5\n', {}, /not consecutive.*--stations/],
  [',10,20,30\n10,,1,2\n20,,,1\n', { matrix: 'values' }, /not consecutive.*--stations/],
  [BRANCHING, { stations: 'Alder\nBirch\nCedar\nDune\nElm\nFir\n' }, /alphabetical order/],
])('does not assume the order of the stations of %j in silence', async (trips, options, message) => {
  expect(await warnings(trips, options)).toEqual([expect.stringMatching(message)]);
});

it('takes consecutive numbers for the order', async () => {
  expect(await warnings('entry,exit,value\n3,5,5\n5,4,5\n')).toEqual([]);
});
