import { vi } from 'vitest';
import { programFor } from '../../dist/harness/cli/commands.js';
import { runProgram } from '../../dist/harness/cli/terminal/program.js';

/** As `pricebench` in cli.ts, without the half second that a process takes to start. */
export async function inProcess(line, ...more) {
  const words = [...line.split(' ').filter(Boolean), ...more];
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  try {
    await runProgram(await programFor(words), words);
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status: process.exitCode ?? 0, stdout, stderr, json: () => JSON.parse(stdout) };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}
