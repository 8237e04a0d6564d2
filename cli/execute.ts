import { CommanderError } from 'commander';
import { InputError } from '../core/model/errors.js';
import { printError } from './print.js';
import { Interrupted } from './progress.js';

const BAD_INPUT = 2;
const OUR_FAULT = 70;

function exitCodeOf(error: unknown): number {
  // Commander has already said what was wrong.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interrupted) return error.exitCode;
  // An error from a system call names its file and cause, such as a full disk.
  if (error instanceof InputError || (error instanceof Error && 'syscall' in error)) {
    printError(error.message);
    return BAD_INPUT;
  }
  printError(`Tautline itself failed. Please report this:\n${error instanceof Error ? error.stack : String(error)}`);
  return OUR_FAULT;
}

/** Runs a command as the whole work of this process, and turns a failure into a message and an exit code. */
export async function execute(command: () => Promise<unknown>): Promise<void> {
  // A reader that stops early, as `head` does, is no failure.
  for (const stream of [process.stdout, process.stderr])
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  try {
    await command();
  } catch (error) {
    process.exitCode = exitCodeOf(error);
  }
}
