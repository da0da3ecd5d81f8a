// The direction in which each column of the retina looks. All who have the same eye share them, so each thread keeps
// those of the last eye that it drew.
import { recordAt } from '../../core/arrays';
import { cross4, dot4, minus, splat, times } from '../../core/math';
import { raysScratch } from '../../core/scratch';
import { cosine4, direction } from './angles';

/** Those of four columns side by side, in the eye's frame. */
@unmanaged
export class Rays {
  x: v128;
  z: v128;
}

/** It comes before the rays, and says whose they are. */
@unmanaged
class Label {
  columns: f32;
  width: f32;
}

export function raysOfPatch(index: i32): Rays {
  return recordAt<Rays>(raysScratch(), index + 1);
}

/** Aims every other patch from `first` on, by turning the last one's rays. */
function aimEveryOther(first: i32, count: i32, angles: v128, turn: v128): void {
  const turnX = splat(f32x4.extract_lane(turn, 0));
  const turnZ = splat(f32x4.extract_lane(turn, 1));
  let x = cosine4(angles);
  let z = cosine4(minus(angles, splat(Mathf.PI / 2)));
  for (let index = first; index < count; index += 2) {
    raysOfPatch(index).x = x;
    raysOfPatch(index).z = z;
    const nextX = dot4(turnX, turnZ, x, z);
    z = cross4(turnX, turnZ, x, z);
    x = nextX;
  }
}

/** `width` is in radians. Two short chains of turns gather less rounding than one long one. */
export function aimRays(columns: f32, width: f32): void {
  const label = changetype<Label>(raysScratch());
  if (label.columns === columns && label.width === width) return;
  label.columns = columns;
  label.width = width;
  const count = ((columns as i32) + 3) >> 2;
  const step = width / columns;
  const angles = minus(splat(width / 2), times(f32x4(0.5, 1.5, 2.5, 3.5), splat(step)));
  const turn = direction(step * 8);
  aimEveryOther(0, count, angles, turn);
  aimEveryOther(1, count, minus(angles, splat(step * 4)), turn);
}
