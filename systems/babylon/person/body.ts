// The built-in person's shapes, in metres.
import { Loft, type Ring } from './loft.js';
import * as S from './skeleton.js';
import { BAG, EYES, HAIR, SHOES, SKIN, SLEEVE, TOP, TROUSERS } from './wardrobe.js';

export interface Build {
  /** Half widths. */
  shoulders: number;
  waist: number;
  hips: number;
  /** Multiplies the thickness of arms and legs. */
  limbs: number;
  /** Where the hair ends at the back. */
  hairY: number;
  skirt: boolean;
  backpack: boolean;
}

export const BUILDS: readonly Build[] = [
  { shoulders: 0.2, waist: 0.158, hips: 0.172, limbs: 1.04, hairY: 1.6, skirt: false, backpack: false },
  { shoulders: 0.178, waist: 0.122, hips: 0.172, limbs: 0.86, hairY: 1.42, skirt: true, backpack: false },
  { shoulders: 0.188, waist: 0.14, hips: 0.17, limbs: 0.94, hairY: 1.55, skirt: false, backpack: true },
];

/** Makes rings about an upright line at `x`. */
const column =
  (x: number) =>
  (y: number, across: number, deep: number, z: number, bones: Ring['bones'], surface?: number, tilt = 0): Ring => ({
    at: [x, y, z],
    size: [across, deep],
    bones,
    surface,
    tilt,
  });
const spine = column(0);

function addTorso(loft: Loft, { shoulders, waist, hips }: Build): void {
  loft.tube(10, [
    spine(1.59, 0.045, 0.048, 0, [S.HEAD], SKIN),
    spine(1.505, 0.056, 0.058, -0.005, [S.CHEST], TOP, -0.015),
    spine(1.45, shoulders - 0.02, 0.082, -0.008, [S.CHEST]),
    spine(1.32, shoulders - 0.022, 0.122, 0.008, [S.CHEST]),
    spine(1.1, waist, 0.1, 0.005, [S.CHEST, S.PELVIS, 0.4]),
    spine(0.98, hips, 0.113, -0.002, [S.PELVIS], TROUSERS),
    spine(0.88, hips, 0.11, -0.008, [S.PELVIS]),
    spine(0.81, 0, 0, 0, [S.PELVIS]),
  ]);
}

function addHead(loft: Loft, { hairY }: Build): void {
  const head = [S.HEAD] as const;
  loft.tube(8, [
    spine(1.76, 0.076, 0.09, 0.008, head, SKIN),
    spine(1.67, 0.083, 0.1, 0.012, head),
    spine(1.595, 0.068, 0.082, 0.022, head, SKIN, -0.012),
    spine(1.555, 0, 0, 0.055, head),
  ]);
  // The lower rings sink into the head in front, which leaves the face clear.
  const fullness = hairY < 1.58 ? 0.1 : 0.088;
  loft.tube(8, [
    spine(1.808, 0, 0, 0, head, HAIR),
    spine(1.785, 0.066, 0.08, 0.004, head, HAIR, 0.004),
    spine(1.715, 0.096, 0.114, 0.002, head, HAIR, 0.028),
    spine(1.665, fullness, 0.075, -0.036, head),
    spine(hairY, fullness - 0.018, 0.04, hairY < 1.5 ? -0.09 : -0.052, [S.HEAD, S.CHEST, hairY < 1.5 ? 0.5 : 0]),
    spine(hairY - 0.01, 0, 0, -0.04, head),
  ]);
  loft.tube(4, [
    spine(1.685, 0, 0, 0.1, head, SKIN),
    spine(1.64, 0.012, 0.014, 0.107, head),
    spine(1.632, 0, 0, 0.1, head),
  ]);
  for (const side of S.SIDES) {
    const eye = column(side * 0.034);
    loft.tube(4, [eye(1.69, 0.008, 0.006, 0.098, head, EYES), eye(1.674, 0.008, 0.006, 0.1, head)]);
  }
}

function addArm(loft: Loft, { shoulders, limbs }: Build, side: S.Side): void {
  const ring = column(side * (shoulders - 0.005));
  const upper = S.sided(S.UPPER_ARM, side);
  const lower = S.sided(S.FOREARM, side);
  loft.tube(6, [
    column(side * (shoulders - 0.04))(1.465, 0, 0, -0.005, [S.CHEST], TOP),
    ring(1.405, 0.05 * limbs, 0.064 * limbs, -0.003, [upper, S.CHEST, 0.2]),
    ring(1.26, 0.046 * limbs, 0.054 * limbs, 0, [upper], SLEEVE),
    ring(S.ELBOW_Y, 0.04 * limbs, 0.046 * limbs, 0, [upper, lower, 0.5]),
    ring(0.9, 0.026 * limbs, 0.032 * limbs, 0, [lower], SKIN),
    ring(0.83, 0.022, 0.046 * limbs, 0.004, [lower]),
    ring(0.755, 0, 0, 0.004, [lower]),
  ]);
}

function addLeg(loft: Loft, { limbs, skirt }: Build, side: S.Side): void {
  const ring = column(side * S.HIP_X);
  const thigh = S.sided(S.THIGH, side);
  const shin = S.sided(S.SHIN, side);
  const cuff = skirt ? 0.034 : 0.048;
  const top = skirt
    ? [ring(0.72, 0.055, 0.06, 0, [thigh], SKIN)]
    : [
        ring(0.95, 0.078, 0.095, -0.004, [S.PELVIS, thigh, 0.3], TROUSERS),
        ring(0.78, 0.083 * limbs, 0.092 * limbs, 0, [thigh]),
      ];
  loft.tube(6, [
    ...top,
    ring(S.KNEE_Y, 0.06 * limbs, 0.066 * limbs, 0.004, [thigh, shin, 0.5]),
    ring(0.36, 0.06 * limbs, 0.068 * limbs, -0.008, [shin]),
    ring(0.07, cuff, cuff + 0.004, -0.002, [shin, S.sided(S.FOOT, side), 0.4]),
  ]);
}

function addShoe(loft: Loft, { limbs }: Build, side: S.Side): void {
  const foot = S.sided(S.FOOT, side);
  const toes = S.sided(S.TOES, side);
  const slice = (z: number, across: number, height: number, bone: number): Ring =>
    column(side * S.HIP_X)(height / 2, across * limbs, height / 2, z, [bone], SHOES);
  const rings = [
    { ...slice(S.HEEL_Z - 0.008, 0, 0.08, foot), size: [0, 0] as const },
    slice(S.HEEL_Z, 0.034, 0.09, foot),
    slice(0.04, 0.04, 0.095, foot),
    slice(S.BALL_Z, 0.046, 0.052, foot),
    slice(S.TIP_Z, 0.03, 0.034, toes),
    { ...slice(S.TIP_Z + 0.012, 0, 0.03, toes), size: [0, 0] as const },
  ];
  loft.tube(4, rings, 'forward');
}

/** Each side of the hem follows its leg. */
function addSkirt(loft: Loft, { hips }: Build, sides: number): void {
  const rings = [
    spine(1, hips - 0.004, 0.114, -0.002, [S.PELVIS], TROUSERS),
    spine(0.86, hips + 0.022, 0.135, -0.004, [S.PELVIS, S.THIGH, 0.45]),
    spine(0.56, hips + 0.045, 0.15, 0, [S.PELVIS, S.THIGH, 0.85]),
    spine(0.62, 0, 0, 0, [S.PELVIS]),
  ];
  loft.tube(sides, rings, 'down', ({ bones: [, , weight = 0] }, x) => [
    S.PELVIS,
    S.sided(S.THIGH, x > 0 ? 1 : -1),
    weight,
  ]);
}

function addBackpack(loft: Loft): void {
  loft.tube(6, [
    spine(1.45, 0, 0, -0.12, [S.CHEST], BAG),
    spine(1.41, 0.11, 0.07, -0.145, [S.CHEST]),
    spine(1.12, 0.145, 0.095, -0.165, [S.CHEST]),
    spine(1.07, 0, 0, -0.14, [S.CHEST]),
  ]);
}

export function nearBody(build: Build): Loft {
  const loft = new Loft();
  addTorso(loft, build);
  addHead(loft, build);
  for (const side of S.SIDES) {
    addArm(loft, build, side);
    addLeg(loft, build, side);
    addShoe(loft, build, side);
  }
  if (build.skirt) addSkirt(loft, build, 10);
  if (build.backpack) addBackpack(loft);
  return loft;
}

function addFarLimbs(loft: Loft, { shoulders, limbs, skirt }: Build, side: S.Side): void {
  const arm = column(side * (shoulders - 0.01));
  const leg = column(side * S.HIP_X);
  loft.tube(3, [
    arm(1.46, 0.06 * limbs, 0.07 * limbs, 0, [S.sided(S.UPPER_ARM, side)], TOP),
    arm(S.ELBOW_Y, 0.06 * limbs, 0.065 * limbs, 0, [S.sided(S.FOREARM, side)], SLEEVE),
    arm(0.72, 0, 0, 0, [S.sided(S.FOREARM, side)]),
  ]);
  loft.tube(3, [
    leg(0.98, 0.105, 0.12, 0.01, [S.PELVIS], TROUSERS),
    leg(S.KNEE_Y, 0.08 * limbs, 0.085 * limbs, 0.01, [S.sided(S.SHIN, side)], skirt ? SKIN : TROUSERS),
    leg(0.05, 0.055, 0.065, 0, [S.sided(S.FOOT, side)], SHOES, 0.04),
    leg(0, 0, 0, 0.2, [S.sided(S.FOOT, side)]),
  ]);
}

/** The same outline and colours, in a seventh of the triangles and with one bone to a vertex. */
export function farBody(build: Build): Loft {
  const loft = new Loft();
  const { shoulders, hips, skirt, backpack, hairY } = build;
  loft.tube(4, [
    spine(1.53, 0, 0, 0, [S.CHEST], TOP),
    spine(1.45, shoulders - 0.025, 0.09, 0, [S.CHEST]),
    spine(0.98, hips - 0.025, 0.095, 0, [S.PELVIS], TROUSERS),
    ...(skirt ? [spine(0.58, hips + 0.02, 0.14, 0, [S.PELVIS])] : []),
  ]);
  loft.tube(4, [
    spine(1.82, 0, 0, 0, [S.HEAD], HAIR),
    spine(1.76, 0.08, 0.09, 0, [S.HEAD]),
    spine((1.72 + hairY) / 2, 0.08, 0.09, 0, [S.HEAD], SKIN, (1.72 - hairY) / 2),
    spine(1.47, 0, 0, 0.06, [S.HEAD]),
  ]);
  for (const side of S.SIDES) addFarLimbs(loft, build, side);
  if (backpack) loft.tube(4, [spine(1.47, 0, 0, -0.12, [S.CHEST], BAG), spine(1.1, 0.13, 0.08, -0.17, [S.CHEST])]);
  return loft;
}
