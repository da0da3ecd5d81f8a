// Reading a crowd. Nothing here changes what it will do.
import { AGENT_STATES, type AgentState } from '../../components/index.js';
import { programOf } from '../../src/avoidance/model.js';
import { readReasoning } from '../../src/avoidance/reasoning.js';
import { checkPoint, checkRange } from '../../src/check.js';
import { JOB_PUBLISH, MAX_CORNERS, ORDER_JOIN, TRACE_WORDS } from '../../src/kernel/constants.js';
import type { PlaneVector, Point } from '../../src/math/point.js';
import { BodyField, CornerField } from '../../src/wasm/layout.generated.js';
import type { FieldName } from '../../src/wasm/tables.js';
import type { Inspection } from '../api.js';
import { type Context, checkAgent } from '../state/context.js';
import { loadWalkedMesh, pointAt } from '../state/terrain.js';

/** The agent's record, or -1 until its first tick. */
function recordOf(context: Context, entity: number): number {
  checkAgent(context, entity);
  return context.columns.isMarked('orders', entity, ORDER_JOIN) ? -1 : context.arena.recordOf(entity);
}

export function stateOf(context: Context, entity: number): AgentState {
  return AGENT_STATES[context.components.Status.state[checkAgent(context, entity)]];
}

export function routeOf(context: Context, entity: number): Point[] {
  const { arena } = context;
  const record = recordOf(context, entity);
  const route: Point[] = [];
  if (record < 0 || context.components.Status.remainingDistance[entity] === 0) return route;
  for (
    let index = arena.intOf('route.cornerIndex', record);
    index < arena.intOf('route.cornerCount', record);
    index++
  ) {
    route.push(pointAt(context, arena.start('corners') + (entity * MAX_CORNERS + index) * CornerField.WORDS));
  }
  return route;
}

export function velocitiesOf(context: Context, entity: number): { preferred: PlaneVector; chosen: PlaneVector } {
  const record = recordOf(context, entity);
  const read = (field: FieldName): number => (record < 0 ? 0 : context.arena.floatOf(field, record));
  return {
    preferred: { x: read('conduct.preferredX'), z: read('conduct.preferredZ') },
    chosen: { x: read('conduct.chosenX'), z: read('conduct.chosenZ') },
  };
}

export function agentsNear(context: Context, point: Point, distance: number): number[] {
  const { x, y, z } = context.components.Position;
  checkPoint('point', point);
  checkRange('distance', distance, 0, Infinity);
  const found: [entity: number, squared: number][] = [];
  for (const entity of context.agents.list) {
    const dx = x[entity] - point.x;
    const dy = y[entity] - point.y;
    const dz = z[entity] - point.z;
    const squared = dx * dx + dy * dy + dz * dz;
    if (squared <= distance * distance) found.push([entity, squared]);
  }
  return found.sort((a, b) => a[1] - b[1] || a[0] - b[0]).map(([entity]) => entity);
}

export function inspect(context: Context, entity: number): Inspection {
  const { arena, kernel, view, models } = context;
  const record = recordOf(context, entity);
  if (record < 0) {
    const model = models.items[context.components.Avoidance.model[entity]] ?? models.items[0];
    return {
      model,
      ...velocitiesOf(context, entity),
      neighbours: [],
      walls: [],
      reasoning: readReasoning(new Float32Array()),
    };
  }
  loadWalkedMesh(context);
  if (!context.gridIsFresh) {
    kernel.sortIntoGrid();
    kernel.runJob(JOB_PUBLISH, 0, arena.int('agentCount'));
    context.gridIsFresh = true;
  }
  kernel.rehearse(record, arena.traces);
  const model = models.items[arena.intOf('settings.model', record)];
  const perception = view.read(entity);
  programOf(model).decide?.(perception, view.chosen);
  const [x, y, z] = (['x', 'y', 'z'] as const).map(
    (axis) => arena.floatOf(`motion.${axis}`, record) + context.origin[axis],
  );
  const { startX, startZ, endX, endZ, count } = perception.walls;
  const entityIn = (slot: number): number =>
    arena.ints[arena.start('bodies') + slot * BodyField.WORDS + BodyField.entity];
  return {
    model,
    preferred: { ...perception.preferred },
    chosen: { ...view.chosen },
    neighbours: Array.from({ length: perception.neighbours.count }, (_, index) => entityIn(view.neighbourSlot(index))),
    walls: Array.from({ length: count }, (_, wall) => ({
      start: { x: x + startX[wall], y, z: z + startZ[wall] },
      end: { x: x + endX[wall], y, z: z + endZ[wall] },
    })),
    reasoning: readReasoning(arena.floats.subarray(arena.traces / 4, arena.traces / 4 + view.traceCount * TRACE_WORDS)),
  };
}
