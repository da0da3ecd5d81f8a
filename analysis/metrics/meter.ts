// Measures a crowd sample by sample, so that the figures are there while it runs.
import type { PlaneVector } from '../../index.js';
import { distance, PERSON_RADIUS, type Track, toward } from '../track.js';
import { type Body, closestApproach, forEachPair, mean, offset, sum } from './body.js';
import { LaneMeter } from './lanes.js';
import { Motion } from './motion.js';
import { StripeMeter } from './stripes.js';

/** Figures from positions ten times a second. The first six are means over the walkers, each until it arrives. */
export interface Metrics {
  /** Seconds on the way. */
  time: number;
  /** Metres. */
  pathLength: number;
  /** m/s. */
  speed: number;
  /** The integral of squared curvature along the path, in rad²/m. Lower is smoother. */
  smoothness: number;
  /** The summed change of velocity, in m/s. */
  totalAcceleration: number;
  /** The summed change of heading, to either side. */
  degreesTurned: number;
  /** The share of walking time at each speed, in 25 bins of 0.1 m/s. The last takes all that is faster. */
  speedHistogram: number[];
  /** Pairs that overlap by more than 1% of their two radii, averaged over the samples. */
  collisionsPerStep: number;
  /** How near a walker comes to anyone outside its group, centre to centre: the mean over those who come within 3 m. */
  passingDistance: number | undefined;
  /** In two-way flow: 1 when the two directions walk in separate lanes, 0 when they are mixed. */
  laneOrder: number | undefined;
  /** Where two groups cross: degrees from one's direction to the stripes, turning away from the other's, 0 to 180. */
  stripeAngle: number | undefined;
  /** How clear those stripes are, up to 1. */
  stripeContrast: number | undefined;
}

export const SAMPLE_INTERVAL = 0.1;
const HISTOGRAM_BINS = 25;
const BINS_PER_METRE_A_SECOND = 10;
const TOUCHING = 0.99;
const PASSING_RANGE = 3;

export interface MeteredBody extends Body {
  readonly motion: Motion;
  sampledAt: number | undefined;
  nearestPass: number;
}

export class Meter {
  private readonly walkers: MeteredBody[] = [];
  private readonly timeAtSpeed: number[] = Array.from({ length: HISTOGRAM_BINS }, () => 0);
  private readonly lanes = new LaneMeter();
  private readonly stripes = new StripeMeter();
  private pairRange = PASSING_RANGE;
  private samples = 0;
  private collisions = 0;

  /** The caller moves the body that this returns, and passes it to `sample` for as long as it is there. */
  enter(track: Pick<Track, 'radius' | 'group' | 'obstacle'>, start: PlaneVector, goal: PlaneVector): MeteredBody {
    const body: MeteredBody = {
      x: start.x,
      z: start.z,
      previous: { x: start.x, z: start.z },
      radius: track.radius ?? PERSON_RADIUS,
      group: track.group,
      direction: toward(start, goal),
      walking: !track.obstacle,
      motion: new Motion(),
      sampledAt: undefined,
      nearestPass: Infinity,
    };
    this.pairRange = Math.max(this.pairRange, 2 * body.radius);
    if (body.walking) this.walkers.push(body);
    return body;
  }

  sample(time: number, present: readonly MeteredBody[]): void {
    const walking = present.filter((body) => body.walking);
    for (const body of walking) this.addStep(body, time);
    forEachPair(present, this.pairRange, (a, b) => this.addPair(a, b));
    this.lanes.add(walking);
    this.stripes.add(walking, time);
    this.samples++;
    for (const body of present) {
      body.previous.x = body.x;
      body.previous.z = body.z;
      body.sampledAt = time;
    }
  }

  metrics(): Metrics {
    const motions = this.walkers.map((body) => body.motion).filter((motion) => motion.time > 0);
    const meanOf = (figure: (motion: Motion) => number): number => mean(motions.map(figure));
    const passes = this.walkers.map((body) => body.nearestPass).filter((nearest) => nearest <= PASSING_RANGE);
    const walkingTime = sum(this.timeAtSpeed) || 1;
    const stripes = this.stripes.strongest;
    return {
      time: meanOf((motion) => motion.time),
      pathLength: meanOf((motion) => motion.pathLength),
      speed: meanOf((motion) => motion.pathLength / motion.time),
      smoothness: meanOf((motion) => motion.bending),
      totalAcceleration: meanOf((motion) => motion.velocityChange),
      degreesTurned: meanOf((motion) => (motion.radiansTurned * 180) / Math.PI),
      speedHistogram: this.timeAtSpeed.map((seconds) => seconds / walkingTime),
      collisionsPerStep: this.collisions / (this.samples || 1),
      passingDistance: passes.length ? mean(passes) : undefined,
      laneOrder: this.lanes.order,
      stripeAngle: stripes?.angle,
      stripeContrast: stripes?.contrast,
    };
  }

  private addStep(body: MeteredBody, time: number): void {
    if (body.sampledAt === undefined) return;
    const seconds = time - body.sampledAt;
    const speed = body.motion.add(offset(body.previous, body), seconds);
    // Many walk at a round speed, on the edge between two bins, where rounding must not split them.
    const bin = Math.floor(speed * BINS_PER_METRE_A_SECOND + 0.01);
    this.timeAtSpeed[Math.min(bin, HISTOGRAM_BINS - 1)] += seconds;
  }

  private addPair(a: MeteredBody, b: MeteredBody): void {
    if (distance(a, b) < TOUCHING * (a.radius + b.radius)) this.collisions++;
    if (a.group !== undefined && a.group === b.group) return;
    const bothMoved = a.sampledAt !== undefined && b.sampledAt !== undefined;
    const nearest = bothMoved ? closestApproach(a, b) : distance(a, b);
    if (a.walking) a.nearestPass = Math.min(a.nearestPass, nearest);
    if (b.walking) b.nearestPass = Math.min(b.nearestPass, nearest);
  }
}
