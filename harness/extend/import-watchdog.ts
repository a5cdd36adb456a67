// A thread that ends the process with the status for bad input, unless it is told in time that an import is done.
import { closeSync, writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';

export interface ImportWatch {
  readonly milliseconds: number;
  readonly message: string;
}

/** Nothing interrupts a system call or native code, so a process that has not ended by then is killed. */
const KILL_MILLISECONDS = 2000;

const { milliseconds, message }: ImportWatch = workerData;

const timer = setTimeout(async () => {
  setTimeout(() => process.kill(process.pid, 'SIGKILL'), KILL_MILLISECONDS);
  writeSync(2, message);
  // Node would add that it is "waiting for the debugger to disconnect".
  closeSync(2);
  // Only the main thread can set the exit status, and only the inspector interrupts it. Its session opens no port.
  const inspector = await import('node:inspector').catch(() => undefined);
  const session = inspector && new inspector.Session();
  session?.connectToMainThread();
  session?.post('Runtime.evaluate', { expression: 'process.exit(2)' });
}, milliseconds);

parentPort?.once('message', () => clearTimeout(timer));
