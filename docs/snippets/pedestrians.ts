import { type Crowd, type Point, pedestrian } from 'bitecs-crowd';

export function addPeople(crowd: Crowd, places: Point[], goal: Point): number[] {
  return places.map((position, seed) => crowd.addAgent({ ...pedestrian(seed), position, goal }));
}
