import { MODEL_SCRATCH_OFFSET, STAGE_SCRATCH_OFFSET } from '../constants';

// Each thread has its own instance of the kernel, and so its own globals.
export let scratch: usize = 0;
export let thread: i32 = 0;

export function setScratch(address: usize, threadIndex: i32): void {
  scratch = address;
  thread = threadIndex;
}

/** One of twelve 4 kB blocks for the shared stages. */
function block(index: i32): usize {
  return scratch + STAGE_SCRATCH_OFFSET + index * 4096;
}

export function candidateIndicesScratch(): usize {
  return block(0);
}

export function candidateDistancesScratch(): usize {
  return block(1);
}

export function rankScratch(): usize {
  return block(2);
}

export function floodScratch(): usize {
  return block(3);
}

export function routeScratch(): usize {
  return block(4);
}

/** Room for one entity's columns. */
export function recordScratch(): usize {
  return block(5);
}

export function situationScratch(): usize {
  return block(9);
}

export function dueScratch(): usize {
  return block(10);
}

/** Borrowed from the model, which needs its scratch only while it decides, after every search. */
export function pieceScratch(): usize {
  return scratch + MODEL_SCRATCH_OFFSET;
}

/** Three blocks. */
export function contactScratch(): usize {
  return block(6);
}
