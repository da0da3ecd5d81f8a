// Scores models in the place of recorded people, beside a straight-line walker.
import { listOption, MODEL_NAMES, positiveOption, runCommand, walkersNamed } from './analysis/command.mjs';
import { FILE_USAGE, fileOptions, readRecording, replayAll, scoreTable } from './analysis/recordings.mjs';

const USAGE = `npm run replay -- FILE [options]

  --models a,b   (default: all, and pedestrian). Parameters follow colons: orca:timeHorizon=5
  --episodes N   use at most N episodes of 4.8 s (default: all)
  --near METRES  centres closer than this are a near-collision (default: 0.4)
  --progressive  put the walker back in the person's place every 0.4 s
  --no-help      turn off contacts, unsticking and easing

${FILE_USAGE}`;

const OPTIONS = {
  models: { type: 'string', default: 'all' },
  episodes: { type: 'string' },
  near: { type: 'string' },
  progressive: { type: 'boolean' },
  'no-help': { type: 'boolean' },
  ...fileOptions(),
};

await runCommand(USAGE, OPTIONS, async (values, positionals) => {
  const names = values.models === 'all' ? ['pedestrian', ...MODEL_NAMES] : listOption(values.models);
  if (positionals.length !== 1 || !names.length)
    throw new TypeError(`Give one recording, and a model or more.\n\n${USAGE}`);
  const entries = names.map((name) => [name, walkersNamed(name)]);
  const shared = {
    episodes: positiveOption('episodes', values.episodes, { whole: true }),
    nearDistance: positiveOption('near', values.near),
    progressive: values.progressive,
    help: !values['no-help'],
  };
  console.log(scoreTable(await replayAll(readRecording(positionals[0], values), entries, shared)));
});
