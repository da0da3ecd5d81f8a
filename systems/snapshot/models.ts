// Models are saved as their names and parameters, since the kernel's records for them change between releases.
import * as builtIn from '../../src/avoidance/built-in.js';
import { type DensityFilterOptions, withDensityFilter } from '../../src/avoidance/density-filter.js';
import { type Model, programOf } from '../../src/avoidance/model.js';
import type { Context } from '../state/context.js';

export interface SavedModel {
  name: string;
  parameters: Model['parameters'];
  /** Written in TypeScript, so the game must supply it. */
  custom: boolean;
  /** The parameters of the density filter in front of it. */
  filter?: DensityFilterOptions;
}

/** The kernel's models, whose code every bundle holds anyway. Naming the others here would bundle them too. */
const FACTORIES: Record<string, (options?: object) => Model> = builtIn;

export function describeModel(model: Model): SavedModel {
  const { decide, unfiltered } = programOf(model);
  const { strideFactor, strideBuffer } = model.parameters as DensityFilterOptions;
  const { name, parameters } = unfiltered ?? model;
  return { name, parameters, custom: !!decide, filter: unfiltered && { strideFactor, strideBuffer } };
}

/** Parameters that this release no longer has are dropped, and new ones take their defaults. */
function rebuild({ name, parameters, filter }: SavedModel): Model {
  const known = Object.keys(FACTORIES[name]().parameters);
  const model = FACTORIES[name](Object.fromEntries(known.map((key) => [key, parameters[key]])));
  return filter ? withDensityFilter(model, filter) : model;
}

/** Each saved model as one that runs here, or undefined. Custom ones that look alike are taken in turn. */
export function findModels(context: Context, saved: SavedModel[], given: readonly Model[]): (Model | undefined)[] {
  const { items } = context.models;
  const found: (Model | undefined)[] = [];
  for (const [index, wanted] of saved.entries()) {
    const text = JSON.stringify(wanted);
    const matches = (model: Model): boolean => JSON.stringify(describeModel(model)) === text;
    if (index < items.length && matches(items[index])) found.push(items[index]);
    else if (!wanted.custom) found.push(Object.hasOwn(FACTORIES, wanted.name) ? rebuild(wanted) : undefined);
    else {
      const candidates = [...given, ...items, ...context.customModels].filter(matches);
      found.push(candidates.find((model) => !found.includes(model)) ?? candidates[0]);
    }
  }
  return found;
}
