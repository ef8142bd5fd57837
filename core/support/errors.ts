/** Something wrong with what the user gave us. Hosts show its message and no stack trace. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A broken invariant is a bug, not bad input. */
export function assert(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(message);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message of bad input, for a caller that can do without the result. A bug is thrown on. */
export function inputMessage(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}
