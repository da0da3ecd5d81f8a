// Keeps track of a crowd's agents as they come and go, and moves each on to the present frame.
import { observe, onAdd, onRemove, query } from 'bitecs';
import type { Crowd } from '../../api.js';
import type { Hero } from '../rig/hero.js';
import type { Character } from './character.js';
import { Looks, timingOf } from './looks.js';
import { Motion, RECORD, SCALE } from './motion.js';

/** A character that is fitted to a body may be this much wider than it: arms and clothes can brush past. */
const MOST_OVERHANG = 1.5;

// An agent's flags.
const STARTED = 1;
const KINEMATIC = 2;
const PHYSICS = 4;
const HERO = 8;

export class Cast {
  readonly looks: Looks;
  readonly motion: Motion;
  /** The ids of the first `count` agents to draw as instances. */
  readonly ids: Uint32Array;
  count = 0;
  private readonly heroes = new Map<number, Hero>();
  private readonly flags: Uint8Array;
  private readonly crowd: Crowd;
  private readonly characters: readonly Character[];
  /** 0 fits each character to its agent's body. */
  private readonly scale: number;
  private readonly unsubscribe: (() => void)[];

  constructor(crowd: Crowd, characters: readonly Character[], scale: number | 'body') {
    const { Position, Velocity, Goal, PersonalSpace, Kinematic, PhysicsDriven } = crowd.components;
    const entityCapacity = Goal.x.length;
    this.crowd = crowd;
    this.characters = characters;
    this.scale = scale === 'body' ? 0 : scale;
    this.looks = new Looks(characters, entityCapacity);
    this.motion = new Motion(crowd, entityCapacity);
    this.ids = new Uint32Array(entityCapacity);
    this.flags = new Uint8Array(entityCapacity);
    this.unsubscribe = [
      // Ids are reused at once, often before the next frame.
      observe(crowd.world, onRemove(Position, Velocity, Goal, PersonalSpace), (entity) => this.forget(entity)),
      ...this.mirror(Kinematic, KINEMATIC),
      ...this.mirror(PhysicsDriven, PHYSICS),
    ];
  }

  /** Keeps a flag equal to having a tag, which is too slow to ask of every agent in every frame. */
  private mirror(tag: object, flag: number): (() => void)[] {
    const { world } = this.crowd;
    const raise = (entity: number): void => {
      this.flags[entity] |= flag;
    };
    for (const entity of query(world, [tag])) raise(entity);
    return [
      observe(world, onAdd(tag), raise),
      observe(world, onRemove(tag), (entity) => {
        this.flags[entity] &= ~flag;
      }),
    ];
  }

  private forget(id: number): void {
    this.looks.forget(id);
    this.heroes.delete(id);
    this.flags[id] &= ~(STARTED | HERO);
  }

  heroOf(id: number): Hero | undefined {
    return this.flags[id] & HERO ? this.heroes.get(id) : undefined;
  }

  setHero(id: number, hero: Hero | undefined): void {
    if (hero) this.heroes.set(id, hero);
    else this.heroes.delete(id);
    this.flags[id] = hero ? this.flags[id] | HERO : this.flags[id] & ~HERO;
  }

  /** Whether the agent has been through a frame, and so has a place on screen. */
  hasStarted(id: number): boolean {
    return (this.flags[id] & STARTED) !== 0;
  }

  advance(): void {
    const { looks, motion, flags, characters, ids, scale } = this;
    const { agents, components } = this.crowd;
    const { height, radius } = components.Body;
    let count = 0;
    motion.beginFrame();
    for (let k = 0; k < agents.length; k++) {
      const id = agents[k];
      if (!(flags[id] & STARTED)) this.start(id);
      if (flags[id] & HERO && this.advanceHero(id)) continue;
      const character = characters[looks.character[id]];
      const fit = scale || Math.min(height[id] / character.height, (MOST_OVERHANG * radius[id]) / character.halfWidth);
      // An agent that was put together by hand has no body until its first tick.
      if (!(fit > 0)) continue;
      motion.records[id * RECORD + SCALE] = fit * looks.scale[id];
      motion.advance(id, character, (flags[id] & (KINEMATIC | PHYSICS)) !== 0);
      if (!looks.hidden[id]) ids[count++] = id;
    }
    this.count = count;
  }

  private start(id: number): void {
    this.looks.apply(id);
    this.motion.start(id, timingOf(id));
    this.flags[id] |= STARTED;
  }

  /** Returns false if the game has disposed of the hero's node. */
  private advanceHero(id: number): boolean {
    const { motion } = this;
    const hero = this.heroes.get(id);
    if (!hero || hero.node.isDisposed()) {
      this.setHero(id, undefined);
      return false;
    }
    motion.records[id * RECORD + SCALE] = 1;
    motion.advance(id, hero.measurements, (this.flags[id] & (KINEMATIC | PHYSICS)) !== 0);
    hero.show(motion.records, id * RECORD);
    return true;
  }

  dispose(): void {
    for (const stop of this.unsubscribe) stop();
    this.heroes.clear();
  }
}
