// Reading a crowd. Nothing here changes what it will do.
import { AGENT_STATES, type AgentState } from '../../components/index.js';
import { programOf } from '../../src/avoidance/model.js';
import { readReasoning } from '../../src/avoidance/reasoning.js';
import { checkPoint, checkRange } from '../../src/check.js';
import { JOB_PUBLISH, ORDER_JOIN, TRACE_WORDS } from '../../src/kernel/constants.js';
import type { PlaneVector, Point } from '../../src/math/point.js';
import { CornerField } from '../../src/wasm/layout.generated.js';
import type { FieldName } from '../../src/wasm/tables.js';
import type { Inspection } from '../api.js';
import { type Context, checkAgent } from '../state/context.js';
import { loadWalkedMesh, pointAt } from '../state/terrain.js';
import { restOfRoute } from '../queries/paths.js';

/** The agent's record, or -1 until its first tick. */
function recordOf(context: Context, entity: number): number {
  checkAgent(context, entity);
  return context.columns.isMarked('orders', entity, ORDER_JOIN) ? -1 : context.arena.recordOf(entity);
}

export function stateOf(context: Context, entity: number): AgentState {
  return AGENT_STATES[context.components.Status.state[checkAgent(context, entity)]];
}

/** An agent may hold only the first part of a long route. The rest is searched for here. */
export function routeOf(context: Context, entity: number): Point[] {
  const { arena, searches } = context;
  const record = recordOf(context, entity);
  const route: Point[] = [];
  if (record < 0 || context.components.Status.remainingDistance[entity] === 0) return route;
  const [first, count] = [searches.routeStartOf(record), arena.intOf('route.cornerCount', record)];
  for (let index = arena.intOf('route.cornerIndex', record); index < count; index++)
    route.push(pointAt(context, first + index * CornerField.WORDS));
  const isPartial = route.length > 0 && arena.floatOf('route.lengthAfterRoute', record) > 0;
  return isPartial ? [...route, ...restOfRoute(context, record, route.at(-1)!)] : route;
}

export function velocitiesOf(context: Context, entity: number): { preferred: PlaneVector; chosen: PlaneVector } {
  const record = recordOf(context, entity);
  const read = (field: FieldName): number => (record < 0 ? 0 : context.arena.floatOf(field, record));
  return {
    preferred: { x: read('conduct.preferredX'), z: read('conduct.preferredZ') },
    chosen: { x: read('decision.chosenX'), z: read('decision.chosenZ') },
  };
}

export function agentsNear({ nearby }: Context, point: Point, distance: number): number[] {
  return nearby.within(checkPoint('point', point), checkRange('distance', distance, 0, Infinity));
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
  return {
    model,
    preferred: { ...perception.preferred },
    chosen: { ...view.chosen },
    neighbours: Array.from({ length: perception.neighbours.count }, (_, index) =>
      arena.intOf('orders.entity', view.neighbourIndex(index)),
    ),
    walls: Array.from({ length: count }, (_, wall) => ({
      start: { x: x + startX[wall], y, z: z + startZ[wall] },
      end: { x: x + endX[wall], y, z: z + endZ[wall] },
    })),
    reasoning: readReasoning(arena.floats.subarray(arena.traces / 4, arena.traces / 4 + view.traceCount * TRACE_WORDS)),
  };
}
