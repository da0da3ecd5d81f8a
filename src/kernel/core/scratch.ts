import { MODEL_SCRATCH_OFFSET, RAYS_SCRATCH_OFFSET, STAGE_SCRATCH_OFFSET } from '../constants';
import { scratch } from './addresses';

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

export function nearbyScratch(): usize {
  return block(11);
}

export function dueScratch(): usize {
  return block(10);
}

/** Borrowed from the model, which needs its scratch only while it decides, after every search. */
export function pieceScratch(): usize {
  return scratch + MODEL_SCRATCH_OFFSET;
}

/** Nothing else uses it, so it keeps its contents from one decision to the next. */
export function raysScratch(): usize {
  return scratch + RAYS_SCRATCH_OFFSET;
}

/** Three blocks. */
export function contactScratch(): usize {
  return block(6);
}
