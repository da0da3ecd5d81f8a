import type { Crowd, Point } from 'bitecs-crowd';

const CLIMBING_SPEED = 1;

/** Joins two floors. Call the result on every frame, with the frame's seconds. */
export function addLadder(crowd: Crowd, foot: Point, top: Point) {
  const ladder = crowd.addLink({ start: foot, end: top, manual: true });
  const climbers = new Map<number, Point[]>();

  crowd.on('linkStart', (entity, link, start, end) => {
    // Up and then over the edge, or over the edge and then down.
    const edge = start.y < end.y ? { ...start, y: end.y } : { ...end, y: start.y };
    if (link === ladder) climbers.set(entity, [start, edge, end]);
  });

  const { Position } = crowd.components;
  return (seconds: number) => {
    for (const [entity, way] of climbers) {
      if (!crowd.hasAgent(entity) || crowd.stateOf(entity) !== 'onLink') {
        climbers.delete(entity); // it was removed or teleported on the way
        continue;
      }
      const [x, y, z] = [way[0].x - Position.x[entity], way[0].y - Position.y[entity], way[0].z - Position.z[entity]];
      const part = Math.min(1, (CLIMBING_SPEED * seconds) / (Math.hypot(x, y, z) || 1e-6));
      Position.x[entity] += x * part;
      Position.y[entity] += y * part;
      Position.z[entity] += z * part;
      if (part === 1) way.shift();
      if (way.length > 0) continue;
      climbers.delete(entity);
      crowd.finishLink(entity);
    }
  };
}
