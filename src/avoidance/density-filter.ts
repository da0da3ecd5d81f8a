import { DensityFilterParametersField } from '../wasm/layout.generated.js';
import { createModel, type Model, programOf, resolveParameters, toRecord } from './model.js';

export interface DensityFilterOptions {
  /** Speed is (strideFactor × stride)², in metres and seconds. Larger is faster in a crowd. @default 1.57 */
  strideFactor?: number;
  /** The free space wanted beyond a stride, as a part of it. Larger is slower in a crowd. @default 0.9, or 0.5 for densityVision */
  strideBuffer?: number;
}

export const strideInfo = {
  strideFactor: { default: 1.57, min: 0.5, max: 5, unit: '1/√(m·s)' },
  strideBuffer: { default: 0.9, min: 0, max: 3, unit: 'strides' },
};

/** The same model, walking more slowly where the way ahead is crowded, as people do. */
export function withDensityFilter(model: Model, options: DensityFilterOptions = {}): Model {
  const program = programOf(model);
  const stride = resolveParameters('withDensityFilter', strideInfo, options);
  return createModel(
    {
      name: model.name,
      parameters: { ...model.parameters, ...stride },
      parameterInfo: { ...model.parameterInfo, ...strideInfo },
    },
    { unfiltered: model, ...program, filterValues: toRecord(DensityFilterParametersField, stride) },
  );
}
