// Searches that spread from a goal, a little on each tick, and then serve everyone who is bound there. A field is opened
// when the searches for one goal have cost as much as it would, or when one alone is too long for a tick.
import { DEMAND_SLOTS, FIELD_COUNT, FIELDS_ADDRESS } from '../constants';
import { recordAt } from '../core/arrays';
import { HUGE, length, most } from '../core/math';
import { locate, skin } from '../navmesh/locate';
import { heightAt } from '../navmesh/mesh';
import { castRay, rayPolygon } from '../navmesh/ray';
import { simulation } from '../state/simulation';
import { countWalked } from './census';
import { CROSSING, Label, Labels, labelTable } from './labels';
import { digestOf, rateOf, request, unitRadius } from './request';
import { addOrigin, beginSearch } from './search';
import { advance, sweepFrom } from './sweep';
import { freeWindow, NO_WINDOW, takeNewWindow, windowAt } from './windows';

/** Seconds: a field may make room for another when unused for the first, and is dropped when unused for the second. */
const HELD_FOR: f32 = 0.7;
const KEPT_FOR: f32 = 10;
/** How long one that the navmesh has changed under still serves, so that constant changes starve nobody. */
const OUTDATED_FOR: f32 = 1;
/** The work spent on one goal, for each polygon of the navmesh, at which a field is worth opening. */
const WORTHWHILE = 2;
/** A field serves a goal in sight of its own that is off by at most this part of the way. */
const MOST_OFFSET: f32 = 0.125;

/** @shared */
@unmanaged
export class Field {
  isOpen: i32;
  filter: i32;
  filterDigest: i32;
  width: f32;
  /** The first of its ends, and their number. */
  x: f32;
  y: f32;
  z: f32;
  endCount: i32;
  /** It spreads until it knows every way that costs less than this. */
  radius: f32;
  usedAt: i32;
  grownAt: i32;
  isOutdated: i32;
  /** Only one who has a way to follow meanwhile is waiting for it. */
  isLeisurely: i32;

  get labels(): Labels {
    return labelTable(((changetype<usize>(this) - FIELDS_ADDRESS) / offsetof<Field>()) as i32);
  }

  /** Every way that costs less is known. */
  get frontier(): f32 {
    const labels = this.labels;
    // Entries that have been replaced go first: a saved field has none.
    while (labels.heapSize > 0 && labels.at(load<i32>(labels.heapEntries)).estimate !== labels.heap.leastKey)
      labels.heap.pop();
    return labels.heap.leastKey;
  }

  get isGrowing(): bool {
    return this.isOpen !== 0 && this.frontier < this.radius;
  }

  /** From its first end to the request's. */
  get offset(): f32 {
    return length(request().end(0).x - this.x, request().end(0).z - this.z);
  }

  close(): void {
    this.labels.clear();
    memory.fill(changetype<usize>(this), 0, offsetof<Field>());
  }
}

/** The work that has lately gone into one goal. Work for other goals with the same slot counts against it. */
@unmanaged
class Demand {
  key: i32;
  work: i32;
}

function fieldAt(index: i32): Field {
  return recordAt<Field>(FIELDS_ADDRESS, index);
}

function secondsSince(tick: i32): f32 {
  return ((simulation().tick - tick) as f32) * simulation().timeStep;
}

/** Returns whether a field for that goal has become worth its cost. */
export function noteDemand(key: u32, work: i32): bool {
  const demand = recordAt<Demand>(changetype<usize>(fieldAt(FIELD_COUNT)), key % DEMAND_SLOTS);
  const isSame = demand.key === (key as i32);
  demand.work += isSame ? work : -work;
  if (demand.work < 0) demand.key = key;
  demand.work = abs(demand.work);
  if (!isSame || demand.work < WORTHWHILE * countWalked()) return false;
  demand.work = 0;
  return true;
}

function seesEnd(field: Field): bool {
  const wanted = request();
  const end = wanted.end(0);
  if (field.offset === 0) return abs(end.y - field.y) <= unitRadius();
  wanted.work += 4;
  const isFree = castRay(end.polygon, end.x, end.z, field.x - end.x, field.z - end.z, wanted.filter, 1) === 1;
  return isFree && abs(heightAt(rayPolygon, field.x, field.z) - field.y) <= 2 * unitRadius();
}

/** The field that best serves the request, whose way is about `distance` long. */
export function findField(distance: f32): Field | null {
  const wanted = request();
  let best: Field | null = null;
  for (let index = 0; index < FIELD_COUNT; index++) {
    const field = fieldAt(index);
    if (!field.isOpen || field.filter !== wanted.filter || field.width !== wanted.width) continue;
    // One that is grown at leisure is not worth waiting for, nor hurrying for, unless it is for this very goal.
    const isExact = wanted.endCount > 1 || wanted.width > 0 || (field.isLeisurely !== 0 && field.isGrowing);
    if (field.endCount !== wanted.endCount || field.offset > (isExact ? 0 : MOST_OFFSET * distance)) continue;
    if (best && (field.isGrowing === best.isGrowing ? field.offset >= best.offset : field.isGrowing)) continue;
    if (field.filterDigest === digestOf(wanted.filter) && seesEnd(field)) best = field;
  }
  if (best) best.usedAt = simulation().tick;
  return best;
}

/** The one that has been unused for longest, or else a leisurely one for a need that is not. */
function fieldToReplace(isLeisurely: bool): Field | null {
  let field = fieldAt(0);
  for (let index = 1; index < FIELD_COUNT && field.isOpen; index++) {
    if (!fieldAt(index).isOpen || fieldAt(index).usedAt < field.usedAt) field = fieldAt(index);
  }
  if (!field.isOpen || secondsSince(field.usedAt) >= HELD_FOR) return field;
  for (let index = 0; index < FIELD_COUNT && !isLeisurely; index++)
    if (fieldAt(index).isLeisurely) return fieldAt(index);
  return null;
}

/** For the request's ends. False if every field is in use. */
export function openField(radius: f32, isLeisurely: bool): bool {
  const wanted = request();
  const field = fieldToReplace(isLeisurely);
  if (!field) return false;
  field.close();
  field.isOpen = 1;
  field.isLeisurely = i32(isLeisurely);
  field.filter = wanted.filter;
  field.filterDigest = digestOf(wanted.filter);
  field.width = wanted.width;
  field.x = wanted.end(0).x;
  field.y = wanted.end(0).y;
  field.z = wanted.end(0).z;
  field.endCount = wanted.endCount;
  field.radius = radius;
  field.usedAt = field.grownAt = simulation().tick;
  beginSearch(field.labels, true, field.x, field.z);
  for (let index = 0; index < wanted.endCount; index++) {
    const end = wanted.end(index);
    addOrigin(end.x, end.y, end.z, end.polygon, end.extra);
  }
  return true;
}

/** The polygon just past a label, on the navmesh as it is now. False if an obstacle has covered it. */
function relocate(labels: Labels, label: Label): bool {
  const parent = labels.at(max(label.parent, 0));
  const distance = length(label.x - parent.x, label.z - parent.z);
  const onward: f32 = label.kind & CROSSING && distance > 0 ? (4 * skin(label.x, label.z)) / distance : 0;
  const x = label.x + onward * (label.x - parent.x);
  const z = label.z + onward * (label.z - parent.z);
  request().work += 4;
  label.polygon = locate(x, label.y, z, request().filter, unitRadius() / 2);
  if (label.polygon >= 0) label.rate = rateOf(label.polygon);
  else label.estimate = -1;
  return label.polygon >= 0;
}

/** A label is swept from in one go, so that no window outlives a pause. */
function grow(field: Field, workLimit: i32): void {
  const wanted = request();
  const labels = field.labels;
  wanted.filter = field.filter;
  wanted.width = field.width;
  wanted.jamWeight = 0;
  beginSearch(labels, true, field.x, field.z);
  field.grownAt = simulation().tick;
  while (wanted.work < workLimit && field.isGrowing) {
    const index = labels.heap.pop();
    if (labels.at(index).polygon < 0 && !relocate(labels, labels.at(index))) continue;
    wanted.work++;
    sweepFrom(index);
    for (let window = takeNewWindow(); window !== NO_WINDOW; window = takeNewWindow()) {
      advance(windowAt(window));
      freeWindow(window);
    }
  }
}

export function dropOldFields(): void {
  for (let index = 0; index < FIELD_COUNT; index++) {
    const field = fieldAt(index);
    if (!field.isOpen) continue;
    const isStale = field.isOutdated !== 0 && secondsSince(field.grownAt) > OUTDATED_FOR;
    const unusedFor: f32 = field.isGrowing ? 4 * HELD_FOR : KEPT_FOR;
    if (isStale || secondsSince(field.usedAt) > unusedFor || field.filterDigest !== digestOf(field.filter))
      field.close();
  }
}

function isGrowingAt(index: i32, isLeisurely: bool): bool {
  return fieldAt(index).isGrowing && fieldAt(index).isLeisurely === i32(isLeisurely);
}

/** Shares the budget among the fields of one kind, and returns the work that was done. */
export function growFields(budget: i32, isLeisurely: bool): i32 {
  const workBefore = request().work;
  let growing = 0;
  for (let index = 0; index < FIELD_COUNT; index++) growing += i32(isGrowingAt(index, isLeisurely));
  for (let index = 0; index < FIELD_COUNT && budget > 0; index++) {
    if (isGrowingAt(index, isLeisurely)) grow(fieldAt(index), request().work + budget / growing);
  }
  return request().work - workBefore;
}

/** Makes a field spread farther, if it can. */
export function widenField(field: Field, radius: f32): bool {
  field.radius = most(radius, 2 * field.frontier + unitRadius());
  return field.frontier < HUGE;
}

/** After an obstacle, an area or a link has changed. */
export function outdateFields(): void {
  for (let index = 0; index < FIELD_COUNT; index++) {
    const field = fieldAt(index);
    field.isOutdated = field.isOpen;
    for (let label = 0; label < field.labels.count; label++) field.labels.at(label).polygon = -1;
  }
}

export function closeFields(): void {
  for (let index = 0; index < FIELD_COUNT; index++) fieldAt(index).close();
  memory.fill(changetype<usize>(fieldAt(FIELD_COUNT)), 0, DEMAND_SLOTS * offsetof<Demand>());
}
