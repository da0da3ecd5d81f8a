// The papers' claims, each with the test that decides it, measured with the help off.
import { defineModel } from 'bitecs-crowd';
import { plotTracks } from 'bitecs-crowd/analysis';
import { plotCharts } from './charts.mjs';
import { fixed, MODEL_NAMES, table, walkersNamed } from './command.mjs';
import { fillIn, saveImage } from './page.mjs';
import { runTrials } from './trials.mjs';

const PAGE = 'choosing-a-model.md';
const SEEDS = 3;
/** The control: what the measures read when nobody avoids anybody. */
const NO_AVOIDANCE = 'no avoidance';

/** Each model's result by its name, in order. */
async function measure(scene, models, options = {}) {
  const results = [];
  for (const title of models) {
    const walkers = title === NO_AVOIDANCE ? { model: defineModel({ name: title, decide() {} }) } : walkersNamed(title);
    const settings = { seeds: SEEDS, help: false, label: `${scene}, ${title}`, ...walkers, ...options };
    results.push({ title, ...(await runTrials(scene, settings)) });
  }
  return results;
}

const metricsOf = (results) => results.map(({ metrics }) => metrics);
const percent = (share) => `${fixed(100 * share, share > 0 && share < 0.1 ? 1 : 0)}%`;
const row = (claim, test, measured, holds) => [claim, test, measured, holds ? 'reproduced' : '**not reproduced**'];
const plot = (name, results, width) => saveImage(name, plotTracks(results, { columns: results.length, width }));

async function velocitySpaceTurnsLess() {
  const rows = [];
  for (const [scene, published] of [
    ['crossing', '82° against 312°'],
    ['group-swap', '45° against 348°'],
  ]) {
    const results = await measure(scene, ['velocitySpace', 'rvo']);
    if (scene === 'group-swap') plot('claim-group-swap', results, 420);
    const [ours, rvo] = metricsOf(results).map((metrics) => metrics.degreesTurned);
    const claim = `\`velocitySpace\` turns far less than \`rvo\` in ${scene} (${published})`;
    rows.push(row(claim, 'At most half', `${fixed(ours, 0)}° against ${fixed(rvo, 0)}°`, ours <= rvo / 2));
  }
  return rows;
}

async function predictiveSavesEffort() {
  const results = await measure('hallway', ['predictive', 'socialForce', 'rvo']);
  saveImage('claim-hallway', plotTracks(results, { columns: 1, width: 640 }));
  const [ours] = metricsOf(results);
  return results.slice(1).map(({ title, metrics }) => {
    const both = (name, digits) => `${fixed(ours[name], digits)} against ${fixed(metrics[name], digits)}`;
    return row(
      `\`predictive\` beats \`${title}\` on turning and acceleration in the hallway`,
      'Less of both',
      `${both('degreesTurned', 0)}°; ${both('totalAcceleration', 1)} m/s`,
      ours.degreesTurned < metrics.degreesTurned && ours.totalAcceleration < metrics.totalAcceleration,
    );
  });
}

async function hrvoCollidesLess() {
  const rows = [];
  let costs;
  for (const [scene, seeds] of [
    ['circle-100', SEEDS],
    ['circle-500', 1],
  ]) {
    // The libraries that the paper compares decide on every step.
    const [hrvo, orca] = metricsOf(
      await measure(scene, ['hrvo', 'orca'], { timeStep: 0.1, decisionInterval: 0, seeds }),
    );
    const ratio = hrvo.collisionsPerStep / orca.collisionsPerStep;
    const measured = `${fixed(hrvo.collisionsPerStep, 2)} against ${fixed(orca.collisionsPerStep, 2)} a step`;
    const claim = `\`hrvo\` has about half the collisions of \`orca\` in ${scene}`;
    rows.push(row(claim, '0.3 to 0.7 times', measured, ratio >= 0.3 && ratio <= 0.7));
    costs = hrvo.millisecondsPerTick / orca.millisecondsPerTick;
  }
  const claim = '`hrvo` costs two to three times as much as `orca`';
  return [...rows, row(claim, 'A whole tick of circle-500', `${fixed(costs, 1)} times`, costs >= 2 && costs <= 3)];
}

async function gradientVisionFormsStripes() {
  const [ours, control] = metricsOf(await measure('crossing', ['gradientVision', NO_AVOIDANCE]));
  const isDiagonal = ({ stripeAngle }) => Math.abs(stripeAngle - 45) <= 10;
  return [
    row(
      '`gradientVision` forms 45° stripes in crossing',
      'Within 10°, which no avoidance is not',
      `${fixed(ours.stripeAngle, 0)}°, contrast ${fixed(ours.stripeContrast, 2)}; no avoidance ${fixed(control.stripeAngle, 0)}°`,
      isDiagonal(ours) && !isDiagonal(control),
    ),
  ];
}

async function gradientVisionSolvesObstacles() {
  const rows = [];
  for (const [scene, model] of [
    ['columns', 'gradientVision'],
    ['h-corridor', 'gradientVision:preset=patient'],
  ]) {
    const results = await measure(scene, [model, 'orca', 'powerLaw'], { routes: false });
    plot(`claim-${scene}`, results, 280);
    const [{ arrived, collisionsPerStep }] = metricsOf(results);
    rows.push(
      row(
        `\`gradientVision\` solves ${scene}`,
        'Without routes, all arrive, with under 0.01 collisions a step',
        `${percent(arrived)} arrive, ${fixed(collisionsPerStep, 3)} collisions`,
        arrived === 1 && collisionsPerStep < 0.01,
      ),
    );
  }
  return rows;
}

async function densityVisionDoesNotJam() {
  const results = await measure('circle-100', ['densityVision', 'bearingVision', 'orca']);
  plot('claim-circle', results, 280);
  const series = results.map(({ title, metrics }) => ({
    name: title,
    points: metrics.speedHistogram.flatMap((share, bin) => [bin, bin + 1].map((edge) => [edge / 10, 100 * share])),
  }));
  const x = { label: 'm/s', max: 2.5, step: 0.5 };
  const y = { label: '% of the time', max: 80, step: 20 };
  saveImage(
    'claim-circle-speeds',
    plotCharts(series.map((one) => ({ title: 'Speeds in circle-100', x, y, series: [one] }))),
  );
  const [ours, , orca] = metricsOf(results);
  const jammed = ({ speedHistogram }) => speedHistogram.slice(0, 6).reduce((total, share) => total + share);
  return [
    row(
      '`densityVision` crosses circle-100 without a jam',
      'All arrive, and spend under 10% of the time below 0.6 m/s',
      `${percent(ours.arrived)} arrive, ${percent(jammed(ours))} of the time (\`orca\`: ${percent(jammed(orca))})`,
      ours.arrived === 1 && jammed(ours) < 0.1,
    ),
  ];
}

async function lanesForm() {
  const [control, ...results] = await measure('hallway', [NO_AVOIDANCE, ...MODEL_NAMES]);
  const test = `Lane order of 0.5 or more in the hallway; no avoidance gives ${fixed(control.metrics.laneOrder, 2)}`;
  return [true, false].flatMap((holds) => {
    const models = results.filter(({ metrics }) => metrics.laneOrder >= 0.5 === holds);
    const measured = models.map(({ title, metrics }) => `\`${title}\` ${fixed(metrics.laneOrder, 2)}`).join(', ');
    return models.length ? [row('Lanes form in two-way flow', test, measured, holds)] : [];
  });
}

export async function writeClaims() {
  const rows = [
    ...(await velocitySpaceTurnsLess()),
    ...(await predictiveSavesEffort()),
    ...(await hrvoCollidesLess()),
    ...(await gradientVisionFormsStripes()),
    ...(await gradientVisionSolvesObstacles()),
    ...(await densityVisionDoesNotJam()),
    ...(await lanesForm()),
  ];
  fillIn(PAGE, 'claims', table(['Claim', 'Test', 'Measured', 'Result'], rows, { padded: false }));
}

/** Every model as a game would run it, with the help on. */
export async function writeOverview() {
  const scenes = ['crossing', 'hallway', 'square', 'blocks'];
  const models = [...MODEL_NAMES, 'pedestrian'];
  const columns = [];
  for (const scene of scenes) {
    const results = await measure(scene, models, { help: true });
    if (scene === 'square') saveImage('models-square', plotTracks(results, { columns: 4, width: 210 }));
    columns.push(
      metricsOf(results).map(({ time, degreesTurned, arrived }) => {
        return `${fixed(time, 1)} s, ${fixed(degreesTurned, 0)}°${arrived < 1 ? `, ${fixed(100 * arrived, 1)}% arrive` : ''}`;
      }),
    );
  }
  const costs = await measure('random-1000', models, { help: true, seeds: 1 });
  columns.push(metricsOf(costs).map((metrics) => fixed(metrics.millisecondsPerTick, 2)));
  const rows = models.map((name, index) => [`\`${name}\``, ...columns.map((cells) => cells[index])]);
  fillIn(PAGE, 'overview', table(['Model', ...scenes, 'ms a tick'], rows, { padded: false }));
}
