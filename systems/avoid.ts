// Stage 5: each agent that is due follows its route, and its model chooses a velocity.
import { type Model, programOf } from '../src/avoidance/model.js';
import { JOB_AVOID } from '../src/kernel/constants.js';
import { CHUNK_SIZE } from '../src/wasm/arena.js';
import type { Context } from './state/context.js';
import { toError } from './state/events.js';

/** Returns what went wrong, if anything did. The agent then takes its preferred velocity. */
function runScript({ view }: Context, model: Model, entity: number): Error | undefined {
  const { chosen } = view;
  try {
    programOf(model).decide!(view.read(entity), chosen);
  } catch (thrown) {
    return new Error(`The model '${model.name}' threw on entity ${entity}: ${toError(thrown).message}`, {
      cause: thrown,
    });
  }
  if (!Number.isFinite(chosen.x + chosen.z)) {
    return new RangeError(
      `The model '${model.name}' chose (${chosen.x}, ${chosen.z}) for entity ${entity}; choose finite numbers.`,
    );
  }
  view.write();
  return undefined;
}

/** A broken model fails for all its agents on every tick, so only its first failure of a tick is reported. */
function runScripts(context: Context): void {
  const { arena, kernel, models } = context;
  let reported: Model[] | undefined;
  for (let index = kernel.prepareScripted(0); index >= 0; index = kernel.prepareScripted(index + 1)) {
    const entity = arena.intOf('orders.entity', index);
    const model = models.items[arena.intOf('settings.model', index)];
    const error = runScript(context, model, entity);
    if (error && !reported?.includes(model)) {
      (reported ??= []).push(model);
      context.events.add('fault', entity, error);
    }
    kernel.commitScripted(index);
  }
}

const isScripted = (model: Model): boolean => programOf(model).decide !== undefined;

export function avoid(context: Context): void {
  context.pool.run(JOB_AVOID, 0, context.arena.int('agentCount'), CHUNK_SIZE);
  if (context.models.items.some(isScripted)) runScripts(context);
}
