/** Bad input or usage. The message names the file or option, the cause and the way out, and is shown as it stands. */
export class InputError extends Error {
  override name = 'InputError';
}
