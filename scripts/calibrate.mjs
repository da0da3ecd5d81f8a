// Fits a model's parameters to one recording, and tests them on another.
import { calibrate } from 'bitecs-crowd/analysis';
import {
  fixed,
  listOption,
  MODEL_NAMES,
  modelFactory,
  positiveOption,
  runCommand,
  showProgress,
  walkersNamed,
} from './analysis/command.mjs';
import { FILE_USAGE, fileOptions, readRecording, replayAll, scoreTable } from './analysis/recordings.mjs';

const USAGE = `npm run calibrate -- --fit FILE --test FILE [options]

  --fit FILE         the recording to fit to
  --test FILE        another, which the fit never sees
  --model NAME       (default: calm). Starting values follow colons: orca:timeHorizon=5
                     ${MODEL_NAMES.join(', ')}, pedestrian
  --parameters a,b   the ones to fit (default: all but counts)
  --evaluations N    the most sets of values to try (default: 60)
  --episodes N       fit to at most N episodes of 4.8 s (default: 300); the test uses all
  --near METRES      centres closer than this are a near-collision (default: 0.4)
  --progressive      put the walker back in the person's place every 0.4 s
  --no-help          turn off contacts, unsticking and easing

${FILE_USAGE}
These are for both files. If the test file differs, give it its own: --test-unit, --test-frame-rate, and so on.`;

const OPTIONS = {
  fit: { type: 'string' },
  test: { type: 'string' },
  model: { type: 'string', default: 'calm' },
  parameters: { type: 'string' },
  evaluations: { type: 'string', default: '60' },
  episodes: { type: 'string', default: '300' },
  near: { type: 'string' },
  progressive: { type: 'boolean' },
  'no-help': { type: 'boolean' },
  ...fileOptions(),
  ...fileOptions('test-'),
};

function verdict({ scores }) {
  const [straight, fitted] = ['straight line', 'fitted'].map((name) => new Map(scores).get(name));
  const comparison = fitted.error > straight.error ? 'WORSE than' : 'no worse than';
  return `On the test recording the fitted error is ${comparison} the straight line's, with ${fitted.nearCollisions} near-collisions to its ${straight.nearCollisions}.`;
}

await runCommand(USAGE, OPTIONS, async (values, positionals) => {
  if (!values.fit || !values.test || positionals.length) throw new TypeError(`Give --fit and --test.\n\n${USAGE}`);
  const factory = modelFactory(values.model);
  const shared = {
    help: !values['no-help'],
    progressive: values.progressive,
    nearDistance: positiveOption('near', values.near),
  };
  const episodes = positiveOption('episodes', values.episodes, { whole: true });
  const fitTracks = readRecording(values.fit, values);
  const testTracks = readRecording(values.test, values, 'test-');
  if (JSON.stringify(fitTracks) === JSON.stringify(testTracks)) {
    throw new RangeError('--fit and --test are the same recording; a test needs one that was not fitted to.');
  }
  // A test recording that is too short should fail now, not after the fit.
  await replayAll(testTracks, [['defaults', { model: factory() }]], { episodes: 1 });

  const { parameters } = await calibrate(factory, fitTracks, {
    parameters: values.parameters === undefined ? undefined : listOption(values.parameters),
    evaluations: positiveOption('evaluations', values.evaluations, { whole: true }),
    episodes,
    ...shared,
    agent: walkersNamed(values.model).agent,
    onProgress: (done, total, { result: { model } }) =>
      showProgress(
        `Fitting, ${done} of at most ${total}: error ${fixed(model.error, 3)} m, ${model.nearCollisions} near-collisions`,
      ),
  });

  const fitted = factory(parameters);
  const entries = [
    ['before', walkersNamed(values.model)],
    ['fitted', walkersNamed(values.model, parameters)],
  ];
  const onFit = await replayAll(fitTracks, entries, { ...shared, episodes });
  const onTest = await replayAll(testTracks, entries, shared);
  console.log(`${fitted.name}(${JSON.stringify(fitted.parameters)})\n`);
  console.log(`Fitted to ${values.fit}\n\n${scoreTable(onFit)}\n`);
  console.log(`Tested on ${values.test}\n\n${scoreTable(onTest)}\n\n${verdict(onTest)}`);
});
