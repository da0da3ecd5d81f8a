// A pose of the built-in person, and the matrices of its bones. Angles are in radians. Pairs are for +x, then -x.
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import * as S from './skeleton.js';

export const THIGH_LENGTH = S.HIP_Y - S.KNEE_Y;
export const SHIN_LENGTH = S.KNEE_Y - S.ANKLE_Y;

/** The ankle's place, and the pitch of foot and toes: positive is toes down. */
export interface Foot {
  y: number;
  z: number;
  pitch: number;
  toePitch: number;
}

/** From hanging straight down, whatever the body does: raised to the side, then swung forward, then turned inward. */
export type Limb = [out: number, swing: number, inward: number];

export interface Arm {
  upper: Limb;
  lower: Limb;
}

/** Pitch is forward. Each angle is against the world, not against the bone before. */
export interface Pose {
  hips: [x: number, y: number, z: number];
  hipYaw: number;
  hipPitch: number;
  hipRoll: number;
  chestYaw: number;
  chestPitch: number;
  headYaw: number;
  headPitch: number;
  /** About the neck, as when it looks over a shoulder. */
  headTwist: number;
  feet: Foot[];
  footX: number;
  arms: Arm[];
}

/** Turns a bone about its `joint` and puts that joint at `place`. */
const placed = (joint: Vector3, rotation: Matrix, place: Vector3): Matrix =>
  Matrix.Translation(-joint.x, -joint.y, -joint.z)
    .multiply(rotation)
    .addTranslationFromFloats(place.x, place.y, place.z);

/** Turns a bone about its `joint`, which `parent` carries. */
const hinged = (joint: Vector3, rotation: Matrix, parent: Matrix): Matrix =>
  placed(joint, rotation, Vector3.TransformCoordinates(joint, parent));

/** The rotation that makes a bone that hangs straight down point from `top` to `bottom`. */
function hanging(top: Vector3, bottom: Vector3): Matrix {
  const up = top.subtract(bottom).normalize();
  const front = Vector3.Right().cross(up).normalize();
  return Matrix.FromXYZAxesToRef(up.cross(front), up, front, new Matrix());
}

function kneeBetween(hip: Vector3, ankle: Vector3): Vector3 {
  const down = ankle.subtract(hip).normalize();
  const span = Math.min(Vector3.Distance(hip, ankle), THIGH_LENGTH + SHIN_LENGTH);
  const along = (span * span + THIGH_LENGTH ** 2 - SHIN_LENGTH ** 2) / (2 * span);
  const out = Math.sqrt(Math.max(0, THIGH_LENGTH ** 2 - along * along));
  return hip.add(down.scale(along)).add(down.cross(Vector3.Right()).normalize().scale(out));
}

function poseLeg(bones: Matrix[], side: S.Side, foot: Foot, footX: number): void {
  const joint = (y: number, z = 0): Vector3 => new Vector3(side * S.HIP_X, y, z);
  const hip = Vector3.TransformCoordinates(joint(S.HIP_Y), bones[S.PELVIS]);
  const ankle = new Vector3(side * footX, foot.y, foot.z);
  const knee = kneeBetween(hip, ankle);
  const sole = placed(joint(S.ANKLE_Y), Matrix.RotationX(foot.pitch), ankle);
  bones[S.sided(S.THIGH, side)] = placed(joint(S.HIP_Y), hanging(hip, knee), hip);
  bones[S.sided(S.SHIN, side)] = placed(joint(S.KNEE_Y), hanging(knee, ankle), knee);
  bones[S.sided(S.FOOT, side)] = sole;
  bones[S.sided(S.TOES, side)] = hinged(joint(0, S.BALL_Z), Matrix.RotationX(foot.toePitch), sole);
}

function poseArm(bones: Matrix[], side: S.Side, arm: Arm, chestYaw: number): void {
  const joint = (y: number): Vector3 => new Vector3(side * S.SHOULDER_X, y, 0);
  const turned = ([out, swing, inward]: Limb): Matrix =>
    Matrix.RotationYawPitchRoll(chestYaw - side * inward, -swing, side * out);
  const upper = hinged(joint(S.SHOULDER_Y), turned(arm.upper), bones[S.CHEST]);
  bones[S.sided(S.UPPER_ARM, side)] = upper;
  bones[S.sided(S.FOREARM, side)] = hinged(joint(S.ELBOW_Y), turned(arm.lower), upper);
}

export function writeBones(pose: Pose, row: Float32Array): void {
  const spine = (y: number): Vector3 => new Vector3(0, y, 0);
  const turned = (yaw: number, pitch: number, roll: number): Matrix => Matrix.RotationYawPitchRoll(yaw, pitch, roll);
  const bones: Matrix[] = [];
  bones[S.PELVIS] = placed(spine(S.HIP_Y), turned(pose.hipYaw, pose.hipPitch, pose.hipRoll), new Vector3(...pose.hips));
  bones[S.CHEST] = hinged(spine(S.WAIST_Y), turned(pose.chestYaw, pose.chestPitch, -pose.hipRoll / 3), bones[S.PELVIS]);
  bones[S.HEAD] = hinged(
    spine(S.NECK_Y),
    Matrix.RotationY(pose.headTwist).multiply(turned(pose.headYaw, pose.headPitch, 0)),
    bones[S.CHEST],
  );
  S.SIDES.forEach((side, k) => {
    poseLeg(bones, side, pose.feet[k], pose.footX);
    poseArm(bones, side, pose.arms[k], pose.chestYaw);
  });
  bones.forEach((matrix, bone) => {
    matrix.copyToArray(row, bone * 16);
  });
}
