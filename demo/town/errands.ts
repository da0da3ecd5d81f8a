// Where the townspeople go.
import type { Crowd, Point } from 'bitecs-crowd';
import { type Appeal, Errands } from '../people/errands.js';
import { type Spot, sample, walkableSpots } from '../people/spots.js';
import { Random } from '../random.js';
import { AVENUE_HALF, FAIR, SQUARE_HALF, TERRACE, WALL } from './plan.js';

/** So that there is always a choice of free ones. */
const SPOTS_PER_PERSON = 1.25;
/** Up to this many people keep to the busy places and cross the whole town. More spread out, and stay nearer home. */
const SMALL_CROWD = 1000;

const fromFountain = ({ x, z }: Point): number => Math.max(Math.abs(x), Math.abs(z));
const isUpstairs = ({ y }: Point): boolean => y > TERRACE.height - 0.3;
const isOutside = (point: Point): boolean => fromFountain(point) > WALL;

function bustle(point: Spot): number {
  const { x, z } = point;
  if (isUpstairs(point)) return Math.abs(x) > AVENUE_HALF + 2 ? 3 : 0;
  // Nobody stops on the stairs or in a gateway.
  if (point.y > 0.3 || Math.abs(fromFountain(point) - WALL) < 1.5) return 0;
  if (fromFountain(point) < SQUARE_HALF) return 2;
  if (Math.abs(x) < FAIR.half && z > FAIR.front && z < FAIR.back) return 1.5;
  if (isOutside(point)) return 0.02;
  return Math.min(Math.abs(x), Math.abs(z)) < AVENUE_HALF ? 1.6 : 0.9;
}

function appealFor(count: number): Appeal {
  const roaming = Math.min(1, SMALL_CROWD / count);
  const range = 45 + 20 * roaming;
  return (from, to) => {
    const distance = Math.hypot(to.x - from.x, to.z - from.z);
    if (distance < 12 || distance > range) return 0;
    if (isUpstairs(from) && isUpstairs(to)) return from.x * to.x < 0 ? 1 : 0;
    // Those who have climbed one terrace mostly go on over the bridge.
    if (isUpstairs(from)) return 0.05;
    // The gates and stairs carry only so many, however large the town.
    return isOutside(from) !== isOutside(to) || isUpstairs(to) ? Math.sqrt(roaming) : 1;
  };
}

export function townErrands(crowd: Crowd, sights: readonly Point[], count: number): Errands {
  const random = new Random(1);
  const stops = sights
    .flatMap((sight) => crowd.nearestPoint(sight, 1) ?? [])
    .map((point): Spot => ({ ...point, linger: true }));
  const square = ({ x, y, z }: Point): string => `${Math.round(x)} ${Math.round(y / 3)} ${Math.round(z)}`;
  const taken = new Set(stops.map(square));
  const open = walkableSpots(crowd, random).filter((point) => !taken.has(square(point)));
  const evenness = Math.min(1, SMALL_CROWD / count);
  const weightOf = (spot: Spot): number => bustle(spot) ** evenness * (spot.linger ? 6 : 1);
  const spots = sample([...stops, ...open], Math.ceil(count * SPOTS_PER_PERSON) + 50, random, weightOf);
  return new Errands(
    crowd,
    sample(spots, spots.length, random, () => 1),
    count,
    random,
    appealFor(count),
  );
}
