import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeText } from '../../formats/io/files.js';

const FILES = {
  'a/shop.csv': 'bundle,value,count\n1|2,9,2\n1,4,1\n2|3,7.5,1\n1|3,8,3\n',
  'b/shop.csv': 'bundle,value\n1|2|3,20\n2,5\n3,6\n',
  'costs.csv': 'item,cost\n1,0.5\n2,1\n3,0\n',
  'limits.csv': 'item,min,max\n1,,6\n',
  'today.csv': 'item,price\n1,2\n2,3\n3,3\n',
  'lib/level.js': 'export const LEVEL = 3;\n',
  'code/plugin.js': `import { appendFileSync } from 'node:fs';
import { LEVEL } from '../lib/level.js';
if (process.env.MARK_FILE) appendFileSync(process.env.MARK_FILE, 'plugin ');
export const solvers = [{ id: 'level', solve: ({ items }) => items.map(() => LEVEL) }];
export const families = [{
  id: 'chain',
  generate: ({ random }) => ({
    customers: [['1', '2'], ['2', '3']].map((bundle) => ({ bundle, value: 5 + Math.floor(9 * random()) })),
  }),
}];
`,
  'flat.sh': '[ -z "$MARK_FILE" ] || echo script >> "$MARK_FILE"\necho ran > litter.txt\necho "[2, 2, 2]"\n',
};

/**
 * Writes a user's project with inputs of every kind, and returns the path of its config. Its code appends to the file
 * that the variable MARK_FILE names.
 */
export function writeProject(folder, settings = {}) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(FILES)) writeText(join(folder, name), text);
  const config = {
    instances: ['a/shop.csv', 'b/shop.csv'],
    family: 'chain',
    seeds: 1,
    costs: 'costs.csv',
    current: 'today.csv',
    plugin: 'code/plugin.js',
    commands: [{ id: 'flat', command: ['sh', join(folder, 'flat.sh')] }],
    solvers: ['uniform'],
    samples: 1,
    jobs: 1,
    ...settings,
  };
  writeText(join(folder, 'config.json'), JSON.stringify(config));
  return join(folder, 'config.json');
}
