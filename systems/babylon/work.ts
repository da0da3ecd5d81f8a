// Long work, written once as a generator that yields wherever it may pause, and run at once or in slices.

export type Work<Result> = Generator<void, Result>;

/** A third of a frame at 60 a second. */
const SLICE_MILLISECONDS = 5;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** A message, because timers are slowed to one a second in a hidden tab. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Goes on until the work is done, or may pause and has had its time. */
function runFor<Result>(milliseconds: number, work: Work<Result>): IteratorResult<void, Result> {
  const pauseAt = performance.now() + milliseconds;
  for (;;) {
    const step = work.next();
    if (step.done || performance.now() >= pauseAt) return step;
  }
}

export async function finishInSlices<Result>(work: Work<Result>): Promise<Result> {
  for (;;) {
    const step = runFor(SLICE_MILLISECONDS, work);
    if (step.done) return step.value;
    await nextTask();
  }
}

/** Calls `each` for 0 to `count - 1`, and may pause after every `batch` of them. */
export function* repeat(count: number, batch: number, each: (index: number) => void): Work<void> {
  // A plain function, since engines are slow to compile a loop that is inside a generator.
  const run = (from: number, to: number): void => {
    for (let index = from; index < to; index++) each(index);
  };
  for (let from = 0; from < count; from += batch) yield run(from, Math.min(count, from + batch));
}

/** The same work, with each slice of it run inside `wrap`. */
export function* wrapped<Result>(work: Work<Result>, wrap: <Step>(slice: () => Step) => Step): Work<Result> {
  for (;;) {
    const step = wrap(() => runFor(SLICE_MILLISECONDS, work));
    if (step.done) return step.value;
    yield;
  }
}
