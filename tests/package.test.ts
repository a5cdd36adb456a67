import { readFileSync } from 'node:fs';
import semver from 'semver';
import { expect, it } from 'vitest';

const [manifest, lock] = ['package.json', 'package-lock.json'].map((file) =>
  JSON.parse(readFileSync(file, 'utf8')),
);
const { '': root, ...locked } = lock.packages;

it('admits just the versions of Node that all packages of an installation support', () => {
  const ranges = Object.values(locked).flatMap(({ dev, engines }) => (dev ? [] : (engines?.node ?? [])));
  // Ranges can first differ only where one of their parts begins or ends.
  const versions = [manifest.engines.node, ...ranges]
    .flatMap((range) => new semver.Range(range).set.flat())
    .flatMap(({ semver: { major, minor, patch }, value }) =>
      value ? [`${major}.${minor}.${patch}`, `${major}.${minor}.${patch + 1}`] : [],
    );
  const within = (all) =>
    [...new Set(versions)].filter((version) => all.every((range) => semver.satisfies(version, range)));
  expect(within(ranges)).not.toEqual([]);
  expect(within([manifest.engines.node])).toEqual(within(ranges));
});

it('has a lock file that agrees with package.json', () => {
  for (const key of ['engines', 'dependencies', 'devDependencies']) expect(root[key]).toEqual(manifest[key]);
});

it('has a lock file that names no registry', () => {
  expect(Object.keys(locked).filter((name) => 'resolved' in locked[name])).toEqual([]);
});
