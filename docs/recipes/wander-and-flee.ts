import type { Crowd, Point } from 'bitecs-crowd';

const [STROLL, RUN] = [0.8, 3.5];
const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.z - b.z);

/** Lets a herd roam. Call the result with the place of a danger, once or on every frame. */
export function wander(crowd: Crowd, herd: Set<number>, random = Math.random) {
  const { Position, Goal } = crowd.components;
  const read = ({ x, y, z }: typeof Position, entity: number) => ({ x: x[entity], y: y[entity], z: z[entity] });

  function spotNear(entity: number, distance: number): Point {
    const here = read(Position, entity);
    return crowd.randomPoint({ around: here, distance, reachableFrom: here, random }) ?? here;
  }

  function stroll(entity: number) {
    crowd.configure(entity, { speed: STROLL });
    crowd.setGoal(entity, spotNear(entity, 5));
  }

  for (const entity of herd) stroll(entity);
  crowd.on('arrived', (entity) => herd.has(entity) && stroll(entity));

  return function scare(danger: Point) {
    for (const entity of crowd.agentsNear(danger, 5)) {
      if (!herd.has(entity)) continue;
      crowd.configure(entity, { speed: RUN });
      if (apart(read(Goal, entity), danger) > 10) continue; // it is on its way to safety already
      // The best of a few spots is far from the danger, and nearer to the runner than to the danger.
      const safety = (spot: Point) => 2 * apart(spot, danger) - apart(spot, read(Position, entity));
      const spots = Array.from({ length: 12 }, () => spotNear(entity, 15));
      crowd.setGoal(entity, spots.sort((a, b) => safety(b) - safety(a))[0]);
    }
  };
}
