// Keeps track of a crowd's agents as they come and go, and moves each on to the present frame.
import { observe, onAdd, onRemove, query } from 'bitecs';
import { describe } from '../../../src/check.js';
import type { Crowd } from '../../api.js';
import type { FrameGuard } from '../frame-guard.js';
import type { Hero } from '../rig/hero.js';
import { Acts, Blend, type PlayOptions } from './acts.js';
import type { Character } from './character.js';
import { Corpses } from './corpses.js';
import { type Look, Looks, timingOf } from './looks.js';
import { Motion, RECORD, SCALE, X, Y } from './motion.js';
import type { Action } from './pose-table.js';

/** A character that is fitted to a body may be this much wider than it: arms and clothes can brush past. */
const MOST_OVERHANG = 1.5;
/** There is room for this many corpses, or for as many as the crowd has for agents. */
const LEAST_CORPSES = 1000;

// An agent's flags.
const STARTED = 1;
const HERO = 2;
// The reasons why the game moves it.
const KINEMATIC = 1;
const PHYSICS = 2;

export class Cast {
  readonly looks: Looks;
  readonly motion: Motion;
  readonly acts: Acts;
  /** The ids of the first `count` agents and corpses that are not heroes. */
  readonly ids: Int32Array;
  count = 0;
  /** Whether `ids` has gone out of date since `advance`. */
  changed = false;
  /** The clips that have come to their end, by agent, until they are taken out. */
  readonly ended = new Map<number, string>();
  private readonly heroes = new Map<number, Hero>();
  private readonly corpses: Corpses;
  private readonly flags: Uint8Array;
  private readonly movedByGame: Uint8Array;
  private readonly blend = new Blend();
  private readonly crowd: Crowd;
  private readonly guard: FrameGuard;
  private readonly characters: readonly Character[];
  /** 0 fits each character to its agent's body. */
  private readonly scale: number;
  private readonly unsubscribe: (() => void)[];

  constructor(crowd: Crowd, characters: readonly Character[], scale: number | 'body', guard: FrameGuard) {
    const { Position, Velocity, Goal, PersonalSpace, Kinematic, PhysicsDriven } = crowd.components;
    const entityCapacity = Goal.x.length;
    const corpseCapacity = Math.max(LEAST_CORPSES, crowd.capacity);
    const capacity = entityCapacity + corpseCapacity;
    this.crowd = crowd;
    this.guard = guard;
    this.characters = characters;
    this.scale = scale === 'body' ? 0 : scale;
    this.looks = new Looks(characters, capacity);
    this.motion = new Motion(crowd, capacity);
    this.acts = new Acts(capacity);
    this.corpses = new Corpses(entityCapacity, corpseCapacity, (id) => this.forget(id));
    this.ids = new Int32Array(capacity);
    this.flags = new Uint8Array(capacity);
    this.movedByGame = new Uint8Array(entityCapacity);
    this.unsubscribe = [
      // Ids are reused at once, often before the next frame.
      observe(crowd.world, onRemove(Position, Velocity, Goal, PersonalSpace), (entity) => {
        if (this.acts.lingerOf(entity) > 0) this.leaveCorpse(entity);
        this.forget(entity);
      }),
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
    if (this.flags[id] !== 0) this.changed = true;
    this.looks.forget(id);
    this.acts.forget(id);
    this.ended.delete(id);
    this.heroes.delete(id);
    this.flags[id] = 0;
  }

  private leaveCorpse(id: number): void {
    const { motion, acts } = this;
    const hero = this.heroOf(id);
    // A hero's node is the game's to take away.
    const height = hero ? 0 : this.characterOf(id).height * motion.records[id * RECORD + SCALE];
    const corpse = this.corpses.add(motion.presentTime(), acts.lingerOf(id), motion.records[id * RECORD + Y], height);
    this.looks.copy(id, corpse);
    motion.copy(id, corpse);
    acts.bequeath(id, corpse);
    if (hero) this.heroes.set(corpse, hero);
    this.flags[corpse] = this.flags[id] | STARTED;
    this.changed = true;
  }

  clearCorpses(): void {
    this.corpses.clear();
  }

  private characterOf(id: number): Character {
    return this.characters[this.looks.character[id]];
  }

  heroOf(id: number): Hero | undefined {
    return this.flags[id] & HERO ? this.heroes.get(id) : undefined;
  }

  /** The hero takes the agent's place at once. */
  bind(id: number, hero: Hero): void {
    for (const other of this.heroes.values()) if (other.node === hero.node) this.release(other);
    this.heroes.set(id, hero);
    this.flags[id] |= HERO;
    this.changed = true;
    this.preview(id);
    this.recast(id);
    this.size(id);
    this.show(id, hero);
    const { x, y, z } = this.crowd.components.Position;
    hero.node.position.set(x[id], y[id], z[id]);
    hero.node.computeWorldMatrix(true);
  }

  release(hero: Hero): void {
    for (const [id, other] of this.heroes) {
      if (other !== hero) continue;
      this.heroes.delete(id);
      this.flags[id] &= ~HERO;
      this.changed = true;
      this.motion.previous[id * RECORD + X] = Number.NaN;
      this.corpses.remove(id);
      this.recast(id);
    }
  }

  setLook(id: number, look: Look): void {
    const before = this.looks.character[id];
    this.looks.choose(id, look);
    this.size(id);
    if (this.looks.character[id] !== before && !this.heroOf(id)) this.recast(id);
  }

  play(id: number, clip: string | null, options: Required<PlayOptions>, start: number): void {
    if (clip === null) return this.acts.stop(id, start, options.fade);
    this.preview(id);
    const action = typeof clip === 'string' ? this.actionOf(id, clip) : undefined;
    if (action) return this.acts.play(id, clip, action, start, options);
    const hero = this.heroOf(id);
    const character = this.characterOf(id);
    const owner = hero ? `the hero ${describe(hero.node.name)}` : `character ${describe(character.name)}`;
    const names = (hero ?? character).clipNames().map(describe).join(', ');
    const cure = names
      ? `the clips of ${owner} are ${names}`
      : `${owner} has no clips in the scene, so add its model's`;
    throw new RangeError(`clip is ${describe(clip)}; ${cure}.`);
  }

  private actionOf(id: number, clip: string): Action | undefined {
    const character = this.characterOf(id);
    const hero = this.heroOf(id);
    return hero ? hero.actionOf(character.aliases.get(clip) ?? clip) : character.actionOf(clip);
  }

  /** After a change of body, whose rows are not the last one's. */
  private recast(id: number): void {
    const clip = this.acts.clipOf(id);
    let action: Action | undefined;
    if (clip !== undefined) this.guard.run('carrying a clip over', () => (action = this.actionOf(id, clip)));
    this.acts.recast(id, action);
  }

  /** Whether the agent has been through a frame, and so has a place on screen. */
  hasStarted(id: number): boolean {
    return (this.flags[id] & STARTED) !== 0;
  }

  /** Gives a new agent a look and a place before its first frame, which starts it afresh from the orders given by then. */
  private preview(id: number): void {
    if (this.hasStarted(id)) return;
    this.looks.apply(id);
    this.motion.start(id, timingOf(id));
    this.motion.putAtPosition(id);
    this.size(id);
  }

  advance(): void {
    const { looks, motion, characters, ids, heroes } = this;
    motion.beginFrame();
    for (const hero of heroes.values()) if (hero.node.isDisposed()) this.release(hero);
    this.acts.advance(motion.time, this.crowd.agents, this.ended);
    let count = this.listInstances();
    let total = count;
    for (const id of heroes.keys()) if (this.crowd.hasAgent(id)) ids[total++] = id;
    motion.place(ids, total, this.movedByGame);
    for (let k = 0; k < count; k++) motion.step(ids[k], characters[looks.character[ids[k]]]);
    for (let k = count; k < total; k++) motion.step(ids[k], heroes.get(ids[k])!.measurements);
    this.corpses.advance(motion.time, motion.records, (id) => {
      if (!(this.flags[id] & HERO)) ids[count++] = id;
    });
    for (const [id, hero] of heroes) this.guard.run('showing a hero', () => this.show(id, hero));
    this.count = count;
    this.changed = false;
  }

  private show(id: number, hero: Hero): void {
    hero.show(this.motion.records, id * RECORD, this.acts.blendOf(id, this.blend));
    hero.likeness?.wear(this.characterOf(id), this.motion.records[id * RECORD + SCALE], this.looks.tintOf(id));
  }

  /** Starts and sizes the agents, and puts those that are not heroes in `ids`. Returns how many those are. */
  private listInstances(): number {
    const { flags, ids } = this;
    const { agents } = this.crowd;
    let count = 0;
    for (let k = 0; k < agents.length; k++) {
      const id = agents[k];
      if (!(flags[id] & STARTED)) this.start(id);
      this.size(id);
      if (!(flags[id] & HERO)) ids[count++] = id;
    }
    return count;
  }

  private size(id: number): void {
    const { height, radius } = this.crowd.components.Body;
    const character = this.characterOf(id);
    const fit = Math.min(height[id] / character.height, (MOST_OVERHANG * radius[id]) / character.halfWidth);
    const { records } = this.motion;
    const at = id * RECORD + SCALE;
    records[at] = (this.scale > 0 ? this.scale : fit) * this.looks.scale[id];
    if (this.flags[id] & HERO) records[at] = this.heroes.get(id)!.scaleFor(character.height * records[at]);
  }

  private start(id: number): void {
    this.looks.apply(id);
    this.motion.start(id, timingOf(id));
    this.flags[id] |= STARTED;
  }

  dispose(): void {
    for (const stop of this.unsubscribe) stop();
    this.heroes.clear();
    this.ended.clear();
  }
}
