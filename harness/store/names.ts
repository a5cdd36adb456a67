// The names under which a run folder keeps the files of an instance.
import { createHash } from 'node:crypto';

export const CERTIFICATES = 'certificates';
export const INPUTS = 'inputs';

interface NamedInstance {
  readonly name: string;
  /** A family id, or `file`. */
  readonly family: string;
}

/** A user's file name may not be safe as a name in the folder, nor unique once it is cleaned. */
export function fileNameOf({ name, family }: NamedInstance): string {
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return family === 'file' ? `${name.replace(/[^\w=.-]+/g, '_').slice(-80)}-${hash}` : name;
}

/** On Windows, a name such as `aux.csv` stands for a device. */
export function portable(name: string): string {
  return /^(con|prn|aux|nul|com\d|lpt\d)\./i.test(name) ? `_${name}` : name;
}

/** The name may come from an edited results.csv, and must stay one part of a path. */
function leafOf(named: NamedInstance, ending: string): string {
  return portable(fileNameOf(named).replace(/[/\\]/g, '_') + ending);
}

/** The path of an instance that a plugin's family generated, relative to the run folder. */
export function generatedPath(named: NamedInstance): string {
  return `${INPUTS}/generated/${leafOf(named, '.json')}`;
}

/** Relative to the run folder. Only a folder that was written without inputs/ has the other three beside a certificate. */
export function certificatePaths(
  named: NamedInstance,
): Record<'certificate' | 'instance' | 'costs' | 'limits', string> {
  const path = (ending: string): string => `${CERTIFICATES}/${leafOf(named, ending)}`;
  return {
    certificate: path('.cert'),
    instance: path('.json'),
    costs: path('.costs.csv'),
    limits: path('.limits.csv'),
  };
}
