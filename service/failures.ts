import { InputError } from '../core/model/errors.js';

export class WorkerLost extends Error {
  constructor() {
    super('The process that did this work stopped, perhaps for lack of memory. The project is unharmed: try again.');
  }
}

/** Whether a failure is no fault of ours. An error from a system call names its file and cause, such as a full disk. */
export const isExpected = (error: unknown): error is Error =>
  error instanceof InputError || error instanceof WorkerLost || (error instanceof Error && 'syscall' in error);

/** What the user is told. */
export const messageOf = (error: unknown): string =>
  isExpected(error)
    ? error.message
    : `Tautline itself failed. Please report this: ${error instanceof Error ? error.message : String(error)}`;
