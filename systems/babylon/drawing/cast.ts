// Keeps track of a crowd's agents as they come and go, and moves each on to the present frame.
import { observe, onAdd, onRemove, query } from 'bitecs';
import type { Crowd } from '../../api.js';
import type { FrameGuard } from '../frame-guard.js';
import type { Hero } from '../rig/hero.js';
import type { Character } from './character.js';
import { Looks, timingOf } from './looks.js';
import { Motion, RECORD, SCALE, X } from './motion.js';

/** A character that is fitted to a body may be this much wider than it: arms and clothes can brush past. */
const MOST_OVERHANG = 1.5;

// An agent's flags.
const STARTED = 1;
const HERO = 2;
// The reasons why the game moves it.
const KINEMATIC = 1;
const PHYSICS = 2;

export class Cast {
  readonly looks: Looks;
  readonly motion: Motion;
  /** The ids of the first `count` agents that are not heroes. */
  readonly ids: Int32Array;
  count = 0;
  private readonly heroes = new Map<number, Hero>();
  private readonly flags: Uint8Array;
  private readonly movedByGame: Uint8Array;
  private readonly crowd: Crowd;
  private readonly guard: FrameGuard;
  private readonly characters: readonly Character[];
  /** 0 fits each character to its agent's body. */
  private readonly scale: number;
  private readonly unsubscribe: (() => void)[];

  constructor(crowd: Crowd, characters: readonly Character[], scale: number | 'body', guard: FrameGuard) {
    const { Position, Velocity, Goal, PersonalSpace, Kinematic, PhysicsDriven } = crowd.components;
    const entityCapacity = Goal.x.length;
    this.crowd = crowd;
    this.guard = guard;
    this.characters = characters;
    this.scale = scale === 'body' ? 0 : scale;
    this.looks = new Looks(characters, entityCapacity);
    this.motion = new Motion(crowd, entityCapacity);
    this.ids = new Int32Array(entityCapacity);
    this.flags = new Uint8Array(entityCapacity);
    this.movedByGame = new Uint8Array(entityCapacity);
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
      this.movedByGame[entity] |= flag;
    };
    for (const entity of query(world, [tag])) raise(entity);
    return [
      observe(world, onAdd(tag), raise),
      observe(world, onRemove(tag), (entity) => {
        this.movedByGame[entity] &= ~flag;
      }),
    ];
  }

  private forget(id: number): void {
    this.looks.forget(id);
    this.heroes.delete(id);
    this.flags[id] = 0;
  }

  heroOf(id: number): Hero | undefined {
    return this.flags[id] & HERO ? this.heroes.get(id) : undefined;
  }

  setHero(id: number, hero: Hero | undefined): void {
    if (hero) this.heroes.set(id, hero);
    else this.heroes.delete(id);
    this.motion.previous[id * RECORD + X] = Number.NaN;
    this.flags[id] = hero ? this.flags[id] | HERO : this.flags[id] & ~HERO;
  }

  /** Whether the agent has been through a frame, and so has a place on screen. */
  hasStarted(id: number): boolean {
    return (this.flags[id] & STARTED) !== 0;
  }

  advance(): void {
    const { looks, motion, characters, ids, heroes } = this;
    motion.beginFrame();
    for (const [id, hero] of heroes) if (hero.node.isDisposed()) this.setHero(id, undefined);
    const count = this.listInstances();
    let total = count;
    for (const id of heroes.keys()) {
      ids[total++] = id;
      motion.records[id * RECORD + SCALE] = 1;
    }
    motion.place(ids, total, this.movedByGame);
    for (let k = 0; k < count; k++) motion.step(ids[k], characters[looks.character[ids[k]]]);
    for (const [id, hero] of heroes) {
      motion.step(id, hero.measurements);
      this.guard.run('showing a hero', () => hero.show(motion.records, id * RECORD));
    }
    this.count = count;
  }

  /** Starts new agents, sizes those that are not heroes and puts them in `ids`. Returns how many those are. */
  private listInstances(): number {
    const { looks, flags, characters, ids, scale } = this;
    const { agents, components } = this.crowd;
    const { height, radius } = components.Body;
    const { records } = this.motion;
    let count = 0;
    for (let k = 0; k < agents.length; k++) {
      const id = agents[k];
      if (!(flags[id] & STARTED)) this.start(id);
      if (flags[id] & HERO) continue;
      const character = characters[looks.character[id]];
      const fit = Math.min(height[id] / character.height, (MOST_OVERHANG * radius[id]) / character.halfWidth);
      records[id * RECORD + SCALE] = scale > 0 ? scale * looks.scale[id] : fit * looks.scale[id];
      ids[count++] = id;
    }
    return count;
  }

  private start(id: number): void {
    this.looks.apply(id);
    this.motion.start(id, timingOf(id));
    this.flags[id] |= STARTED;
  }

  dispose(): void {
    for (const stop of this.unsubscribe) stop();
    this.heroes.clear();
  }
}
