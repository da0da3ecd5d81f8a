// Models are saved as their names and parameters, since the kernel's records for them change between releases.
import { bearingVision, densityVision } from '../../src/avoidance/bearing-vision.js';
import { calm } from '../../src/avoidance/calm.js';
import { withDensityFilter } from '../../src/avoidance/density-filter.js';
import { gradientVision } from '../../src/avoidance/gradient-vision.js';
import { hrvo } from '../../src/avoidance/hrvo.js';
import { type Model, programOf } from '../../src/avoidance/model.js';
import { orca } from '../../src/avoidance/orca.js';
import { predictive } from '../../src/avoidance/predictive.js';
import { velocitySpace } from '../../src/avoidance/velocity-space.js';
import { KIND_DENSITY_VISION } from '../../src/kernel/constants.js';
import { BearingVisionParametersField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';

export interface SavedModel {
  name: string;
  parameters: Model['parameters'];
  /** Written in TypeScript, so the game must supply it. */
  custom: boolean;
  filtered: boolean;
  /** densityVision's own, which a density filter's parameters of the same names hide. */
  stride?: Model['parameters'];
}

/** The kernel's models, whose code every bundle holds anyway. Naming the others here would bundle them too. */
const FACTORIES: Record<string, (options?: object) => Model> = {
  calm,
  orca,
  hrvo,
  velocitySpace,
  predictive,
  gradientVision,
  bearingVision,
  densityVision,
};

export function describeModel(model: Model): SavedModel {
  const { decide, filterValues, kind, values } = programOf(model);
  const saved: SavedModel = {
    name: model.name,
    parameters: model.parameters,
    custom: !!decide,
    filtered: !!filterValues,
  };
  if (kind !== KIND_DENSITY_VISION) return saved;
  const { strideFactor, strideBuffer } = BearingVisionParametersField;
  return { ...saved, stride: { strideFactor: values[strideFactor], strideBuffer: values[strideBuffer] } };
}

/** Parameters that this release no longer has are dropped, and new ones take their defaults. */
function rebuild({ name, parameters, filtered, stride }: SavedModel): Model {
  const given = { ...parameters, ...stride };
  const known = Object.keys(FACTORIES[name]().parameters);
  const model = FACTORIES[name](Object.fromEntries(known.map((key) => [key, given[key]])));
  const { strideFactor, strideBuffer } = parameters as Record<string, number>;
  return filtered ? withDensityFilter(model, { strideFactor, strideBuffer }) : model;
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
