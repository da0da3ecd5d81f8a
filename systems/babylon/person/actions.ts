// What the built-in person can do besides walking, as key poses. Each begins standing, so that it fades in unseen.
import type { Character } from '../drawing/character.js';
import type { Action, PoseTable } from '../drawing/pose-table.js';
import { finish } from '../work.js';
import { standingPose } from './gait.js';
import { type Arm, type Foot, type Limb, type Pose, writeBones } from './pose.js';
import * as S from './skeleton.js';

/** Seconds, and what has changed since the key before. */
type Key = [time: number, changes: Partial<Pose>];

const STANDING: Pose = { ...standingPose(0), chestYaw: 0, headYaw: 0 };
const [HANGING] = STANDING.arms;
const [FLAT] = STANDING.feet;

const arm = (upper: Limb, lower: Limb): Arm => ({ upper, lower });
const both = <Part>(part: Part): Part[] => [part, part];
const foot = (y: number, z: number, pitch: number, toePitch = pitch): Foot => ({ y, z, pitch, toePitch });

/** With its heel lifted by `pitch`, and its ball where it stood. */
const onBall = (pitch: number): Foot =>
  foot(
    S.ANKLE_Y * Math.cos(pitch) + S.BALL_Z * Math.sin(pitch),
    FLAT.z + S.BALL_Z * (1 - Math.cos(pitch)) + S.ANKLE_Y * Math.sin(pitch),
    pitch,
    0,
  );

const waving = (out: number): Partial<Pose> => ({
  arms: [arm([1.3 + (out - 2.9) * 0.2, 0, 0.45], [out, 0, 0.45]), HANGING],
});

const WAVE: Key[] = [
  [0, {}],
  [0.2, { arms: [arm([0.6, 0.3, 0.2], [0.9, 1.3, 0.1]), HANGING] }],
  [0.45, { arms: [arm([1.25, 0, 0.45], [2.9, 0.2, 0.45]), HANGING], hips: [-0.02, 0.925, 0.01], hipRoll: -0.03 }],
  ...[3.2, 2.4, 3.2, 2.4, 3.15].map((out, k): Key => [0.62 + k * 0.2, { ...waving(out), headPitch: -0.06 }]),
  [1.7, { arms: [arm([0.7, 0.3, 0.2], [1.2, 1.2, 0.1]), HANGING] }],
  [2, STANDING],
];

const GUARD = arm([0.15, 0.55, 0.1], [0, 2.45, 0.45]);

/** A step with one foot and a punch with the other hand, which lands at 0.3 s. */
const STRIKE: Key[] = [
  [0, {}],
  [
    0.18,
    {
      hips: [0.02, 0.89, 0],
      hipYaw: 0.2,
      chestYaw: 0.55,
      feet: [FLAT, foot(0.15, 0.16, 0)],
      arms: [arm([0.35, -0.7, 0], [0.1, 1.6, 0.5]), arm([0.1, 0.8, 0], [0, 2.1, 0.1])],
    },
  ],
  [
    0.3,
    {
      hips: [-0.01, 0.85, 0.2],
      hipYaw: -0.3,
      hipPitch: 0.12,
      chestYaw: -0.6,
      chestPitch: 0.25,
      headPitch: 0.08,
      feet: [onBall(0.45), foot(S.ANKLE_Y, 0.38, 0)],
      arms: [arm([0, 1.6, -0.45], [0, 1.66, -0.42]), arm([0.25, 0, 0], [0, 2.2, 0.8])],
    },
  ],
  [0.39, { hips: [-0.01, 0.845, 0.21], chestYaw: -0.63 }],
  [
    0.56,
    {
      hips: [0.01, 0.89, 0.07],
      hipYaw: 0,
      hipPitch: 0.04,
      chestYaw: 0,
      chestPitch: 0.08,
      feet: [FLAT, foot(0.13, 0.2, 0.1)],
      arms: both(GUARD),
    },
  ],
  [0.8, STANDING],
];

/** Reels, drops to its knees and pitches forward, to lie about the place where it stood. */
const FALL: Key[] = [
  [0, {}],
  [
    0.16,
    {
      hips: [0, 0.89, -0.06],
      hipPitch: -0.1,
      chestPitch: -0.28,
      headPitch: -0.5,
      feet: [foot(0.15, -0.22, 0.3), FLAT],
      arms: [arm([0.55, 0.5, 0], [0.4, 1.3, 0]), arm([0.45, 0.3, 0], [0.4, 1, 0])],
    },
  ],
  [
    0.36,
    {
      hips: [0, 0.74, -0.17],
      hipPitch: 0.1,
      chestPitch: 0.1,
      headPitch: 0.1,
      feet: [foot(0.14, -0.45, 0.7, 0), foot(0.17, -0.3, 0.6, 0.2)],
      arms: both(arm([0.3, 0.1, 0], [0.2, 0.6, 0])),
    },
  ],
  [
    0.58,
    {
      hips: [0, 0.5, -0.2],
      hipPitch: 0.25,
      chestPitch: 0.45,
      headPitch: 0.7,
      feet: [foot(0.17, -0.6, 1.7, 1.2), foot(0.17, -0.58, 1.7, 1.2)],
      arms: both(arm([0.2, 0.15, 0], [0.15, 0.4, 0])),
    },
  ],
  [
    0.8,
    {
      hips: [0, 0.39, -0.02],
      hipPitch: 0.9,
      chestPitch: 1.05,
      headPitch: 1,
      headTwist: 0.4,
      feet: [foot(0.16, -0.69, 2.1), foot(0.16, -0.67, 2.1)],
      arms: [arm([0.7, 0.7, 0], [0.3, 1.5, 0]), arm([0.5, -0.5, 0], [0.3, -0.4, 0])],
    },
  ],
  [
    0.98,
    {
      hips: [0, 0.135, 0.05],
      hipPitch: 1.55,
      chestPitch: 1.6,
      headPitch: 1.62,
      headTwist: 1.2,
      footX: 0.16,
      feet: [foot(0.24, -0.795, 2.8), foot(0.18, -0.8, 2.7)],
      arms: [arm([1.9, -1.35, 0], [2.9, -1.55, 0]), arm([0.45, -1.38, 0], [0.2, -1.5, 0])],
    },
  ],
  [1.08, { hips: [0, 0.155, 0.055], chestPitch: 1.54, headPitch: 1.5 }],
  [
    1.25,
    {
      hips: [0, 0.13, 0.06],
      chestPitch: 1.59,
      headPitch: 1.66,
      feet: [foot(0.09, -0.795, 2.75), foot(0.09, -0.795, 2.75)],
    },
  ],
];

/** The slope at the middle one of three keys. It is flat where the value turns or rests, so nothing overshoots. */
function slopeAt(times: number[], values: number[], key: number): number {
  if (key === 0 || key === times.length - 1) return 0;
  const [before, after] = [key - 1, key].map((k) => (values[k + 1] - values[k]) / (times[k + 1] - times[k]));
  return before * after > 0 ? (2 * before * after) / (before + after) : 0;
}

/** A cubic Hermite curve through the keys. */
function numberAt(times: number[], values: number[], time: number): number {
  const key = Math.max(0, times.findIndex((next) => next >= time) - 1);
  const span = times[key + 1] - times[key];
  const t = (time - times[key]) / span;
  const bend = slopeAt(times, values, key) * (1 - t) - slopeAt(times, values, key + 1) * t;
  return values[key] + (values[key + 1] - values[key]) * t * t * (3 - 2 * t) + span * t * (1 - t) * bend;
}

/** The same for every number in a pose. */
function valueAt<Value>(times: number[], values: Value[], time: number): Value {
  const [first] = values;
  if (typeof first === 'number') return numberAt(times, values as number[], time) as Value;
  const result = (Array.isArray(first) ? [] : {}) as Value;
  for (const name in first) {
    const column = values.map((value) => value[name]);
    result[name] = valueAt(times, column, time);
  }
  return result;
}

function bakeKeys(poses: PoseTable, keys: Key[]): Action {
  const times = keys.map(([time]) => time);
  const seconds = times[times.length - 1];
  let pose = STANDING;
  const keyPoses = keys.map(([, changes]) => (pose = { ...pose, ...changes }));
  return finish(poses.addAction(seconds, (phase, row) => writeBones(valueAt(times, keyPoses, phase * seconds), row)));
}

const ACTIONS = new Map(Object.entries({ wave: WAVE, strike: STRIKE, fall: FALL }));

/** Each is added to `poses` when it is first asked for. */
export function personActions(poses: PoseTable): Pick<Character, 'clipNames' | 'actionOf'> {
  const baked = new Map<string, Action>();
  return {
    clipNames: () => [...ACTIONS.keys()],
    actionOf(clip) {
      const keys = ACTIONS.get(clip);
      if (keys && !baked.has(clip)) baked.set(clip, bakeKeys(poses, keys));
      return baked.get(clip);
    },
  };
}
