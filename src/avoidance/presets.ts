import { checkKeys, describe } from '../check.js';
import { type ModelProgram, type ParameterInfo, resolveParameters } from './model.js';

/** Chooses between the form of a model that suits a game and the published one. */
export interface PresetOptions {
  /**
   * `'paper'` takes the paper's numbers, and leaves out the safeguards that a game wants. With `help: false` and
   * `decisionInterval: 0` on the crowd, that is the model as published. A value that is given wins. @default 'standard'
   */
  preset?: 'standard' | 'paper';
}

/** For each preset but 'standard', the numbers in which it differs from the defaults. */
type Presets<Name extends string> = Readonly<Record<string, Partial<Record<Name, number>>>>;

/** `resolveParameters` for a model that takes a `preset`, which is kept among its parameters so that snapshots have it. */
export function resolvePreset<Name extends string>(
  model: string,
  info: Readonly<Record<Name, ParameterInfo>>,
  presets: Presets<NoInfer<Name>>,
  options: Partial<Record<NoInfer<Name>, number>> & { preset?: string },
  otherKeys: readonly string[] = [],
): Record<Name, number> & { preset: string } {
  const keys = ['preset', ...otherKeys];
  checkKeys(`${model}()`, options, [...Object.keys(info), ...keys]);
  const preset = options.preset ?? 'standard';
  const names = ['standard', ...Object.keys(presets)];
  if (!names.includes(preset)) {
    const quoted = names.map(describe);
    const choices = `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`;
    throw new RangeError(`${model}(): preset is ${describe(preset)}; give ${choices}.`);
  }
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { ...resolveParameters(model, info, { ...presets[preset], ...given }, keys), preset };
}

/** What the kernel is told of a preset. A model that follows its paper is told the plain truth about its neighbours. */
export const mannerOf = (preset: unknown): Pick<ModelProgram, 'isLiteral' | 'needsComposure'> => ({
  isLiteral: preset === 'paper',
  needsComposure: preset !== 'paper',
});
