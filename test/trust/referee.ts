// The invariants of any-sequence.test.ts. It knows from the operations alone who is excused from which.
import { hasComponent } from 'bitecs';
import { distance, positionOf } from '../crowd/level.js';

/** Operations after which an agent may arrive, or be told that it cannot, once more. */
const NEW_GOAL = /Goal|Waypoints|aimOffMesh|follow|moveGroup/;
const NEW_START = /teleport|writePosition|configure/;

function demand(holds, complaint) {
  if (!holds) throw new Error(complaint());
}

export class Referee {
  /** The `arrived` and `unreachable` events that each agent has had for its present goal. */
  told = new Map();
  reordered = new Set();
  onLink = new Set();
  /** An obstacle has landed on these, and they are walking out. The count is of ticks left for the last inch. */
  evicted = new Map();
  /** These were given a bad position before their first tick, and have been reported. */
  waiting = new Set();
  /** These have been operated on since the last tick that began. */
  touched = new Set();
  known = new Set();
  edited = false;

  constructor(game) {
    this.game = game;
  }

  has = (entity, component) => hasComponent(this.game.world, entity, this.game[component]);

  note(name, entity) {
    this.edited ||= /Obstacle/.test(name);
    const leaves = /^(remove|replace|bench)$/.test(name);
    if (leaves || NEW_GOAL.test(name) || NEW_START.test(name)) this.reordered.add(entity);
    if (leaves) this.onLink.delete(entity);
    for (const agent of name === 'finishLinks' ? this.game.crowd.agents : [entity]) this.touched.add(agent);
  }

  /** What was done between the stages of an `interrupted` tick takes effect in the next. */
  checkTick(interrupted) {
    const { events, crowd } = this.game;
    for (const entity of this.reordered) this.told.delete(entity);
    for (const [name, entity, detail] of events) this.checkEvent(name, entity, detail);
    if (interrupted) return;
    for (const entity of crowd.agents) this.checkAgent(entity, events);
    this.known = new Set(crowd.agents);
    this.reordered.clear();
    this.touched.clear();
    this.edited = false;
  }

  checkEvent(name, entity, detail) {
    if (name === 'fault') {
      demand(/write a (number|point)/.test(detail.message), () => detail.message);
      if (/^Position.*waits/.test(detail.message)) this.waiting.add(entity);
      return;
    }
    demand(this.game.crowd.hasAgent(entity), () => `${name} for ${entity}, which is no agent`);
    if (name === 'linkStart') demand(!this.onLink.has(entity), () => `${entity} started a link while on one`);
    if (name === 'linkStart') this.onLink.add(entity);
    if (name === 'linkEnd') demand(this.onLink.delete(entity), () => `${entity} ended a link that it was not on`);
    const hasOneGoal = !this.has(entity, 'Follow') && !this.has(entity, 'Waypoints');
    if (name !== 'arrived' && !(name === 'unreachable' && hasOneGoal)) return;
    const told = this.told.get(entity) ?? [];
    demand(!told.includes(name), () => `${name} came twice for one goal of ${entity}`);
    this.told.set(entity, [...told, name]);
  }

  /** One who joins, is handed back by the game or comes off a link where an obstacle is walks out of it. */
  mayHaveLandedUnderObstacle(entity, events) {
    const hasLeftLink = events.some(([name, other]) => name === 'linkEnd' && other === entity);
    return (
      this.game.made.obstacles.length > 0 && (!this.known.has(entity) || this.reordered.has(entity) || hasLeftLink)
    );
  }

  checkAgent(entity, events) {
    const { crowd, Velocity, PreviousPosition, Locomotion } = this.game;
    const position = positionOf(crowd, entity);
    const speed = Math.hypot(Velocity.x[entity], Velocity.z[entity]);
    const numbers = [position.x, position.y, position.z, speed, crowd.remainingDistance(entity)];
    const isFinite = numbers.every(Number.isFinite);
    const isOn = isFinite && distance(position, crowd.nearestPoint(position)) < 0.03;
    if (this.waiting.has(entity) && !(isOn && crowd.velocitiesOf(entity).chosen.x !== 0)) return;
    this.waiting.delete(entity);
    demand(isFinite, () => `${entity} has ${numbers.join()}`);
    const { x, z } = this.game.Facing;
    demand(Math.abs(Math.hypot(x[entity], z[entity]) - 1) < 1e-4, () => `${entity} faces ${x[entity]}, ${z[entity]}`);
    if (this.has(entity, 'Kinematic') || this.has(entity, 'PhysicsDriven')) return;
    if (crowd.stateOf(entity) === 'onLink') return;

    const wasEvicted =
      this.evicted.get(entity) > 0 || this.edited || (!isOn && this.mayHaveLandedUnderObstacle(entity, events));
    demand(isOn || wasEvicted, () => `${entity} is off the navmesh at ${JSON.stringify(position)}`);
    if (wasEvicted) this.evicted.set(entity, isOn && !this.edited ? this.evicted.get(entity) - 1 : 5);
    if (wasEvicted) return;
    const top = Locomotion.maxSpeed[entity];
    demand(speed <= top * 1.001, () => `${entity} goes at ${speed}, over its top speed of ${top}`);
    if (this.touched.has(entity) || events.some(([name, other]) => name === 'linkEnd' && other === entity)) return;
    const step = Math.hypot(position.x - PreviousPosition.x[entity], position.z - PreviousPosition.z[entity]);
    const isNew = !this.known.has(entity);
    demand(isNew || step <= top * crowd.timeStep + 0.02, () => `${entity} stepped ${step} at a top speed of ${top}`);
  }
}
