// How the built-in person stands, walks and runs. Each foot is placed first, so that it stays put while it carries
// weight, and the leg is bent to reach it. Phase 0 is the middle of the +x foot's time on the ground.
import type { Gait, Gaits } from '../drawing/character.js';
import { FRAMES, PoseTable } from '../drawing/pose-table.js';
import { finish } from '../work.js';
import { type Arm, type Foot, type Pose, SHIN_LENGTH, THIGH_LENGTH, writeBones } from './pose.js';
import * as S from './skeleton.js';

interface Style extends Gait {
  /** The share of the cycle for which a foot is on the ground. */
  contact: number;
  /** From 0 for a walk to 1 for a run. */
  run: number;
}

/** People lengthen their steps with the root of their speed: about 0.7 m at 1.3 m/s. */
const walk = (speed: number): Style => ({ speed, stride: 1.4 * Math.sqrt(speed / 1.3), contact: 0.6, run: 0 });

const STYLES: Style[] = [
  { ...walk(0.12), speed: 0 },
  ...[0.12, 0.35, 0.7, 1, 1.3, 1.6, 1.9].map(walk),
  { speed: 2.2, stride: 1.8, contact: 0.48, run: 0.5 },
  { speed: 2.5, stride: 1.9, contact: 0.38, run: 1 },
  { speed: 3.5, stride: 2.5, contact: 0.31, run: 1 },
  { speed: 5, stride: 3.3, contact: 0.25, run: 1 },
];

export const PERSON_GAITS: Gaits = { gaits: STYLES.map(({ speed, stride }) => ({ speed, stride })), idleSeconds: 6 };

/** Just short of straight, where a knee would snap. */
const LEG_REACH = (THIGH_LENGTH + SHIN_LENGTH) * 0.997;
/** Shares of a foot's time on the ground: until the sole is flat, and until the heel lifts. */
const SOLE_DOWN = 0.2;
const HEEL_UP = 0.42;

const TURN = 2 * Math.PI;
const mix = (from: number, to: number, weight: number): number => from + (to - from) * weight;
const smooth = (t: number): number => t * t * (3 - 2 * t);
/** Rises from 0 to 1 at t = 1 / (1 + tail), and dies away by t = 1. */
const hump = (t: number, tail: number): number => t * (1 + tail) * ((1 - t) * (1 + 1 / tail)) ** tail;
/** How large the movements are: 1 at an ordinary walk. */
const vigour = (style: Style): number => Math.min(1.25, style.stride / 1.4) ** 1.5;

/** Lands on the heel, rolls flat, and leaves over the ball. `t` goes from 0 to 1. */
function plantedFoot(style: Style, t: number): Foot {
  const landing = -mix(0.3, 0.12, style.run) * vigour(style) * Math.max(0, 1 - t / SOLE_DOWN) ** 2;
  const leaving = Math.min(1.1, vigour(style)) * Math.max(0, (t - HEEL_UP) / (1 - HEEL_UP)) ** 2;
  const pitch = landing + leaving;
  const pivot = pitch < 0 ? S.HEEL_Z : S.BALL_Z;
  const flatZ = style.stride * style.contact * (mix(0.4, 0.36, style.run) - t);
  return {
    y: S.ANKLE_Y * Math.cos(pitch) + pivot * Math.sin(pitch),
    z: flatZ + pivot - pivot * Math.cos(pitch) + S.ANKLE_Y * Math.sin(pitch),
    pitch,
    toePitch: landing,
  };
}

/** How far below the ankle the lowest point of the sole is. */
function soleDepth(pitch: number, toePitch: number): number {
  const depth = (z: number): number => S.ANKLE_Y * Math.cos(pitch) + z * Math.sin(pitch);
  return Math.max(depth(S.HEEL_Z), depth(S.BALL_Z) + Math.max(0, (S.TIP_Z - S.BALL_Z) * Math.sin(toePitch)));
}

function swingingFoot(style: Style, t: number): Foot {
  const from = plantedFoot(style, 1);
  const to = plantedFoot(style, 0);
  // It leaves and lands still going backward, as the ground does.
  const groundTravel = style.stride * (1 - style.contact) * mix(0.7, 0.35, style.run);
  const lift = mix(0.02 + 0.035 * vigour(style), 0.07 * style.speed, style.run);
  const pitch = mix(from.pitch, to.pitch, smooth(t)) + mix(0.1, 0.4, style.run) * vigour(style) * hump(t, 4);
  const toePitch = pitch * smooth(Math.min(1, t * 4));
  const clearance = 0.025 * Math.min(1, vigour(style)) * Math.sin(Math.PI * t);
  return {
    y: Math.max(mix(from.y, to.y, smooth(t)) + lift * hump(t, 2), soleDepth(pitch, toePitch) + clearance),
    z: mix(from.z, to.z, smooth(t)) - groundTravel * t * (1 - t) * (1 - 2 * t),
    pitch,
    toePitch,
  };
}

function footAt(style: Style, phase: number): Foot {
  const sinceLanding = (phase + style.contact / 2 + 1) % 1;
  return sinceLanding <= style.contact
    ? plantedFoot(style, sinceLanding / style.contact)
    : swingingFoot(style, (sinceLanding - style.contact) / (1 - style.contact));
}

/** A walker is highest over the planted foot, and a runner lowest. */
const bob = (style: Style, phase: number): number =>
  mix(0.023 * vigour(style), -0.03, style.run) * Math.cos(2 * TURN * phase);

/** The highest that the hips can ride with every planted foot still in reach. */
function hipHeight(style: Style): number {
  let height = S.HIP_Y;
  for (let frame = 0; frame <= FRAMES; frame++) {
    const { y, z } = plantedFoot(style, frame / FRAMES);
    const phase = (frame / FRAMES - 0.5) * style.contact;
    height = Math.min(height, y + Math.sqrt(LEG_REACH ** 2 - z * z) - bob(style, phase));
  }
  return height;
}

/** Positive is forward. */
const swingingArm = (swing: number, bend: number): Arm => ({
  upper: [0.1, swing, 0.12],
  lower: [0.04, swing + bend, 0.18],
});
const leaning = (lean: number) => ({ hipPitch: lean / 2, chestPitch: lean, headPitch: lean / 3, headTwist: 0 });

function movingPose(style: Style, height: number, phase: number): Pose {
  const { run } = style;
  const size = vigour(style);
  // 1 when the +x leg is furthest forward, and when it is under the body.
  const forward = -Math.sin(TURN * (phase - 0.02));
  const planted = Math.cos(TURN * phase);
  return {
    hips: [mix(0.02, 0.008, run) * planted, height + bob(style, phase), 0],
    hipYaw: -0.08 * size * forward,
    hipRoll: 0.025 * size * planted,
    ...leaning(mix(0.035 * size, 0.1 + 0.025 * style.speed, run)),
    chestYaw: mix(0.07, 0.15, run) * size * forward,
    headYaw: 0,
    feet: [footAt(style, phase), footAt(style, phase + 0.5)],
    footX: mix(S.HIP_X, 0.06, Math.min(1, size)),
    arms: S.SIDES.map((side) =>
      swingingArm(
        mix(-0.09, -0.25, run) - side * forward * mix(0.3, 0.42, run) * size,
        mix(0.2 + 0.17 * size * (1 - side * forward), 1.45 - 0.2 * side * forward, run),
      ),
    ),
  };
}

/** Shifts its weight, breathes and looks about. */
export function standingPose(phase: number): Pose {
  const shift = Math.sin(TURN * phase);
  const breath = Math.sin(2 * TURN * phase);
  return {
    hips: [0.018 * shift, S.HIP_Y - 0.005, 0.01],
    hipYaw: 0,
    hipRoll: 0.02 * shift,
    ...leaning(0.01 * breath),
    chestYaw: 0.04 * Math.cos(TURN * phase),
    headYaw: 0.3 * Math.cos(TURN * phase) ** 3,
    feet: S.SIDES.map(() => ({ y: S.ANKLE_Y, z: -0.02, pitch: 0, toePitch: 0 })),
    footX: 0.105,
    arms: S.SIDES.map(() => swingingArm(-0.04 + 0.015 * breath, 0.22)),
  };
}

export function bakePersonPoses(): PoseTable {
  const heights = STYLES.map(hipHeight);
  const poses = new PoseTable(S.BONES);
  finish(
    poses.addGaits(STYLES.length, (gait, phase, row) =>
      writeBones(gait === 0 ? standingPose(phase) : movingPose(STYLES[gait], heights[gait], phase), row),
    ),
  );
  return poses;
}
