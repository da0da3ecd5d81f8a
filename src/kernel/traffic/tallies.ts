// Who is at each mouth of a passage, in each direction. It is counted afresh each time, and keeps no history.
import { REFERENCE_RADIUS, TALLY_WORDS } from '../constants';
import { Ints, recordAt } from '../core/arrays';
import { dot, HUGE, least, lengthSquared, most, scramble } from '../core/math';
import { Mouth } from '../state/passage';
import { simulation } from '../state/simulation';

/** In mean radii: the side of a cell of the index, and the most by which two floors' mouths differ in height. */
const CELL: f32 = 20;
const FLOOR: f32 = 6;
const HEADER_BYTES = 32;

/** Those who go one way through a passage. */
@unmanaged
export class Side {
  count: i32;
  /** How many of them will come out of a wide passage here, and the sum of the ways that they go on. */
  outbound: i32;
  onwardX: f32;
  onwardZ: f32;
  /** The best rank among those who have been let in, or 0, and their least frustration. */
  admittedRank: i32;
  frustration: f32;
  /** Among the rest of those who take turns there: the best claim to go next, and the longest wait in beats. */
  claim: i32;
  wait: f32;

  clear(): void {
    this.count = this.outbound = this.admittedRank = this.claim = 0;
    this.onwardX = this.onwardZ = this.wait = 0;
    this.frustration = HUGE;
  }

  merge(other: Side): void {
    this.count += other.count;
    this.outbound += other.outbound;
    this.onwardX += other.onwardX;
    this.onwardZ += other.onwardZ;
    this.admittedRank = max(this.admittedRank, other.admittedRank);
    this.frustration = least(this.frustration, other.frustration);
    this.claim = max(this.claim, other.claim);
    this.wait = most(this.wait, other.wait);
  }
}

@unmanaged
export class Tally {
  x: f32;
  y: f32;
  z: f32;
  rightX: f32;
  rightZ: f32;
  signedLink: i32;
  /** The next tally in its bucket. */
  next: Tally;
  /** Its stream crosses another, and one of those has been let in; see crossings.ts. */
  isCrossed: bool;
  isStopped: bool;

  /** False past the end of a bucket, and where there was no room. */
  get exists(): bool {
    return changetype<usize>(this) !== 0;
  }

  /** Those who name this very mouth. */
  get own(): Side {
    return recordAt<Side>(changetype<usize>(this) + HEADER_BYTES, 0);
  }

  /** All who go through the same opening, with them and against them. */
  get along(): Side {
    return recordAt<Side>(changetype<usize>(this) + HEADER_BYTES, 1);
  }

  get against(): Side {
    return recordAt<Side>(changetype<usize>(this) + HEADER_BYTES, 2);
  }

  get across(): Side {
    return recordAt<Side>(changetype<usize>(this) + HEADER_BYTES, 3);
  }

  get mouth(): Mouth {
    return changetype<Mouth>(this);
  }
}

export function tallyAt(index: i32): Tally {
  return changetype<Tally>(simulation().tallies + index * TALLY_WORDS * 4);
}

export function meanRadius(): f32 {
  return simulation().crowdScale * (REFERENCE_RADIUS as f32);
}

function bucketOf(cellX: i32, cellZ: i32): i32 {
  return scramble(cellX * 73856093 + cellZ) & (simulation().tallyLimit - 1);
}

function cellOf(coordinate: f32): i32 {
  return floor<f32>(coordinate / (CELL * meanRadius())) as i32;
}

function buckets(): Ints {
  return simulation().tallyBuckets;
}

export function firstIn(bucket: i32): Tally {
  return changetype<Tally>(buckets()[bucket]);
}

export function bucketNear(tally: Tally, cellsX: i32, cellsZ: i32): i32 {
  return bucketOf(cellOf(tally.x) + cellsX, cellOf(tally.z) + cellsZ);
}

export function clearTallies(): void {
  simulation().tallyCount = 0;
  memory.fill(changetype<usize>(buckets()), 0, simulation().tallyLimit * 4);
}

/** The tally of a mouth, which is made if it is new. Where there is no room, agents do without advice. */
export function tallyOf(mouth: Mouth, signedLink: i32): Tally {
  const bucket = signedLink !== 0 ? bucketOf(abs(signedLink), 0) : bucketOf(cellOf(mouth.x), cellOf(mouth.z));
  for (let tally = firstIn(bucket); tally.exists; tally = tally.next) {
    const isSame = tally.x === mouth.x && tally.y === mouth.y && tally.z === mouth.z && tally.rightX === mouth.rightX;
    if (tally.signedLink === signedLink && (signedLink !== 0 || (isSame && tally.rightZ === mouth.rightZ)))
      return tally;
  }
  if (simulation().tallyCount === simulation().tallyLimit) return changetype<Tally>(0);
  const tally = tallyAt(simulation().tallyCount++);
  tally.mouth.set(mouth.x, mouth.y, mouth.z, mouth.rightX, mouth.rightZ);
  tally.signedLink = signedLink;
  tally.next = firstIn(bucket);
  tally.isCrossed = tally.isStopped = false;
  buckets()[bucket] = changetype<i32>(tally);
  tally.own.clear();
  return tally;
}

/** Each corner of a door has a gap of its own, so one opening has several mouths, close together. */
function isSameOpening(a: Tally, b: Tally): bool {
  if (a.signedLink !== 0 || b.signedLink !== 0) return abs(a.signedLink) === abs(b.signedLink);
  const near = least(1.5 * meanRadius() + 0.6 * least(a.mouth.halfWidth, b.mouth.halfWidth), (CELL / 2) * meanRadius());
  return lengthSquared(a.x - b.x, a.z - b.z) < near * near && abs(a.y - b.y) < FLOOR * meanRadius();
}

function addBucket(tally: Tally, bucket: i32): void {
  for (let other = firstIn(bucket); other.exists; other = other.next) {
    if (!isSameOpening(tally, other)) continue;
    const agreement = dot(tally.rightX, tally.rightZ, other.rightX, other.rightZ);
    const isOpposed = tally.signedLink === 0 ? agreement < 0 : tally.signedLink !== other.signedLink;
    // Mouths that are square on to each other belong to two openings that meet at a corner.
    if (abs(agreement) < 0.5 * tally.mouth.halfWidth * other.mouth.halfWidth && tally.signedLink === 0) continue;
    const side = isOpposed ? tally.against : tally.along;
    side.merge(other.own);
  }
}

/** Fills in each tally's `along` and `against`. */
export function joinTallies(): void {
  const half = (CELL / 2) * meanRadius();
  for (let index = 0; index < simulation().tallyCount; index++) {
    const tally = tallyAt(index);
    tally.along.clear();
    tally.against.clear();
    tally.across.clear();
    if (tally.signedLink !== 0) addBucket(tally, bucketOf(abs(tally.signedLink), 0));
    for (let cell = 0; cell < 4 && tally.signedLink === 0; cell++) {
      addBucket(tally, bucketOf(cellOf(tally.x - half) + (cell & 1), cellOf(tally.z - half) + (cell >> 1)));
    }
  }
}
