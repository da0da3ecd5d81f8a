// The model behind `pedestrian()`. The density ahead sets a pace, the velocity relaxes toward it, and coming encounters
// bend it. The constants in this folder are fitted to the corridor and door figures in docs/real-people.md.
import { TRACE_FORCE } from '../../constants';
import { clamp, least, length, most, TINY } from '../../core/math';
import { Program, solve } from '../linear-program';
import { modelScratch, trace, View, view } from '../view';
import { addWallHalfPlanes } from '../wall-planes';
import { driftInCrowd, swingOffWall } from './drift';
import { evade, evasionForward, evasionLeftward } from './evasion';
import { lookAround, Outlook } from './outlook';
import { freedomAt, keepUp, speedBehindLeaders } from './pace';
import { densityAhead, openPart } from './room';

/** @shared */
@unmanaged
export class PedestrianParameters {
  anticipation: f32;
  relaxation: f32;
  wariness: f32;
  halfSpeedDensity: f32;
  timeGap: f32;
}

/** Seconds in which the velocity follows the wish in a crowd, from a standstill, or at a sharp turn. */
const ALERT_RELAXATION: f32 = 0.25;
const WALL_SECONDS: f32 = 0.2;
/** Evasion that acts for longer than this between decisions overshoots. */
const LONGEST_EVASION: f32 = 0.2;
const GOAL_FORCE: f32 = 0;
const AGENT_FORCE: f32 = 2;

/** Only someone who is under way, on course and has room takes their time. */
function relaxationNow(self: View, outlook: Outlook, relaxation: f32, freedom: f32): f32 {
  const onCourse = most(outlook.forward, 0) / (length(self.velocityX, self.velocityZ) + 0.1 * self.speed + TINY);
  const ease = freedom * freedom * onCourse * onCourse;
  return ALERT_RELAXATION + (relaxation - ALERT_RELAXATION) * ease * ease;
}

function traceForce(outlook: Outlook, forward: f32, leftward: f32, source: f32): void {
  trace(TRACE_FORCE, outlook.toX(forward, leftward), outlook.toZ(forward, leftward), source);
}

function chooseWithinWalls(self: View, x: f32, z: f32, seconds: f32): void {
  const program = changetype<Program>(modelScratch());
  program.count = 0;
  program.maxSpeed = self.maxSpeed;
  addWallHalfPlanes(program, self, most(seconds, self.interval));
  solve(program, program.count, x, z);
  self.chosenX = program.x;
  self.chosenZ = program.z;
}

export function decidePedestrian(parameters: PedestrianParameters): void {
  const self = view();
  const wanted = length(self.preferredX, self.preferredZ);
  self.chosenX = self.chosenZ = 0;
  if (wanted < self.radius * 1e-3) return;
  const outlook = lookAround(self, wanted);
  const secondsToTarget = self.targetDistance / wanted;

  const open = openPart(self, outlook);
  const density = densityAhead(self, outlook, open);
  const freedom = freedomAt(density, parameters.halfSpeedDensity);
  const unhindered = least(keepUp(self, outlook, most(self.speed, wanted) * freedom), wanted);
  const pace = least(unhindered, speedBehindLeaders(self, outlook, open, parameters.timeGap));
  // Edging sideways stops in time to make the corner or the goal.
  const edging = least(wanted, 2 * pace) * clamp(secondsToTarget / 2 - 1, 0, 1);
  const drift = edging * driftInCrowd(self, outlook, freedom) + swingOffWall(self, outlook, density);

  const relaxation = least(relaxationNow(self, outlook, parameters.relaxation, freedom), 0.3 * secondsToTarget);
  const rate: f32 = 1 / most(relaxation, self.interval);
  const driveForward = (pace - outlook.forward) * rate;
  const driveLeftward = (drift - outlook.leftward) * rate;
  const horizon = least(parameters.anticipation, secondsToTarget + 0.3);
  evade(self, outlook, parameters.anticipation, horizon, parameters.wariness);
  if (self.traces) {
    traceForce(outlook, driveForward, driveLeftward, GOAL_FORCE);
    traceForce(outlook, evasionForward, evasionLeftward, AGENT_FORCE);
  }

  const evading = least(self.interval, LONGEST_EVASION);
  const forward = outlook.forward + driveForward * self.interval + evasionForward * evading;
  const leftward = outlook.leftward + driveLeftward * self.interval + evasionLeftward * evading;
  const wallSeconds = least(WALL_SECONDS, secondsToTarget / 2);
  chooseWithinWalls(self, outlook.toX(forward, leftward), outlook.toZ(forward, leftward), wallSeconds);
}
