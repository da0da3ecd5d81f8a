// The built-in person's bones and where they meet, in metres, standing with the arms down and facing +z.

export const PELVIS = 0;
export const CHEST = 1;
export const HEAD = 2;
// A limb's bone on the +x side. The one on the -x side comes next.
export const UPPER_ARM = 3;
export const FOREARM = 5;
export const THIGH = 7;
export const SHIN = 9;
export const FOOT = 11;
export const TOES = 13;
export const BONES = 15;

/** 1 for +x and -1 for -x. */
export type Side = 1 | -1;
export const SIDES: readonly Side[] = [1, -1];
export const sided = (bone: number, side: Side): number => (side > 0 ? bone : bone + 1);

export const HEIGHT = 1.8;
export const NECK_Y = 1.53;
export const SHOULDER_X = 0.195;
export const SHOULDER_Y = 1.43;
export const ELBOW_Y = 1.14;
export const WAIST_Y = 1.06;
export const HIP_X = 0.088;
export const HIP_Y = 0.93;
export const KNEE_Y = 0.5;
export const ANKLE_Y = 0.08;
/** Where the sole rolls over the ground, from the ankle. */
export const HEEL_Z = -0.065;
export const BALL_Z = 0.125;
export const TIP_Z = 0.19;
