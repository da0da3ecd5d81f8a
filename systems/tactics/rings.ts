// Shares out the places in the rings round each target, from the inside out. The kernel walks the chasers to them.
import type { Point } from '../../src/math/point.js';
import { cos, sin } from '../../src/math/portable.js';
import type { Context } from '../state/context.js';
import { fillRing, type Ring } from './ring-places.js';
import { type Chaser, isAnyoneSurrounding, listSieges, type Siege } from './sieges.js';
import { Spots } from './spots.js';

const SECONDS_BETWEEN = 0.27;
/** About 600 people. Any more wait outside. */
const MOST_RINGS = 12;
const MOST_PLACES = 128;
/** In radii: between neighbours in a ring, between rings, and what a place keeps clear of other rings' places. */
const PLACE_WIDTH = 2.45;
const RING_PITCH = 2.8;
const CLEARANCE = 1.1;

/** A siege while its rings are being filled. */
interface Work extends Siege {
  radius: number;
  innermost: number;
  waiting: Chaser[];
  /** The radius of the last ring that anyone has a place in. */
  rim: number;
}

function begin(siege: Siege): Work {
  const radius = siege.chasers.reduce((most, chaser) => Math.max(most, chaser.radius), 0);
  const reach = siege.chasers.reduce((least, chaser) => Math.min(least, chaser.reach), Infinity);
  const innermost = Math.max(reach, (siege.targetRadius + radius) * CLEARANCE + 0.1 * radius, 1.5 * radius);
  return { ...siege, radius, innermost, waiting: siege.chasers.filter(({ isAtHand }) => isAtHand), rim: 0 };
}

function pointAt({ x, y, z }: Point, radius: number, bearing: number): Point {
  return { x: x + radius * cos(2 * Math.PI * bearing), y, z: z + radius * sin(2 * Math.PI * bearing) };
}

/** Places that the target cannot see, and those that another ring has, are left out. */
function ringOf({ kernel }: Context, work: Work, index: number, spots: Spots): Ring {
  const pitch = RING_PITCH * work.radius;
  const radius = work.innermost + index * pitch;
  const count = Math.min(Math.floor((2 * Math.PI * radius) / (PLACE_WIDTH * work.radius)), MOST_PLACES);
  const isUsable = (bearing: number): boolean =>
    spots.isFree(pointAt(work.centre, radius, bearing), CLEARANCE * work.radius) &&
    kernel.isOpenRoundTarget(work.chasers[0].row, cos(2 * Math.PI * bearing), sin(2 * Math.PI * bearing), radius) !== 0;
  const places = Array.from({ length: count }, (_, k) => k / count).filter(isUsable);
  return { radius, pitch, places, isInnermost: index === 0 };
}

function fillNextRing(context: Context, work: Work, index: number, spots: Spots): void {
  const ring = ringOf(context, work, index, spots);
  const pairs = fillRing(ring, work.waiting);
  for (const [{ row }, bearing] of pairs) {
    const place = pointAt(work.centre, ring.radius, bearing);
    spots.take(place, CLEARANCE * work.radius);
    context.kernel.givePlace(row, place.x - work.centre.x, place.z - work.centre.z, Number(ring.isInnermost));
    work.rim = ring.radius;
  }
  const placed = new Set(pairs.map(([chaser]) => chaser));
  work.waiting = work.waiting.filter((chaser) => !placed.has(chaser));
}

function holdBackTheRest({ kernel }: Context, { chasers, waiting, rim, radius }: Work): void {
  const outside = rim > 0 ? rim + RING_PITCH * radius : 0;
  for (const { row } of waiting) kernel.denyPlace(row, outside);
  for (const { row, isAtHand } of chasers) if (!isAtHand) kernel.denyPlace(row, 0);
}

function fillRings(context: Context): void {
  const { arena } = context;
  const works = listSieges(context).map(begin);
  const largest = works.reduce((most, work) => Math.max(most, CLEARANCE * work.radius, work.targetRadius), 0);
  const spots = new Spots(largest, arena.floatOf('settings.height', works[0].chasers[0].row));
  for (const { centre, targetRadius } of works) spots.take(centre, targetRadius);
  for (let index = 0; index < MOST_RINGS; index++) {
    for (const work of works) if (work.waiting.length > 0) fillNextRing(context, work, index, spots);
  }
  for (const work of works) holdBackTheRest(context, work);
}

export function formRings(context: Context): void {
  const isDue = context.arena.int('tick') % Math.ceil(SECONDS_BETWEEN / context.timeStep) === 0;
  if (isDue && isAnyoneSurrounding(context)) fillRings(context);
}
