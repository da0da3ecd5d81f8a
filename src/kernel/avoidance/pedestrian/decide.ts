// The model behind `pedestrian()`. The density ahead sets a pace, companions and doors adjust it, the velocity relaxes
// toward it, and coming encounters bend it. The constants in this folder are fitted as docs/real-people.md says.
import { TRACE_FORCE } from '../../constants';
import { clamp, least, length, most, TINY } from '../../core/math';
import { Program, solve } from '../linear-program';
import { modelScratch, trace, View, view } from '../view';
import { addWallHalfPlanes } from '../wall-planes';
import { bond, companyForward, companyLeftward, findCompany } from './company';
import { takeTurn } from './doors';
import { driftInCrowd, swingOffWall } from './drift';
import { evade, evasionForward, evasionLeftward } from './evasion';
import { lookAround, Outlook } from './outlook';
import { freedomAt, keepUp, speedBehindLeaders } from './pace';
import { densityAhead, densityFelt, openPart } from './room';

/** @shared */
@unmanaged
export class PedestrianParameters {
  anticipation: f32;
  relaxation: f32;
  wariness: f32;
  halfSpeedDensity: f32;
  timeGap: f32;
  sociability: f32;
}

/** Seconds in which the velocity follows the wish: in a crowd, from a standstill or at a sharp turn; and in company. */
const ALERT_RELAXATION: f32 = 0.25;
const COMPANY_RELAXATION: f32 = 0.3;
/** The longest relaxation, as a part of the time to the next corner or the goal. */
const RELAXATION_TO_TARGET: f32 = 0.15;
/** The part of the relaxation in which it regains its speed. Its course takes the whole. */
const SPEED_RELAXATION: f32 = 0.5;
const WALL_SECONDS: f32 = 0.2;
/** Evasion that acts for longer than this between decisions overshoots. */
const LONGEST_EVASION: f32 = 0.2;
const GOAL_FORCE: f32 = 0;
const AGENT_FORCE: f32 = 2;

// The acceleration toward the velocity that it wishes for.
let driveForward: f32 = 0;
let driveLeftward: f32 = 0;

/** Only someone who is under way, on course and has room takes their time. */
function relaxationNow(self: View, outlook: Outlook, relaxation: f32, freedom: f32): f32 {
  const onCourse = most(outlook.forward, 0) / (length(self.velocityX, self.velocityZ) + 0.1 * self.speed + TINY);
  const room = freedom * freedom * freedom * freedom;
  const leisurely = ALERT_RELAXATION + (relaxation - ALERT_RELAXATION) * room * room * onCourse * onCourse;
  return least(leisurely, RELAXATION_TO_TARGET * outlook.secondsToTarget);
}

function relaxToward(self: View, outlook: Outlook, pace: f32, drift: f32, relaxation: f32, brakes: bool): void {
  const forCourse = most(least(relaxation, COMPANY_RELAXATION / (bond + TINY)), self.interval);
  const forSpeed: f32 = least(forCourse, most(brakes ? 0 : SPEED_RELAXATION * relaxation, ALERT_RELAXATION));
  driveForward = (pace - outlook.forward) / most(forSpeed, self.interval);
  driveLeftward = (drift - outlook.leftward) / forCourse;
}

function drive(self: View, outlook: Outlook, parameters: PedestrianParameters): void {
  const wanted = outlook.wanted;
  const open = openPart(self, outlook);
  const density = densityAhead(self, outlook, open);
  const freedom = freedomAt(densityFelt(self, density), parameters.halfSpeedDensity);
  findCompany(self, outlook, parameters.sociability, freedom);
  const turn = takeTurn(self, outlook, parameters.timeGap);

  const unhindered = least(keepUp(self, outlook, most(self.speed, wanted) * freedom), wanted) + companyForward;
  const queueing = least(speedBehindLeaders(self, outlook, open, parameters.timeGap), turn.speed);
  const usual = least(unhindered, queueing);
  const pace = usual + turn.hasCome * most(least(wanted, turn.speed) - usual, 0);

  // Edging sideways stops in time to make the corner or the goal.
  const edging = clamp(2 * pace, 0, wanted) * clamp(outlook.secondsToTarget / 2 - 1, 0, 1);
  const forCrowd = edging * driftInCrowd(self, outlook, freedom) + swingOffWall(self, outlook, density);
  const drift = forCrowd + companyLeftward + most(pace, 0) * turn.inward;
  const relaxation = relaxationNow(self, outlook, parameters.relaxation, freedom);
  relaxToward(self, outlook, pace, drift, relaxation, queueing < outlook.forward);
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
  drive(self, outlook, parameters);
  const horizon = least(parameters.anticipation, outlook.secondsToTarget + 0.3);
  evade(self, outlook, parameters.anticipation, horizon, parameters.wariness);
  if (self.traces) {
    traceForce(outlook, driveForward, driveLeftward, GOAL_FORCE);
    traceForce(outlook, evasionForward, evasionLeftward, AGENT_FORCE);
  }

  const evading = least(self.interval, LONGEST_EVASION);
  const forward = outlook.forward + driveForward * self.interval + evasionForward * evading;
  const leftward = outlook.leftward + driveLeftward * self.interval + evasionLeftward * evading;
  const wallSeconds = least(WALL_SECONDS, outlook.secondsToTarget / 2);
  chooseWithinWalls(self, outlook.toX(forward, leftward), outlook.toZ(forward, leftward), wallSeconds);
}
