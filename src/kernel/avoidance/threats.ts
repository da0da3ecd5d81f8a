// Predicted collisions with neighbours, for the models that look ahead.
import { NEIGHBOUR_COLUMN_BYTES } from '../constants';
import { Floats, Ints } from '../core/arrays';
import {
  choose,
  cross4,
  dot4,
  HUGE,
  least,
  length,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  splat,
  TINY,
  times,
} from '../core/math';
import {
  modelScratch,
  neighbourRadius,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
} from './view';

/** Of a gap narrower than the personal space, the part that is defended. */
const DEFENDED_GAP: f32 = 0.5;
/** Bodies nearer than this part of their two radii overlap. Above it they only touch, as they do in any queue. */
export const OVERLAP: f32 = 0.95;
/** Seconds that an agent looks ahead however near its target is. */
const LEAST_HORIZON: f32 = 1;
/** Seconds from the top speed to rest. */
const STOPPING_TIME: f32 = 0.5;

/** What lies beyond the target is no threat: else a person standing behind a goal would make it unreachable. */
export function horizonWithinTarget(self: View, horizon: f32): f32 {
  if (self.isLiteral) return horizon;
  return least(horizon, most(self.targetDistance / (self.speed + TINY), LEAST_HORIZON));
}

/** For a standing agent that nothing threatens. It brakes evenly, because a decay would never reach zero. */
export function comeToRest(self: View): void {
  const lost = (self.maxSpeed * self.interval) / STOPPING_TIME;
  const kept = most(1 - (lost + TINY) / length(self.velocityX, self.velocityZ), 0);
  self.chosenX = self.velocityX * kept;
  self.chosenZ = self.velocityZ * kept;
}

/** The distance to keep between centres: both bodies, and as much of the personal space as is still free. */
export function comfortableReach(self: View, distance: v128, radius: v128): v128 {
  const bodies = plus(splat(self.radius), radius);
  if (self.isLiteral) return plus(bodies, splat(self.personalSpace));
  const free = f32x4.pmax(times(minus(distance, bodies), splat(DEFENDED_GAP)), splat(0));
  return plus(bodies, f32x4.pmin(free, splat(self.personalSpace)));
}

/** When a point leaving the origin enters the disc at (x, z). From inside: at once if it goes deeper, else never. */
export function entryTime(x: v128, z: v128, reach: v128, closingX: v128, closingZ: v128): v128 {
  const toward = dot4(x, z, closingX, closingZ);
  const miss = cross4(x, z, closingX, closingZ);
  const reachSquared = times(reach, reach);
  const discriminant = minus(times(reachSquared, lengthSquared4(closingX, closingZ)), times(miss, miss));
  const time = over(minus(lengthSquared4(x, z), reachSquared), plus(toward, f32x4.sqrt(discriminant)));
  const hits = v128.and(f32x4.gt(toward, splat(0)), f32x4.gt(discriminant, splat(0)));
  return choose(hits, f32x4.pmax(time, splat(0)), splat(HUGE));
}

const COLUMN_BYTES: usize = NEIGHBOUR_COLUMN_BYTES;

/** The neighbours on a collision course, soonest first, at the start of the model's scratch memory. */
@unmanaged
export class Threats {
  count: i32;
  /** Seconds up to which a collision counts. */
  horizon: f32;

  get overlapping(): bool {
    return this.count > 0 && this.time[0] < 0;
  }

  get neighbour(): Ints {
    return changetype<Ints>(changetype<usize>(this) + COLUMN_BYTES);
  }

  get time(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 2 * COLUMN_BYTES);
  }

  /** By neighbour, not by threat: its comfortable reach. */
  get reach(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 3 * COLUMN_BYTES);
  }

  /** By neighbour, not by threat: its time to collision. */
  get timeOfNeighbour(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 4 * COLUMN_BYTES);
  }

  /** By neighbour: a mark for the model's own use. */
  get selected(): Ints {
    return changetype<Ints>(changetype<usize>(this) + 5 * COLUMN_BYTES);
  }

  /** The neighbours, in an order of the model's own. */
  get order(): Ints {
    return changetype<Ints>(changetype<usize>(this) + 6 * COLUMN_BYTES);
  }

  /** The first byte that the model may use for itself. */
  get end(): usize {
    return changetype<usize>(this) + 7 * COLUMN_BYTES;
  }

  insert(neighbour: i32): void {
    const time = this.timeOfNeighbour[neighbour];
    let place = this.count++;
    for (; place > 0 && this.time[place - 1] > time; place--) {
      this.time[place] = this.time[place - 1];
      this.neighbour[place] = this.neighbour[place - 1];
    }
    this.time[place] = time;
    this.neighbour[place] = neighbour;
  }
}

/**
 * The first `limit` neighbours in view that the desired velocity meets within the horizon.
 * One that overlaps the agent, or in the papers its personal space, is felt, seen or not, and has a time of -1.
 * A standing agent sees all round.
 */
export function findThreats(
  self: View,
  desiredX: f32,
  desiredZ: f32,
  viewCosine: f32,
  horizon: f32,
  limit: i32,
): Threats {
  const threats = changetype<Threats>(modelScratch());
  const viewEdge = splat(viewCosine * length(self.preferredX, self.preferredZ));
  threats.count = 0;
  threats.horizon = horizon;
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const radius = neighbourRadius().lanes(first);
    const distance = f32x4.sqrt(lengthSquared4(x, z));
    const reach = comfortableReach(self, distance, radius);
    const closingX = minus(splat(desiredX), neighbourVelocityX().lanes(first));
    const closingZ = minus(splat(desiredZ), neighbourVelocityZ().lanes(first));
    const seen = f32x4.ge(dot4(x, z, splat(self.preferredX), splat(self.preferredZ)), times(viewEdge, distance));
    const tooClose = self.isLiteral ? reach : times(plus(splat(self.radius), radius), splat(OVERLAP));
    const overlapping = f32x4.lt(distance, tooClose);
    const time = choose(overlapping, splat(-1), choose(seen, entryTime(x, z, reach, closingX, closingZ), splat(HUGE)));
    threats.reach.setLanes(first, reach);
    threats.timeOfNeighbour.setLanes(first, time);
    for (let lanes = i32x4.bitmask(f32x4.le(time, splat(horizon))); lanes; lanes &= lanes - 1) {
      threats.insert(first + ctz(lanes));
    }
  }
  threats.count = min(threats.count, limit);
  return threats;
}
