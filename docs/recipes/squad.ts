import type { Crowd, PlaneVector, Point } from 'bitecs-crowd';

/** Marches soldiers to a point, where they form a line that faces the given way. */
export function formLine(crowd: Crowd, soldiers: number[], goal: Point, facing: PlaneVector, onFormed: () => void) {
  crowd.moveGroup(soldiers, goal, { formation: 'line', spacing: 1, facing });

  const marching = new Set(soldiers);
  const stopListening = crowd.on('arrived', (entity) => {
    if (!marching.delete(entity) || marching.size > 0) return;
    stopListening();
    for (const soldier of soldiers) crowd.configure(soldier, { holdGround: true });
    onFormed();
  });
}
