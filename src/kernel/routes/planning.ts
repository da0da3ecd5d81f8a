// Finds one agent its route, by the cheapest means that will do: a straight line, a field that others share, a search of
// its own or, for the time being, a lead in the right direction.
import { FOLLOWING, SIDE_WEIGHT, SIGNAL_UNREACHABLE } from '../constants';
import { HUGE, length, scramble } from '../core/math';
import { costOf } from '../navmesh/mesh';
import { findStraightWay } from '../search/direct';
import { endAtGoal, endAtKnownSides } from '../search/ends';
import { Field, findField, noteDemand, openField, widenField } from '../search/fields';
import { findLead, roughLength, roughness, straightLength } from '../search/lead';
import { addCorner, endsAtGoal, startPath, tracePath } from '../search/path';
import { isInReach, setOutFrom } from '../search/regions';
import { request } from '../search/request';
import { BRISK, FOUND, GAVE_UP, HASTY, RASH, runSearch } from '../search/search';
import { Agent, signal } from '../state/agent';
import {
  NEEDS_NEW_END,
  NEEDS_NOTHING,
  NEEDS_REPAIR,
  NEEDS_ROUTE,
  NEEDS_SECOND_LOOK,
  NEEDS_SHORTER,
} from '../state/route';
import { hasNavMesh, simulation, ticksIn } from '../state/simulation';
import { adoptPath, extendPath, keepOldWay } from './adoption';
import { repairRoute } from './repair';
import { walkStraightTo } from './requests';
import { possibleGain } from './savings';

/** The work of taking up a request and storing a route. */
const OVERHEAD = 4;
/** A field first spreads this many times as far as its first user is thought to be. */
const FIELD_MARGIN: f32 = 1.4;
/** Seconds until it asks again, when a field is on its way and when none is free. */
const FIELD_WAIT: f32 = 0.25;
const LONG_WAIT: f32 = 4;
/** In a hurry, a way up to this many times a straight line is searched for, with this much work. */
const WINDING: f32 = 1.3;
const HURRIED_WORK = 1000;
/** After so many in a tick have needed more, the level is taken to be cluttered, and the rest are greedier at once. */
const LONG_SEARCHES = 2;
/** What that finds is searched for again later, unless it is at most this many times a straight line. */
const NEARLY_STRAIGHT: f32 = 1.009;
/** A route that is off by at most this part of its length is not worth another search. */
const GOOD_ENOUGH: f32 = 0.004;
/** Nor is one that could gain only this part worth a field. */
const WORTH_A_FIELD: f32 = 0.1;

/** A goal just off the navmesh, such as one against a wall, counts as reached from the nearest point. */
function toleranceOf(agent: Agent): f32 {
  return 3 * simulation().meshRadius + agent.arrivalDistance;
}

function keyOfGoal(agent: Agent): u32 {
  const route = agent.route;
  const place = scramble(reinterpret<u32>(route.destinationZ) + scramble(reinterpret<u32>(route.destinationY)));
  return scramble(reinterpret<u32>(route.destinationX) + place) + agent.settings.filter;
}

function describe(agent: Agent): void {
  const wanted = request();
  const route = agent.route;
  wanted.startPolygon = agent.motion.polygon;
  wanted.startX = agent.motion.x;
  wanted.startY = agent.motion.y;
  wanted.startZ = agent.motion.z;
  wanted.goalX = route.destinationX;
  wanted.goalY = route.destinationY;
  wanted.goalZ = route.destinationZ;
  wanted.filter = agent.settings.filter;
  wanted.width = 2 * agent.gait.wallRadius;
  wanted.jamWeight = route.jamWeight;
  wanted.work += OVERHEAD;
}

/** True if the way is a straight line. */
function findEnds(agent: Agent): bool {
  const wanted = request();
  const isOnGround = endAtGoal(length(toleranceOf(agent), agent.settings.height));
  const isNear =
    isOnGround && length(wanted.end(0).x - wanted.goalX, wanted.end(0).z - wanted.goalZ) <= toleranceOf(agent);
  if (isNear && findStraightWay()) return true;
  const region = setOutFrom(wanted.startPolygon, wanted.filter);
  if (!isNear || !isInReach(wanted.end(0).polygon)) endAtKnownSides(SIDE_WEIGHT as f32, region);
  return false;
}

function reportReach(agent: Agent, isReached: bool): void {
  const route = agent.route;
  if (!agent.isTravelling) return;
  route.isUnreachable = i32(!isReached);
  if (route.isUnreachable && !route.hasToldUnreachable) signal(agent, SIGNAL_UNREACHABLE);
  route.hasToldUnreachable |= route.isUnreachable;
}

function askAgainIn(agent: Agent, seconds: f32): void {
  agent.route.retryAt = simulation().tick + ticksIn(seconds * (0.5 + agent.noise(simulation().tick)));
}

function takePath(agent: Agent): void {
  const route = agent.route;
  reportReach(agent, endsAtGoal(toleranceOf(agent), agent.settings.height));
  if (route.need & NEEDS_NEW_END && !(route.need & (NEEDS_ROUTE | NEEDS_REPAIR | NEEDS_SHORTER))) keepOldWay(agent);
  adoptPath(agent, 0);
  route.need = NEEDS_NOTHING;
  route.drift = 0;
}

/** One who has no route that it can follow gets a lead, and asks again for the whole. */
function makeDo(agent: Agent, seconds: f32): bool {
  const route = agent.route;
  if (route.need & (NEEDS_ROUTE | NEEDS_REPAIR)) {
    const rest = findLead();
    if (rest < 0) return false;
    const end = request().end(0);
    const isNear = length(end.x - route.destinationX, end.z - route.destinationZ) <= toleranceOf(agent);
    reportReach(agent, isNear && abs(end.y - route.destinationY) <= agent.settings.height);
    adoptPath(agent, rest);
    route.need = NEEDS_SHORTER;
    route.drift = 0;
  }
  askAgainIn(agent, seconds);
  return true;
}

/** False if the field does not know the way from here, or not yet. */
function followField(agent: Agent, field: Field, workLimit: i32): bool {
  const wanted = request();
  if (field.isGrowing || runSearch(workLimit, field.labels) !== FOUND || wanted.bestCost > field.frontier) return false;
  tracePath();
  const offset: f32 = wanted.bestEnd < 0 && !wanted.isCutShort ? field.offset : 0;
  if (offset > 0) extendPath(agent);
  takePath(agent);
  const isMoving = simulation().tick < agent.orders.goalStillAt;
  if (!field.isOutdated && (isMoving || offset <= GOOD_ENOUGH * agent.route.remaining)) return true;
  agent.route.need = NEEDS_SHORTER;
  askAgainIn(agent, field.isOutdated ? 2 : FIELD_WAIT);
  return true;
}

/** Returns whether the request is settled, and false if the agent must search by itself. */
function useField(agent: Agent, field: Field, distance: f32, workLimit: i32): bool {
  if (agent.route.need !== NEEDS_SHORTER) field.isLeisurely = 0;
  if (followField(agent, field, workLimit)) return true;
  if (field.isGrowing || widenField(field, FIELD_MARGIN * distance)) return makeDo(agent, FIELD_WAIT);
  if (field.isOutdated) field.close();
  return false;
}

/** A greedy search. What it finds is searched for again later, unless it is hardly longer than a straight line. */
function searchHastily(agent: Agent, workLimit: i32, greed: f32): bool {
  if (runSearch(workLimit, null, greed) !== FOUND) return false;
  tracePath();
  takePath(agent);
  if (agent.route.remaining <= NEARLY_STRAIGHT * straightLength()) return true;
  agent.route.need = NEEDS_SHORTER;
  askAgainIn(agent, FIELD_WAIT);
  return true;
}

/** Whether its route leads to the right end, and has too little to gain from a field. */
function isNearlyStraight(agent: Agent): bool {
  return agent.route.need === NEEDS_SHORTER && possibleGain(agent) <= WORTH_A_FIELD;
}

/** For a route that is too long to be shortened with care. False if only a field will do, which costs far more. */
function settleForBrisk(agent: Agent, workLimit: i32): bool {
  if (agent.route.need !== NEEDS_SHORTER || (simulation().isWinding && !isNearlyStraight(agent))) return false;
  if (runSearch(workLimit, null, BRISK) === FOUND) {
    tracePath();
    takePath(agent);
  } else if (isNearlyStraight(agent)) agent.route.need = NEEDS_NOTHING;
  return agent.route.need === NEEDS_NOTHING;
}

/** For a way that is too long to search in a tick. */
function leaveToField(agent: Agent, distance: f32, hasField: bool, workLimit: i32): void {
  request().jamWeight = agent.route.jamWeight = 0;
  if (settleForBrisk(agent, workLimit)) return;
  const hasWay =
    makeDo(agent, FIELD_WAIT) ||
    searchHastily(agent, workLimit / 4, HASTY) ||
    searchHastily(agent, workLimit / 2, RASH);
  if (agent.route.need === NEEDS_NOTHING || isNearlyStraight(agent)) return;
  const isComing = hasField || openField(FIELD_MARGIN * distance, agent.route.need === NEEDS_SHORTER);
  askAgainIn(agent, !hasWay ? FIELD_WAIT / 2 : isComing ? FIELD_WAIT : LONG_WAIT);
}

/** False if the search is too long. With no way at all, which only a flaw in the navmesh can cause, it stays where it is. */
function searchAlone(agent: Agent, workLimit: i32): bool {
  const wanted = request();
  const outcome = runSearch(workLimit);
  if (outcome === GAVE_UP) return false;
  if (outcome === FOUND) tracePath();
  else {
    startPath();
    addCorner(wanted.startX, wanted.startY, wanted.startZ, 0);
  }
  takePath(agent);
  return true;
}

/** A way that is nearly straight is found about as soon as a lead. */
function hurry(agent: Agent, distance: f32): bool {
  const isWinding = distance > WINDING * straightLength() + roughness();
  if (isWinding && makeDo(agent, FIELD_WAIT)) return true;
  if (request().longSearches < LONG_SEARCHES && searchHastily(agent, HURRIED_WORK / 2, BRISK)) return true;
  request().longSearches++;
  return searchHastily(agent, HURRIED_WORK, HASTY) || (!isWinding && makeDo(agent, FIELD_WAIT));
}

function planWhole(agent: Agent, isHurried: bool, workLimit: i32): void {
  const wanted = request();
  const workBefore = wanted.work;
  if (findEnds(agent)) return takePath(agent);
  const distance = roughLength();
  const mayShare = wanted.jamWeight === 0 && costOf(wanted.filter, wanted.startPolygon) < HUGE;
  // A field for a goal nearby gives no better route the second time.
  const field = mayShare ? findField(agent.route.need === NEEDS_SHORTER && !agent.has(FOLLOWING) ? 0 : distance) : null;
  if (field && useField(agent, field, distance, workLimit)) return;
  const isSettled = (isHurried && hurry(agent, distance)) || searchAlone(agent, workLimit);
  if (!isSettled) return leaveToField(agent, distance, field !== null, workLimit);
  const key = agent.has(FOLLOWING) ? scramble(agent.settings.followTarget) + wanted.filter : keyOfGoal(agent);
  const isWorthIt = mayShare && noteDemand(key + reinterpret<u32>(wanted.width), wanted.work - workBefore);
  if (isWorthIt && !findField(0)) openField(FIELD_MARGIN * distance, false);
}

function crossPlane(agent: Agent): void {
  const route = agent.route;
  walkStraightTo(agent, route.destinationX, agent.motion.y, route.destinationZ);
  route.need = NEEDS_NOTHING;
  route.drift = 0;
}

/** One who is hurried, because many wait, makes do with a lead. No search of its own may take more than `workLimit`. */
export function planRoute(agent: Agent, isHurried: bool, workLimit: i32): void {
  const route = agent.route;
  describe(agent);
  if (!hasNavMesh()) return crossPlane(agent);
  const isLocal = route.need & (NEEDS_REPAIR | NEEDS_SECOND_LOOK) && !(route.need & NEEDS_ROUTE);
  if (isLocal) {
    const isSettled = repairRoute(agent, workLimit) || !(route.need & NEEDS_REPAIR);
    if (isSettled) route.need &= ~(NEEDS_REPAIR | NEEDS_SECOND_LOOK);
    if (isSettled) return;
  }
  planWhole(agent, isHurried, workLimit);
}
