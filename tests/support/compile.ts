import { execSync } from 'node:child_process';

/** Brings the build up to date before any test loads it. Vitest calls this for the root and for each project. */
export default function compile(project) {
  if (project.isRootProject()) execSync('npm run --silent compile', { stdio: 'inherit' });
}
