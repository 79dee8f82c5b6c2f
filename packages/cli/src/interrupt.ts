/** Aborts on Ctrl-C or SIGTERM, so that a command can save what it has. A second Ctrl-C ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAtMs = Number.POSITIVE_INFINITY;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      // npm passes on the signal that the terminal has already sent us.
      if (performance.now() - firstAtMs > 500) process.exit(130);
      firstAtMs = Math.min(firstAtMs, performance.now());
      controller.abort();
    });
  }
  return controller.signal;
}
