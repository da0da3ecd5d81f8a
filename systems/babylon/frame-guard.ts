// Babylon asks for the next frame only after this one has returned, so one exception ends a game's loop for good.
import { toError } from '../state/events.js';

/** A fault whose message differs on every frame must not flood the console either. */
const MOST_REPORTS = 20;

export class FrameGuard {
  private readonly reported = new Set<string>();

  /** Runs `work`. What it throws goes to the console, once. `doing` completes "failed while". */
  run(doing: string, work: () => void): void {
    try {
      work();
    } catch (thrown) {
      this.report(doing, thrown);
    }
  }

  /** For code that runs for every agent, and catches for itself rather than make a closure each time. */
  report(doing: string, thrown: unknown): void {
    const message = `The crowd failed while ${doing}, and the frame went on: ${toError(thrown).message}`;
    if (this.reported.has(message) || this.reported.size >= MOST_REPORTS) return;
    this.reported.add(message);
    console.error(new Error(message, { cause: thrown }));
  }
}
