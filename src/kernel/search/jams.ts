// A coarse map of where people are held up or will not move, for routes to go round.
import { JAM_SIDE, REFERENCE_RADIUS } from '../constants';
import { least, length } from '../core/math';
import { simulation } from '../state/simulation';
import { LENGTH_PER_PERSON } from '../tuning';

/** Metres. */
const CELL_SIZE: f32 = 1.5;
const FLOOR_HEIGHT: f32 = 3;
/** A way is priced this far along one straight line. Jams beyond will have changed by the time they are reached. */
const MAX_SAMPLES = 48;

export function jamCellOf(x: f32, y: f32, z: f32): i32 {
  const perUnit: f32 = 1 / simulation().crowdScale;
  // Floors share the map, each shifted so that it does not lie on the one below.
  const shift = 37 * (floor<f32>((y * perUnit) / FLOOR_HEIGHT + 0.4) as i32);
  const column = ((floor<f32>((x * perUnit) / CELL_SIZE) as i32) + shift) & (JAM_SIDE - 1);
  const row = ((floor<f32>((z * perUnit) / CELL_SIZE) as i32) + shift) & (JAM_SIDE - 1);
  return row * JAM_SIDE + column;
}

/** The delay on a straight line, as a length. */
export function jamCost(x: f32, y: f32, z: f32, toX: f32, toY: f32, toZ: f32): f32 {
  const cells = length(toX - x, toZ - z) / (CELL_SIZE * simulation().crowdScale);
  const samples = ceil<f32>(2 * cells);
  let people: f32 = 0;
  for (let sample: f32 = 0.5; sample < least(samples, MAX_SAMPLES as f32); sample += 1) {
    const t = sample / samples;
    people += simulation().jams[jamCellOf(x + t * (toX - x), y + t * (toY - y), z + t * (toZ - z))];
  }
  return samples > 0
    ? ((people * cells) / samples) * LENGTH_PER_PERSON * (REFERENCE_RADIUS as f32) * simulation().crowdScale
    : 0;
}
