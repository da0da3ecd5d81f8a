// Samples a model's idle, walk and run clips, and poses the model with any blend of them.
import type { Animation } from '@babylonjs/core/Animations/animation.js';
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { FRAMES } from '../drawing/character.js';

export const IDLE = 0;
export const WALK = 1;
export const RUN = 2;

type Value = number | Vector3 | Quaternion | Matrix;

/** One animated property. */
interface Channel {
  owner: Record<string, Value>;
  key: string;
  /** The value before we touched it. */
  rest: Value;
  /** Reused for every write, and undefined for a number. */
  scratch: Exclude<Value, number> | undefined;
  /** For each clip, `FRAMES + 1` samples. */
  samples: number[][][];
}

const isValue = (value: unknown): value is Value =>
  typeof value === 'number' || value instanceof Vector3 || value instanceof Quaternion || value instanceof Matrix;
const toNumbers = (value: Value): number[] => (typeof value === 'number' ? [value] : Array.from(value.asArray()));
const copyOf = (value: Value): Value => (typeof value === 'number' ? value : value.clone());

/** Takes out the travel of a clip with root motion, since it is the crowd that moves the agent. */
function holdInPlace(samples: number[][], offset: number): void {
  for (let axis = offset; axis < offset + 3; axis++) {
    const travel = samples[FRAMES][axis] - samples[0][axis];
    for (let frame = 0; frame <= FRAMES; frame++) samples[frame][axis] -= (travel * frame) / FRAMES;
  }
}

function sample(animation: Animation, { from, to }: AnimationGroup): number[][] {
  const samples = Array.from({ length: FRAMES + 1 }, (_, frame) =>
    toNumbers(animation.evaluate(from + ((to - from) * frame) / FRAMES)),
  );
  if (animation.targetProperty === 'position') holdInPlace(samples, 0);
  if (samples[0].length === 16) holdInPlace(samples, 12);
  return samples;
}

function findChannels(groups: readonly (AnimationGroup | undefined)[]): Channel[] {
  const byOwner = new Map<object, Map<string, Channel>>();
  groups.forEach((group, clip) => {
    for (const { animation, target } of group?.targetedAnimations ?? []) {
      const path = animation.targetPropertyPath;
      const key = path[path.length - 1];
      const owner = path.slice(0, -1).reduce((object, name) => object?.[name], target);
      if (!group || !isValue(animation.getKeys()[0]?.value) || !owner) continue;
      const rest: Value = copyOf(owner[key] ?? animation.getKeys()[0].value);
      const channels = byOwner.get(owner) ?? new Map<string, Channel>();
      const channel = channels.get(key) ?? {
        owner,
        key,
        rest,
        scratch: typeof rest === 'number' ? undefined : rest.clone(),
        // A clip that leaves a property alone shows it at rest.
        samples: groups.map(() => Array.from({ length: FRAMES + 1 }, () => toNumbers(rest))),
      };
      channel.samples[clip] = sample(animation, group);
      byOwner.set(owner, channels.set(key, channel));
    }
  });
  return [...byOwner.values()].flatMap((channels) => [...channels.values()]);
}

/** How much of each clip, adding up to 1. */
export type Weights = [idle: number, walk: number, run: number];

export class Clips {
  /** The length of each clip, or 0 if there is none. */
  readonly seconds: number[];
  /** Added to the run's phase, to bring it into step with the walk. */
  runShift = 0;
  private readonly channels: Channel[];
  private readonly sum: number[] = Array.from({ length: 16 }, () => 0);

  /** Without an idle clip, the model stands as it is now. */
  constructor(
    groups: readonly [idle: AnimationGroup | undefined, walk: AnimationGroup, run: AnimationGroup | undefined],
  ) {
    this.channels = findChannels(groups);
    this.seconds = groups.map((group) => (group?.targetedAnimations.length ? group.getLength() : 0));
  }

  /** `share` is how much of the result is this pose; the remainder is the pose that the model already has. */
  pose(weights: Weights, idlePhase: number, stepPhase: number, share = 1): void {
    const { sum } = this;
    for (const channel of this.channels) {
      sum.fill(0);
      this.addClip(channel.samples[IDLE], idlePhase, weights[IDLE] * share);
      this.addClip(channel.samples[WALK], stepPhase, weights[WALK] * share);
      this.addClip(channel.samples[RUN], (stepPhase + this.runShift) % 1, weights[RUN] * share);
      if (share < 1) this.add(toNumbers(channel.owner[channel.key] ?? channel.rest), 1 - share);
      const { scratch } = channel;
      if (scratch instanceof Matrix) Matrix.FromArrayToRef(sum, 0, scratch);
      else if (scratch instanceof Quaternion) Quaternion.FromArrayToRef(sum, 0, scratch).normalize();
      else scratch?.fromArray(sum);
      channel.owner[channel.key] = scratch ?? sum[0];
    }
  }

  restore(): void {
    for (const { owner, key, rest } of this.channels) owner[key] = copyOf(rest);
  }

  private addClip(samples: number[][], phase: number, weight: number): void {
    if (weight === 0) return;
    const frame = Math.min(FRAMES - 1, Math.floor(phase * FRAMES));
    const between = phase * FRAMES - frame;
    this.add(samples[frame], weight * (1 - between));
    this.add(samples[frame + 1], weight * between);
  }

  private add(value: number[], weight: number): void {
    const { sum } = this;
    // q and -q are the same rotation: take the one on the side of the sum so far.
    const opposed =
      value.length === 4 && value[0] * sum[0] + value[1] * sum[1] + value[2] * sum[2] + value[3] * sum[3] < 0;
    for (let k = 0; k < value.length; k++) sum[k] += value[k] * (opposed ? -weight : weight);
  }
}
