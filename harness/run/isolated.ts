// Runs jobs in processes of their own (host.ts). A thread cannot contain a crash in native code, a fatal lack of
// memory or a command's children, and users' solvers may bring any of them. The host enforces the time limit and the
// memory of its own thread. This side watches the processes that the host starts, and keeps what they all print.

import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { temporaryFolder } from '../../formats/io/files.js';
import {
  commandFiles,
  hasPrintedTooMuch,
  SCRATCH_VARIABLE,
  TOO_MUCH_OUTPUT,
  tailOf,
} from '../extend/command-output.js';
import { type CommandSpec, staysRunning } from '../extend/command-spec.js';
import { isAddressSpaceLimited } from '../machine.js';
import { BUILD_ROOT } from '../version.js';
import type { FromHost, ToHost } from './host.js';
import { type Job, solverOf } from './job.js';
import { isPriced, isUnanswered, type Outcome, type Unanswered } from './outcome.js';
import { notify, type Observer, outOfMemory, type Pool, type PoolOptions, salvaged } from './pool.js';
import { auditPrinted, type Printed, printedIn } from './printed-prices.js';
import { ProcessTree } from './process-tree.js';

const CHECK_MILLISECONDS = 50;
/** A run without an answer keeps this many characters of what its solver printed, and its reason quotes the last few. */
const KEPT_CHARACTERS = 4000;
const QUOTED_CHARACTERS = 300;
/** How long to wait for the last output of a process that has been ended. */
const DRAIN_MILLISECONDS = 500;

export function startIsolated(options: PoolOptions): Pool {
  // A persistent command has hosts of its own, so that it shares no fault and no memory limit with another solver.
  const idleByOwner = new Map<string | undefined, Host[]>();
  const all = new Set<Host>();
  return {
    async run(job, observer = {}) {
      const command = options.extensions?.commands?.find(({ id }) => id === solverOf(job));
      const owner = command && staysRunning(command) ? command.id : undefined;
      const idle = idleByOwner.get(owner) ?? [];
      idleByOwner.set(owner, idle);
      let host = idle.pop();
      while (host && !host.isAlive) host = idle.pop();
      host ??= new Host(options);
      all.add(host);
      const outcome = await host.run(job, observer, owner ? undefined : command);
      if (host.isAlive) idle.push(host);
      else all.delete(host);
      return outcome;
    },
    async close() {
      await Promise.all(Array.from(all, (host) => host.end()));
    },
  };
}

class Host {
  private readonly child: ChildProcess;
  private readonly tree?: ProcessTree;
  private readonly scratch = temporaryFolder();
  private readonly closed: Promise<unknown>;
  private ending?: Promise<void>;
  private printed = '';
  /** The standard output of a command that was still running when the process was ended. */
  private unfinished?: Printed;

  constructor(private readonly options: PoolOptions) {
    const marker = `PRICEBENCH_HOST_${randomUUID().replaceAll('-', '')}`;
    this.child = fork(join(BUILD_ROOT, 'harness/run/host.js'), [marker], {
      serialization: 'advanced',
      // A session of its own keeps the terminal's Ctrl-C from it, and marks its descendants. On Windows it would open a console.
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      env: { ...process.env, REDISCLI_AUTH: undefined, [marker]: '1', [SCRATCH_VARIABLE]: this.scratch },
      // WebAssembly otherwise reserves some 10 GB of address space for each engine.
      execArgv: isAddressSpaceLimited() ? ['--disable-wasm-trap-handler'] : [],
    }).on('error', () => undefined);
    this.closed = once(this.child, 'close').catch(() => undefined);
    this.tree = this.child.pid === undefined ? undefined : new ProcessTree(this.child.pid, marker);
    for (const stream of [this.child.stdout, this.child.stderr])
      stream?.setEncoding('utf8').on('data', (text) => this.print(text));
  }

  get isAlive(): boolean {
    return this.child.connected && !this.ending;
  }

  /** @param command the job's solver, if that is started for each call */
  async run(job: Job, observer: Observer, command?: CommandSpec): Promise<Outcome> {
    this.printed = '';
    const { outcome, isSolversOwn } = await this.supervise(job, observer);
    if (!isUnanswered(outcome) || outcome.status === 'skipped') {
      // A plugin may keep a helper process from one run to the next. What a command leaves behind has no further use.
      if (command) this.tree?.endDescendants();
      if (observer.signal?.aborted || (isPriced(outcome) && outcome.killed)) await this.end();
      return outcome;
    }
    await this.end();
    if (command && job.kind === 'solve' && outcome.status === 'timeout' && outcome.cause && this.unfinished) {
      const best = await auditPrinted(command, job, this.unfinished);
      if (best) return salvaged(outcome, best, job.settings.timeLimit);
    }
    const output = this.printed.trim() || undefined;
    const quoted = output && !isSolversOwn ? `. It last printed: ${output.slice(-QUOTED_CHARACTERS)}` : '';
    return { ...outcome, reason: outcome.reason + quoted, output };
  }

  /** `isSolversOwn` unless the run was ended from outside or crashed, so that the solver could give no reason itself. */
  private async supervise(
    job: Job,
    observer: Observer,
  ): Promise<{ outcome: Outcome; isSolversOwn: boolean }> {
    const { child, options } = this;
    const interrupt = (): boolean => child.send('interrupt' satisfies ToHost);
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve) => {
        const abandon = (outcome: Unanswered): void => resolve({ outcome, isSolversOwn: false });
        child.on('message', (message: FromHost) => {
          if (!('outcome' in message)) return notify(observer, message.news);
          const { outcome } = message;
          resolve({ outcome, isSolversOwn: outcome.status === 'failed' && !outcome.cause });
        });
        child.once('exit', (status, signal) => abandon(crash(status, signal)));
        if (!this.tree) abandon({ status: 'failed', reason: 'no process could be started for it' });
        timer = setInterval(() => {
          if (options.megabytes && this.tree?.exceeds(options.megabytes))
            abandon(outOfMemory(options.megabytes));
          else if (hasPrintedTooMuch(this.scratch)) abandon({ status: 'failed', reason: TOO_MUCH_OUTPUT });
        }, CHECK_MILLISECONDS);
        child.send({ job, options } satisfies ToHost);
        if (observer.signal?.aborted) interrupt();
        observer.signal?.addEventListener('abort', interrupt);
      });
    } finally {
      clearInterval(timer);
      observer.signal?.removeEventListener('abort', interrupt);
      child.removeAllListeners('message').removeAllListeners('exit');
    }
  }

  /** Ends the process with all its descendants, and collects what they have printed. */
  end(): Promise<void> {
    this.ending ??= (async () => {
      // Once the process has been waited for, its id may belong to another.
      if (this.child.exitCode === null && this.child.signalCode === null) this.tree?.end();
      this.child.kill('SIGKILL');
      this.tree?.endDescendants();
      await Promise.race([this.closed, setTimeout(DRAIN_MILLISECONDS, undefined, { ref: false })]);
      for (const stream of [this.child.stdout, this.child.stderr]) stream?.destroy();
      const { output, errors } = commandFiles(this.scratch);
      for (const file of [output, errors]) this.print(tailOf(file, KEPT_CHARACTERS / 2));
      this.unfinished = printedIn(this.scratch);
      rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
    })();
    return this.ending;
  }

  /** What a solver prints goes to standard error, and leaves the results alone. */
  private print(text: string): void {
    process.stderr.write(text);
    this.printed = (this.printed + text).slice(-KEPT_CHARACTERS);
  }
}

function crash(status: number | null, signal: NodeJS.Signals | null): Unanswered {
  const cause = signal === 'SIGKILL' || signal === 'SIGABRT' ? ', most likely out of memory' : '';
  return { status: 'failed', reason: `its process ended with ${signal ?? `the status ${status}`}${cause}` };
}
