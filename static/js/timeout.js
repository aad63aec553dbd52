// AbortSignal.timeout came in Safari 16, and the pages also run on Safari 15.

/**
 * Returns a signal that aborts a request which has taken this long.
 * @param {number} milliseconds
 */
export function timeoutSignal(milliseconds) {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), milliseconds);
  return controller.signal;
}
