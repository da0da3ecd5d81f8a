// Reading a recording named on the command line, and replaying it with several models.
import { readFileSync } from 'node:fs';
import { readTrajectories, replay } from 'bitecs-crowd/analysis';
import { fixed, positiveOption, showProgress, table, userPath } from './command.mjs';

const FLAGS = { unit: 'unit', frameRate: 'frame-rate', timeUnit: 'time-unit', layout: 'layout', up: 'up' };

export const FILE_USAGE = `Where a file does not tell:
  --unit m|cm|mm   --frame-rate N   --time-unit s|ms   --layout juelich|eth   --up y|z`;

export const fileOptions = (prefix = '') =>
  Object.fromEntries(Object.values(FLAGS).map((flag) => [prefix + flag, { type: 'string' }]));

/** Options with the prefix, if any is given, replace those without. */
export function readRecording(path, values, prefix = '') {
  const own = Object.values(FLAGS).some((flag) => values[prefix + flag] !== undefined) ? prefix : '';
  const options = Object.fromEntries(Object.entries(FLAGS).map(([name, flag]) => [name, values[own + flag]]));
  options.frameRate = positiveOption(`${own}frame-rate`, options.frameRate);
  try {
    return readTrajectories(readFileSync(userPath(path)), options);
  } catch (error) {
    // The library names its options; here they are flags.
    const names = /(?<=^|give |check |and )(unit|frameRate|timeUnit|layout|up)\b:?/g;
    const message = error.message.replace(names, (_, name) => `--${prefix}${FLAGS[name]}`);
    throw new Error(`${path}: ${error.code === 'ENOENT' ? 'there is no such file.' : message}`, { cause: error });
  }
}

/** `entries` are [name, options of `replay`]. Returns [name, score], the two references first. */
export async function replayAll(tracks, entries, shared = {}) {
  const results = [];
  for (const [name, options] of entries) {
    const onProgress = (done, total) => showProgress(`Replaying with ${name}: episode ${done} of ${total}`);
    results.push(await replay(tracks, { ...shared, ...options, onProgress }));
  }
  showProgress('');
  const [{ episodes, recorded, straightLine }] = results;
  const scores = entries.map(([name], index) => [name, results[index].model]);
  return { episodes, scores: [['the real person', recorded], ['straight line', straightLine], ...scores] };
}

export function scoreTable({ episodes, scores }) {
  const rows = scores.map(([name, score]) => [
    name,
    fixed(score.error, 3),
    fixed(score.finalError, 3),
    fixed(score.nearCollisions, 0),
  ]);
  return table([`${episodes} episodes`, 'error m', 'final error m', 'near-collisions'], rows);
}
