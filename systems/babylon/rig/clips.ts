// Samples a model's clips, and poses the model with any blend of them.
import type { Animation } from '@babylonjs/core/Animations/animation.js';
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { FRAMES, framesFor } from '../drawing/pose-table.js';
import { repeat, type Work } from '../work.js';
import { holdActionInPlace, holdGaitInPlace, type Samples } from './root-motion.js';

// The first three clips. Actions come after them.
export const IDLE = 0;
export const WALK = 1;
export const RUN = 2;

export type GaitGroups = readonly [idle?: AnimationGroup, walk?: AnimationGroup, run?: AnimationGroup];
/** How much of each of those, adding up to 1. */
export type Weights = [idle: number, walk: number, run: number];

/** One clip's part in a pose. */
export interface Layer {
  clip: number;
  /** From 0 to 1. */
  phase: number;
  weight: number;
}

type Value = number | Vector3 | Quaternion | Matrix;

/** One animated property. */
interface Channel {
  owner: Record<string, Value>;
  key: string;
  /** The value before we touched it, which is what a clip that leaves it alone shows. */
  rest: number[];
  /** Reused for every write, and undefined for a number. */
  scratch: Exclude<Value, number> | undefined;
  /** By clip. */
  samples: (Samples | undefined)[];
}

const TRACKS_BETWEEN_PAUSES = 32;
/** In seconds. A clip of a single pose has no length of its own. */
const SHORTEST_ACTION = 1 / 60;

const isValue = (value: unknown): value is Value =>
  typeof value === 'number' || value instanceof Vector3 || value instanceof Quaternion || value instanceof Matrix;
function toNumbers(value: Value): number[] {
  if (typeof value === 'number') return [value];
  return value instanceof Matrix ? Array.from(value.asArray()) : value.asArray();
}
const copyOf = (value: Value): Value => (typeof value === 'number' ? value : value.clone());
const lengthOf = (group?: AnimationGroup): number => (group?.targetedAnimations.length ? group.getLength() : 0);

function write({ owner, key }: Channel, into: Channel['scratch'], numbers: number[]): void {
  if (into instanceof Matrix) Matrix.FromArrayToRef(numbers, 0, into);
  else if (into instanceof Quaternion) Quaternion.FromArrayToRef(numbers, 0, into).normalize();
  else into?.fromArray(numbers);
  owner[key] = into ?? numbers[0];
}

const putAtRest = (channel: Channel): void => write(channel, channel.scratch?.clone(), channel.rest);

const sample = (animation: Animation, { from, to }: AnimationGroup, frames: number): Samples =>
  Array.from({ length: frames + 1 }, (_, frame) =>
    toNumbers(animation.evaluate(from + ((to - from) * frame) / frames)),
  );

export class Clips {
  /** The length of each clip, or 0 if there is none. */
  readonly seconds: number[] = [];
  /** Added to the run's phase, to bring it into step with the walk. */
  runShift = 0;
  private readonly channels: Channel[] = [];
  private readonly byOwner = new Map<object, Channel[]>();
  private readonly sum: number[] = Array.from({ length: 16 }, () => 0);

  /** Call it first. Without an idle clip, the model stands as it is now. */
  *addGaits(groups: GaitGroups): Work<void> {
    for (const clip of [IDLE, WALK, RUN]) {
      yield* this.add(groups[clip], lengthOf(groups[clip]), FRAMES);
      for (const { key, samples } of this.channels) holdGaitInPlace(key, samples[clip]);
    }
  }

  /** Returns the clip's number. */
  *addAction(group: AnimationGroup): Work<number> {
    const seconds = Math.max(SHORTEST_ACTION, lengthOf(group) || 0);
    const clip = yield* this.add(group, seconds, framesFor(seconds));
    holdActionInPlace(this.channels.map(({ owner, key, samples }) => ({ owner, key, samples: samples[clip] })));
    return clip;
  }

  private *add(group: AnimationGroup | undefined, seconds: number, frames: number): Work<number> {
    const clip = this.seconds.push(seconds) - 1;
    if (!group) return clip;
    yield* repeat(group.targetedAnimations.length, TRACKS_BETWEEN_PAUSES, (track) => {
      const { animation, target } = group.targetedAnimations[track];
      const channel = this.channelOf(animation, target);
      if (channel) channel.samples[clip] = sample(animation, group, frames);
    });
    return clip;
  }

  private channelOf(animation: Animation, target: Record<string, never>): Channel | undefined {
    const path = animation.targetPropertyPath;
    const key = path[path.length - 1];
    const owner: Channel['owner'] = path.slice(0, -1).reduce((object, name) => object?.[name], target);
    const first: unknown = animation.getKeys()[0]?.value;
    if (!owner || !isValue(first)) return undefined;
    const siblings = this.byOwner.get(owner) ?? [];
    const known = siblings.find((channel) => channel.key === key);
    if (known) return known;
    const rest = owner[key] ?? first;
    const scratch = typeof rest === 'number' ? undefined : rest.clone();
    const channel = { owner, key, rest: toNumbers(rest), scratch, samples: [] };
    this.byOwner.set(owner, [...siblings, channel]);
    this.channels.push(channel);
    return channel;
  }

  gaitLayers([idle, walk, run]: Weights, idlePhase: number, stepPhase: number): Layer[] {
    return [
      { clip: IDLE, phase: idlePhase, weight: idle },
      { clip: WALK, phase: stepPhase, weight: walk },
      { clip: RUN, phase: (stepPhase + this.runShift) % 1, weight: run },
    ];
  }

  /** `share` is how much of the result is this pose; the remainder is the pose that the model already has. */
  pose(layers: readonly Layer[], share = 1): void {
    for (const channel of this.channels) {
      const { owner, key, rest, samples } = channel;
      this.sum.fill(0);
      for (const { clip, phase, weight } of layers) this.addClip(samples[clip], rest, phase, weight * share);
      if (share < 1) this.addValue(owner[key] == null ? rest : toNumbers(owner[key]), 1 - share);
      write(channel, channel.scratch, this.sum);
    }
  }

  /** Runs `work`, which may pose the model, and puts back what it animated. */
  borrow<Result>(work: () => Result): Result {
    const before = this.channels.map(({ owner, key }) => owner[key] && copyOf(owner[key]));
    try {
      return work();
    } finally {
      this.channels.forEach((channel, k) => {
        if (k < before.length) channel.owner[channel.key] = before[k];
        else putAtRest(channel);
      });
    }
  }

  rest(): void {
    this.channels.forEach(putAtRest);
  }

  private addClip(samples: Samples | undefined, rest: number[], phase: number, weight: number): void {
    if (weight === 0) return;
    if (!samples) return this.addValue(rest, weight);
    const frames = samples.length - 1;
    const frame = Math.min(frames - 1, Math.floor(phase * frames));
    const between = phase * frames - frame;
    this.addValue(samples[frame], weight * (1 - between));
    this.addValue(samples[frame + 1], weight * between);
  }

  private addValue(value: number[], weight: number): void {
    const { sum } = this;
    // q and -q are the same rotation: take the one on the side of the sum so far.
    const opposed =
      value.length === 4 && value[0] * sum[0] + value[1] * sum[1] + value[2] * sum[2] + value[3] * sum[3] < 0;
    for (let k = 0; k < value.length; k++) sum[k] += value[k] * (opposed ? -weight : weight);
  }
}
