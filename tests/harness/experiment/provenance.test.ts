import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeText } from '../../../formats/io/files.js';
import { resolveConfig } from '../../../harness/experiment/config.js';
import { startManifest } from '../../../harness/experiment/provenance.js';
import { provenanceOf } from '../../../reports/documents/report.js';
import { scratch } from '../../support/cli.js';

const path = scratch();
const manifestWith = (settings) =>
  startManifest({
    config: resolveConfig({ family: 'graph', ...settings }),
    configurations: [],
    families: [],
    inputs: {},
  });

it("records the commit of the repository that holds the user's code, beside that of pricebench", () => {
  const git = (words) =>
    execFileSync('git', words.split(' '), { cwd: path(), encoding: 'utf8', stdio: 'pipe' }).trim();
  const plugin = path('code', 'mine.js');
  writeText(plugin, '');
  const outside = manifestWith({ plugin });
  expect(outside.commit).toBe(outside.pricebenchCommit);

  git('init');
  git('add .');
  git('-c user.name=a -c user.email=a@example.org -c commit.gpgsign=false commit -m first');
  const commit = git('rev-parse HEAD');
  const inside = manifestWith({ plugin });
  expect(inside).toMatchObject({ commit, pricebenchCommit: outside.pricebenchCommit });
  expect(new Map(provenanceOf(inside)).get('Code')).toContain(`the project at commit ${commit}`);

  appendFileSync(plugin, '\n');
  const commands = [{ id: 'mine', command: ['node', 'mine.js'], directory: path('code') }];
  expect(manifestWith({ commands }).commit).toBe(`${commit}-dirty`);
});
