/**
 * Runs `task` now and then, until `signal` aborts. It pauses while the tab is hidden, and runs at
 * once when the tab is shown again.
 * @param {() => Promise<void>} task must not reject
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
export function poll(task, milliseconds, signal) {
  if (signal.aborted) return;
  let running = false;
  async function run() {
    if (running || document.hidden) return;
    running = true;
    await task();
    running = false;
  }
  const timer = setInterval(run, milliseconds);
  document.addEventListener("visibilitychange", run, { signal });
  signal.addEventListener("abort", () => clearInterval(timer));
}
