// The papers' claims, each with the test that decides it. Models run as published, and `orca` takes every test too.
import { join } from 'node:path';
import { calibrate, distanceHistogram, plotTracks } from 'bitecs-crowd/analysis';
import { plotCharts } from './charts.mjs';
import {
  asPublished,
  fixed,
  MODEL_NAMES,
  modelFactory,
  PUBLISHED_CROWD,
  showProgress,
  table,
  walkersNamed,
} from './command.mjs';
import { clustersAfterCrossing, firstWalker, overlappingPairs, sum } from './measures.mjs';
import { fillIn, saveImage } from './page.mjs';
import { readRecording, replayAll } from './recordings.mjs';
import { runTrials } from './trials.mjs';

const PAGE = 'choosing-a-model.md';
const CONTROL = 'orca';

/** The results by the models' names, the control among them. */
async function measure(scene, models, options = {}) {
  const results = {};
  const hasControl = models.some((text) => text.startsWith(CONTROL));
  for (const text of hasControl ? models : [...models, CONTROL]) {
    const [title] = text.split(':');
    const settings = { seeds: 3, label: `${scene}, ${title}`, ...PUBLISHED_CROWD, ...walkersNamed(asPublished(text)) };
    results[title] = { title, ...(await runTrials(scene, { ...settings, ...options })) };
  }
  return results;
}

const percent = (share) => `${fixed(100 * share, share > 0 && share < 0.1 ? 1 : 0)}%`;
const verdict = (holds) => (holds ? 'reproduced' : '**not reproduced**');

function plot(name, results, width, columns = Object.keys(results).length) {
  saveImage(name, plotTracks(Object.values(results), { columns, width }));
}

function plotHistograms(name, results, { title, metric, binWidth, x, y }) {
  const steps = (shares) =>
    shares.flatMap((share, bin) => [bin, bin + 1].map((edge) => [edge * binWidth, 100 * share]));
  const chartOf = (result) => ({
    title,
    x,
    y,
    series: [{ name: result.title, points: steps(result.metrics[metric]) }],
  });
  saveImage(name, plotCharts(Object.values(results).map(chartOf)));
}

/** A row of the table. `show` and `passes` take one model's metrics. A claim that the control also passes proves little. */
function judge(results, { model, rival, claim, test, show, passes }) {
  const [ours, control] = [model, CONTROL].map((name) => results[name].metrics);
  const against = rival ? `; \`${rival}\` ${show(results[rival].metrics)}` : '';
  const result = passes(ours) && passes(control) ? 'reproduced, but `orca` passes too' : verdict(passes(ours));
  return [claim, test, show(ours) + against, show(control), result];
}

const stripes = (model) => ({
  model,
  claim: 'Crossing groups form diagonal stripes',
  test: '`stripeAngle` within 10° of 45° in `crossing`',
  show: ({ stripeAngle, stripeContrast }) => `${fixed(stripeAngle, 0)}°, contrast ${fixed(stripeContrast, 2)}`,
  passes: ({ stripeAngle }) => Math.abs(stripeAngle - 45) <= 10,
});

const lanes = (model) => ({
  model,
  claim: 'Lanes form',
  test: '`laneOrder` of 0.5 or more in `hallway`',
  show: ({ laneOrder }) => fixed(laneOrder, 2),
  passes: ({ laneOrder }) => laneOrder >= 0.5,
});

/** The second reading also tests a dodge against bystanders, and keeps 0.2 m between bodies instead of 0.5. */
const READINGS = { 'As published': '', Eased: ':bystanders=true:leastPersonalSpace=0.2' };

async function velocitySpaceRead(reading, settings) {
  const model = 'velocitySpace';
  const crossing = await measure('crossing', [model + settings, 'rvo']);
  const swap = await measure('group-swap', [model + settings, 'rvo']);
  if (!settings) plot('claim-group-swap', swap, 280);
  const turnsLess = (results, scene, published) =>
    judge(results, {
      model,
      rival: 'rvo',
      claim: `It turns far less than RVO (${published})`,
      test: `At most half in \`${scene}\``,
      show: ({ degreesTurned }) => `${fixed(degreesTurned, 0)}°`,
      passes: ({ degreesTurned }) => degreesTurned <= results.rvo.metrics.degreesTurned / 2,
    });
  const rows = [
    turnsLess(crossing, 'crossing', '82° against 312°'),
    turnsLess(swap, 'group-swap', '45° against 348°'),
    judge(crossing, stripes(model)),
    judge(await measure('hallway', [model + settings]), lanes(model)),
  ];
  return rows.map((row) => row.with(1, `${reading}: ${row[1].replace(/^At/, 'at')}`));
}

async function velocitySpace() {
  const rows = [];
  for (const [reading, settings] of Object.entries(READINGS))
    rows.push(...(await velocitySpaceRead(reading, settings)));
  return rows;
}

async function predictive() {
  const model = 'predictive';
  const rows = [];
  for (const scene of ['hallway', 'four-groups', 'crosswalks']) {
    const results = await measure(scene, [model, 'socialForce', 'rvo']);
    const rivals = [results.socialForce.metrics, results.rvo.metrics];
    const show = ({ degreesTurned, totalAcceleration }) =>
      `${fixed(degreesTurned, 0)}°, ${fixed(totalAcceleration, 1)} m/s`;
    const passes = (ours) =>
      rivals.every(
        (rival) => ours.degreesTurned < rival.degreesTurned && ours.totalAcceleration < rival.totalAcceleration,
      );
    const claim = 'It turns and accelerates less than the social force and RVO';
    const row = judge(results, {
      model,
      rival: 'socialForce',
      claim,
      test: `Less than both in \`${scene}\``,
      show,
      passes,
    });
    rows.push(row.with(2, `${row[2]}; \`rvo\` ${show(results.rvo.metrics)}`));
    if (scene !== 'hallway') continue;
    plot('claim-hallway', results, 420, 2);
    rows.unshift(judge(results, lanes(model)));
  }
  return rows;
}

async function hrvo() {
  const rows = [];
  const published = {
    100: '0.18 against 0.32',
    300: '1.93 against 3.31',
    500: '4.36 against 9.40',
    1000: '15.1 against 28.4',
  };
  const trials = [10, 20].flatMap((neighbours) => Object.entries(published).map((entry) => [neighbours, ...entry]));
  for (const [neighbours, count, figures] of trials) {
    const scene = `fixed-circle-${count}`;
    const models = ['hrvo', CONTROL].map((name) => `${name}:maxNeighbours=${neighbours}`);
    const results = await measure(scene, models, { timeStep: 0.1, seeds: count > 300 ? 1 : 3 });
    const ratio = ({ collisionsPerStep }) => collisionsPerStep / results[CONTROL].metrics.collisionsPerStep;
    rows.push(
      judge(results, {
        model: 'hrvo',
        claim: `It has about half the collisions of ORCA (${figures})`,
        test: `0.3 to 0.7 times in \`${scene}\`, with ${neighbours} neighbours`,
        show: ({ collisionsPerStep }) => `${fixed(collisionsPerStep, 2)} a step`,
        passes: (metrics) => ratio(metrics) >= 0.3 && ratio(metrics) <= 0.7,
      }),
    );
  }
  return rows;
}

async function gradientVisionCrossing(model) {
  const measureMore = (tracks) => ({ ...clustersAfterCrossing(tracks), gaps: distanceHistogram(tracks) });
  const results = await measure('crossing', [model, 'powerLaw'], { measureMore });
  const x = { label: 'least gap between bodies, m', max: 4, step: 1 };
  const y = { label: '% of pairs', max: 30, step: 10 };
  plotHistograms('claim-crossing-distances', results, {
    title: 'Passing in crossing',
    metric: 'gaps',
    binWidth: 0.2,
    x,
    y,
  });
  return [
    judge(results, stripes(model)),
    judge(results, {
      model,
      claim: 'The stripes are clusters at 45°, and ORCA has none',
      test: 'Just after crossing, half of the walkers are in clusters of three or more that lie within 15° of that',
      show: ({ clusters, inDiagonals }) => `${percent(inDiagonals)}, of ${fixed(clusters, 0)} clusters in all`,
      passes: ({ inDiagonals }) => inDiagonals >= 0.5,
    }),
    judge(results, {
      model,
      rival: 'powerLaw',
      claim: 'It brushes past others less than ORCA and the power law',
      test: 'A smaller share of passes within 0.2 m in `crossing`',
      show: ({ gaps }) => percent(gaps[0]),
      passes: ({ gaps }) => [CONTROL, 'powerLaw'].every((rival) => gaps[0] < results[rival].metrics.gaps[0]),
    }),
  ];
}

async function gradientVisionCircle(model) {
  const results = await measure('circle-20', [model]);
  // The scene's agents like to walk at 1.3 m/s.
  const atEase = ({ speedHistogram }) => sum(speedHistogram.slice(12, 14));
  return judge(results, {
    model,
    claim: 'It keeps its comfortable speed more than ORCA',
    test: 'More of the time within 0.1 m/s of it in `circle-20`',
    show: (metrics) => percent(atEase(metrics)),
    passes: (metrics) => atEase(metrics) > atEase(results[CONTROL].metrics),
  });
}

const arrivesUntouched = {
  show: ({ arrived, strangerPairs, companionPairs }) =>
    `${percent(arrived)} arrive; ${fixed(strangerPairs, 1)} + ${fixed(companionPairs, 1)} pairs`,
  passes: ({ arrived, strangerPairs, companionPairs }) => arrived === 1 && strangerPairs + companionPairs === 0,
};

async function gradientVisionObstacles(model, scene, settings = '') {
  const results = await measure(scene, [model + settings, 'powerLaw'], {
    routes: false,
    measureMore: overlappingPairs,
  });
  plot(`claim-${scene}`, results, 280);
  const test = `Without routes, all arrive and none overlap in \`${scene}\``;
  return judge(results, { model, claim: 'It gets past obstacles by sight alone', test, ...arrivesUntouched });
}

async function gradientVision() {
  const model = 'gradientVision';
  return [
    ...(await gradientVisionCrossing(model)),
    await gradientVisionCircle(model),
    await gradientVisionObstacles(model, 'room'),
    await gradientVisionObstacles(model, 'columns'),
    // The paper's second set of parameters, for scenes in which agents must stop.
    await gradientVisionObstacles(model, 'h-corridor', ':sigmaTime=2:sigmaSpeed=3'),
  ];
}

async function densityVisionCircle(model) {
  const results = await measure('circle-100', [model, 'bearingVision']);
  plot('claim-circle', results, 280);
  const x = { label: 'm/s', max: 2.5, step: 0.5 };
  const y = { label: '% of the time', max: 80, step: 20 };
  plotHistograms('claim-circle-speeds', results, {
    title: 'Speeds in circle-100',
    metric: 'speedHistogram',
    binWidth: 0.1,
    x,
    y,
  });
  const jammed = ({ speedHistogram }) => sum(speedHistogram.slice(0, 6));
  return judge(results, {
    model,
    claim: 'It crosses a circle without a jam',
    test: 'All arrive in `circle-100`, with under 10% of the time below 0.6 m/s',
    show: (metrics) => `${percent(metrics.arrived)} arrive; ${percent(jammed(metrics))}`,
    passes: (metrics) => metrics.arrived === 1 && jammed(metrics) < 0.1,
  });
}

async function densityVisionAlone(model, scene) {
  const measureMore = (tracks) => ({ ...firstWalker(tracks), ...overlappingPairs(tracks) });
  return judge(await measure(scene, [model], { measureMore }), {
    model,
    claim: 'A lone walker gets past a block gracefully',
    test: `It keeps above 0.6 m/s and overlaps nobody in \`${scene}\``,
    show: ({ leastSpeed, strangerPairs }) => `${fixed(leastSpeed, 2)} m/s; ${fixed(strangerPairs, 1)} overlaps`,
    passes: ({ leastSpeed, strangerPairs }) => leastSpeed > 0.6 && strangerPairs === 0,
  });
}

async function densityVisionBanks(model) {
  const results = await measure('two-banks', [model, 'bearingVision']);
  const rival = results.bearingVision.metrics;
  return judge(results, {
    model,
    rival: 'bearingVision',
    claim: 'It is smoother and collides less than the 2010 vision model',
    test: 'Less turning and fewer collisions in `two-banks`',
    show: ({ degreesTurned, collisionsPerStep }) =>
      `${fixed(degreesTurned, 0)}°, ${fixed(collisionsPerStep, 2)} a step`,
    passes: (ours) => ours.degreesTurned < rival.degreesTurned && ours.collisionsPerStep < rival.collisionsPerStep,
  });
}

async function densityVision() {
  const model = 'densityVision';
  return [
    await densityVisionCircle(model),
    await densityVisionAlone(model, 'one-against-two'),
    await densityVisionAlone(model, 'one-against-block'),
    await densityVisionBanks(model),
  ];
}

async function writeLanes() {
  const others = MODEL_NAMES.filter((name) => !['calm', CONTROL, 'velocitySpace', 'predictive'].includes(name));
  const results = await measure('hallway', others);
  const cells = others.map((name) => fixed(results[name].metrics.laneOrder, 2));
  fillIn(
    PAGE,
    'lanes',
    table(
      others.map((name) => `\`${name}\``),
      [cells],
      { padded: false },
    ),
  );
}

export async function writeClaims() {
  for (const [name, rowsOf] of Object.entries({ velocitySpace, predictive, hrvo, gradientVision, densityVision })) {
    const header = ['Claim', 'Test', `\`${name}\``, `\`${CONTROL}\``, 'Result'];
    fillIn(PAGE, name, table(header, await rowsOf(), { padded: false }));
  }
  await writeLanes();
}

/** As in the gradient-vision paper, each model is first fitted by the same measure. */
export async function writeProgressive(folder) {
  const published = { gradientVision: '0.06', powerLaw: '0.09', orca: '0.26', bearingVision: '0.35' };
  const [fit, test] = ['students03', 'zara01'].map((name) =>
    readRecording(join(folder, `${name}.txt`), { 'frame-rate': '25' }),
  );
  const shared = { ...PUBLISHED_CROWD, progressive: true };
  const entries = [];
  for (const name of Object.keys(published)) {
    const factory = modelFactory(asPublished(name));
    const onProgress = (done, total) => showProgress(`Fitting ${name}, ${done} of at most ${total}`);
    const { parameters } = await calibrate(factory, fit, { ...shared, episodes: 40, evaluations: 40, onProgress });
    entries.push([name, { model: factory(parameters) }]);
  }
  const { scores } = await replayAll(test, entries, shared);
  const rows = scores
    .slice(1)
    .map(([name, { error }]) => [name in published ? `\`${name}\`` : name, published[name] ?? '–', fixed(error, 3)]);
  fillIn(PAGE, 'progressive', table(['Model', 'In the paper', 'Here, m'], rows, { padded: false }));
}
