// The velocity nearest a wanted one within a disc and a set of half-planes (Seidel's incremental method).
import { Floats } from '../core/arrays';
import { clamp, cross, dot, least, length, lengthSquared, most } from '../core/math';

const PARALLEL: f32 = 1e-5;
const COLUMN_BYTES: usize = 1408;

/** Half-planes `normal · v ≥ offset` with unit normals, in columns, and the best velocity found so far. */
@unmanaged
export class Program {
  x: f32;
  z: f32;
  maxSpeed: f32;
  count: i32;

  get normalX(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 16);
  }

  get normalZ(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 16 + COLUMN_BYTES);
  }

  get offset(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 16 + 2 * COLUMN_BYTES);
  }

  /** Room for the programs that `minimiseViolation` derives from this one. */
  get derived(): Program {
    return changetype<Program>(changetype<usize>(this) + 16 + 3 * COLUMN_BYTES);
  }

  add(normalX: f32, normalZ: f32, offset: f32): void {
    const index = this.count++;
    this.normalX[index] = normalX;
    this.normalZ[index] = normalZ;
    this.offset[index] = offset;
  }

  violation(index: i32): f32 {
    return this.offset[index] - dot(this.normalX[index], this.normalZ[index], this.x, this.z);
  }
}

/**
 * Moves the solution to the best point on the edge of one half-plane that the earlier ones allow, if there is one.
 * Best is nearest the target or, with `farthest`, farthest in its direction.
 */
function solveOnEdge(program: Program, index: i32, targetX: f32, targetZ: f32, farthest: bool): bool {
  const normalX = program.normalX[index];
  const normalZ = program.normalZ[index];
  const offset = program.offset[index];
  const halfChordSquared = program.maxSpeed * program.maxSpeed - offset * offset;
  if (halfChordSquared < 0) return false;

  // The edge is offset · normal + t · (-normalZ, normalX).
  let high = sqrt<f32>(halfChordSquared);
  let low = -high;
  for (let other = 0; other < index; other++) {
    const otherX = program.normalX[other];
    const otherZ = program.normalZ[other];
    const slope = cross(normalX, normalZ, otherX, otherZ);
    const shortfall = program.offset[other] - offset * dot(normalX, normalZ, otherX, otherZ);
    if (slope > PARALLEL) low = most(low, shortfall / slope);
    else if (slope < -PARALLEL) high = least(high, shortfall / slope);
    else if (shortfall > PARALLEL * program.maxSpeed) return false;
  }
  if (low > high) return false;

  const along = cross(normalX, normalZ, targetX, targetZ);
  const t = farthest ? (along > 0 ? high : low) : clamp(along, low, high);
  program.x = offset * normalX - t * normalZ;
  program.z = offset * normalZ + t * normalX;
  return true;
}

/** Returns how many half-planes, in order, could be met together. */
function solveInPlane(program: Program, targetX: f32, targetZ: f32, farthest: bool): i32 {
  const tooFast = farthest || lengthSquared(targetX, targetZ) > program.maxSpeed * program.maxSpeed;
  const shrink: f32 = tooFast ? program.maxSpeed / length(targetX, targetZ) : 1;
  program.x = targetX * shrink;
  program.z = targetZ * shrink;
  for (let index = 0; index < program.count; index++) {
    if (program.violation(index) > 0 && !solveOnEdge(program, index, targetX, targetZ, farthest)) return index;
  }
  return program.count;
}

/** The half-planes in which no earlier soft one is violated more than the one at `index`, after the hard ones. */
function deriveProgram(program: Program, hardCount: i32, index: i32): Program {
  const derived = program.derived;
  derived.maxSpeed = program.maxSpeed;
  derived.count = 0;
  for (let hard = 0; hard < hardCount; hard++) {
    derived.add(program.normalX[hard], program.normalZ[hard], program.offset[hard]);
  }
  for (let soft = hardCount; soft < index; soft++) {
    const normalX = program.normalX[soft] - program.normalX[index];
    const normalZ = program.normalZ[soft] - program.normalZ[index];
    const size = length(normalX, normalZ);
    if (size > PARALLEL)
      derived.add(normalX / size, normalZ / size, (program.offset[soft] - program.offset[index]) / size);
  }
  return derived;
}

/** The three-dimensional program: all soft edges move outward at one rate until a velocity is allowed. */
function minimiseViolation(program: Program, hardCount: i32, firstUnmet: i32): void {
  let worst: f32 = 0;
  for (let index = firstUnmet; index < program.count; index++) {
    if (program.violation(index) <= worst) continue;
    const derived = deriveProgram(program, hardCount, index);
    // Only rounding can make this fail, and then the solution so far is as good.
    if (solveInPlane(derived, program.normalX[index], program.normalZ[index], true) === derived.count) {
      program.x = derived.x;
      program.z = derived.z;
    }
    worst = program.violation(index);
  }
}

/** Leaves the answer in the program's `x` and `z`. The first `hardCount` half-planes are never given up. */
export function solve(program: Program, hardCount: i32, wantedX: f32, wantedZ: f32): void {
  const met = solveInPlane(program, wantedX, wantedZ, false);
  if (met < program.count) minimiseViolation(program, min(hardCount, met), met);
}
