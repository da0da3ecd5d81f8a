import { velocitySpace } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import {
  add,
  angleOf,
  collisionTime,
  cross,
  discTimes,
  distance,
  dot,
  forAll,
  horizonOf,
  looseAndDense,
  overlaps,
  polar,
  preferredOf,
  reachOf,
  size,
  subtract,
  threatsOf,
  times,
  unit,
  velocityOf,
  walker,
} from './encounters.js';

// With a response as short as the interval, the answer is the cheapest candidate itself.
const model = velocitySpace({ responseTime: 0.1 });
const parameters = model.parameters;
const DEGREE = Math.PI / 180;

function wallTime({ self, walls }, velocity) {
  const hits = walls.map(([startX, startZ, endX, endZ]) => {
    const [start, along] = [
      { x: startX, z: startZ },
      { x: endX - startX, z: endZ - startZ },
    ];
    const [time, place] = [along, velocity].map((vector) => cross(start, vector) / cross(velocity, along));
    return time >= 0 && place >= 0 && place <= 1 && time * size(velocity) < self.targetDistance ? time : Infinity;
  });
  return Math.min(...hits);
}

/** Equation 11. */
function admissibleTurn(time) {
  const { imminentTime, distantTime, timeHorizon, maxTurn, usualTurn } = parameters;
  if (time < imminentTime) return (maxTurn - usualTurn) * Math.exp(-time) + usualTurn;
  return time < distantTime ? usualTurn : (usualTurn * (distantTime - time)) / (timeHorizon - distantTime) + usualTurn;
}

/** Equation 13, in whole steps from `usual`, and the slowest admissible speed. */
function admissibleSpeeds(self, time, usual) {
  const preferred = size(preferredOf(self));
  const deviation = Math.min(parameters.speedDeviation, self.maxSpeed - preferred, preferred);
  const [low, high] =
    time <= parameters.imminentTime ? [0, self.maxSpeed] : [preferred - deviation, preferred + deviation];
  const steps = Array.from({ length: 61 }, (_, step) => usual + (step - 30) * parameters.speedStep);
  return [low, ...steps.filter((speed) => speed > low && speed <= high + 1e-4)];
}

function closingOn(self, other, candidate) {
  const change = times(subtract(candidate, velocityOf(self)), 1 / Math.min(2 * other.share, 1));
  return subtract(add(velocityOf(self), change), velocityOf(other));
}

const soonest = ({ self }, others, candidate, reach) =>
  Math.min(...others.map((other) => collisionTime(other, reach(self, other), closingOn(self, other, candidate))));

function contactCost(situation, candidate, { contactWeight }) {
  const { self, neighbours } = situation;
  const impacts = neighbours
    .filter((other) => !overlaps(self, other))
    .map((other) => {
      const closing = closingOn(self, other, candidate);
      return Math.max(1 - collisionTime(other, self.radius + other.radius, closing), 0) * dot(closing, unit(other));
    });
  const wallImpact = Math.max(1 - wallTime(situation, candidate), 0) * size(candidate);
  return (contactWeight * impacts.reduce((sum, impact) => sum + impact, wallImpact)) / self.maxSpeed;
}

/** How long the agent has waited, from 0 to 1, after this decision. */
function waited(self) {
  const waits = size(velocityOf(self)) < size(preferredOf(self)) / 4;
  return self.memory0 + ((Number(waits) - self.memory0) * self.interval) / 2;
}

function mannersCost({ self }, candidate, { keepRight, impatience }) {
  const preferred = preferredOf(self);
  const slowness = Math.max(1 - (2 * size(candidate)) / size(preferred), 0);
  return (keepRight * cross(unit(preferred), candidate)) / self.maxSpeed + impatience * waited(self) * slowness;
}

/** Equation 15. */
function walkingCost(situation, others, angle, speed) {
  const { self } = situation;
  const candidate = polar(angle, speed);
  const time = Math.min(wallTime(situation, candidate), soonest(situation, others, candidate, reachOf));
  return (
    (parameters.turnWeight *
      Math.min((2 * size(velocityOf(self))) / self.speed, 1) *
      (1 - Math.cos(angle - angleOf(velocityOf(self))))) /
      2 +
    (parameters.speedWeight * Math.abs(speed - size(velocityOf(self)))) / self.maxSpeed +
    (parameters.deviationWeight * distance(candidate, preferredOf(self))) / (2 * self.maxSpeed) +
    (time <= horizonOf(self, parameters.timeHorizon)
      ? parameters.collisionWeight * (1 - time / parameters.timeHorizon)
      : 0)
  );
}

/** Equation 18. */
function escapingCost({ self, neighbours }, angle, speed) {
  const exits = neighbours
    .filter((other) => overlaps(self, other))
    .map(
      (other) =>
        discTimes(other, reachOf(self, other) + self.personalSpace, closingOn(self, other, polar(angle, speed)))[1],
    );
  const time = Math.min(Math.max(...exits), parameters.timeHorizon);
  return (
    (parameters.deviationWeight * speed) / self.maxSpeed + (parameters.collisionWeight * time) / parameters.timeHorizon
  );
}

function exhaustiveSearch(situation, settings) {
  const { self } = situation;
  const preferred = preferredOf(self);
  const everyThreat = threatsOf(situation, preferred, { ...settings, maxThreats: Infinity });
  const threats = everyThreat.slice(0, settings.maxThreats);
  const bystanders = situation.neighbours.filter((other) => !everyThreat.some(({ x }) => x === other.x));
  const others = settings.bystanders ? [...threats, ...bystanders] : threats;
  const escaping = threats[0]?.time < 0;
  const time = Math.max(Math.min(threats[0]?.time ?? Infinity, wallTime(situation, preferred)), 0);
  if (time > horizonOf(self, parameters.timeHorizon))
    return { rule: 'free', samples: [{ velocity: preferred, cost: 0 }] };
  const heading = angleOf(escaping ? times(threats[0], -1) : preferred);
  const turns = Math.floor(
    (admissibleTurn(time) * (settings.impatience > 0 ? 1 + waited(self) : 1)) / parameters.angleStep,
  );
  const angles = Array.from(
    { length: 2 * turns + 1 },
    (_, step) => heading + (step - turns) * parameters.angleStep * DEGREE,
  );
  const samples = admissibleSpeeds(self, time, escaping ? 0 : size(preferred)).flatMap((speed) =>
    angles.map((angle) => ({
      velocity: polar(angle, speed),
      cost:
        contactCost(situation, polar(angle, speed), settings) +
        (escaping
          ? escapingCost(situation, angle, speed)
          : walkingCost(situation, others, angle, speed) + mannersCost(situation, polar(angle, speed), settings)),
    })),
  );
  return { rule: escaping ? 'escape' : time <= parameters.imminentTime ? 'imminent' : 'early', samples };
}

test.each([{ maxThreats: 2 }, { bystanders: false, contactWeight: 0, keepRight: 0, impatience: 0 }])(
  'the pruned search picks the cheapest admissible velocity with %o',
  (options) => {
    const variant = velocitySpace({ ...parameters, ...options });
    const seen = { free: 0, early: 0, imminent: 0, escape: 0 };
    forAll(
      looseAndDense,
      (situation) => {
        const { rule, samples } = exhaustiveSearch(situation, variant.parameters);
        seen[rule]++;
        const cheapest = Math.min(...samples.map(({ cost }) => cost));
        const chosen = decide(variant, { ...situation, self: { ...situation.self, traces: 0 } });
        const misses = samples
          .filter(({ cost }) => cost < cheapest + 1e-5)
          .map(({ velocity }) => distance(velocity, chosen));
        expect(Math.min(...misses)).toBeLessThan(1e-3);
      },
      300,
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(3);
  },
);

test('an inspected decision is the same, and reports every admissible velocity', () => {
  forAll(
    looseAndDense,
    (situation) => {
      const { x, z, reasoning } = decide(model, situation);
      expect(decide(model, { ...situation, self: { ...situation.self, traces: 0 } })).toMatchObject({ x, z });
      const { rule, samples } = exhaustiveSearch(situation, parameters);
      if (rule === 'imminent') expect(reasoning.samples).toHaveLength(samples.length);
    },
    100,
  );
});

test('six short decisions change the velocity about as much as one long one', () => {
  const velocityAfter = (decisions) => {
    let velocityX = 0;
    for (let k = 0; k < decisions; k++) {
      velocityX = decide(velocitySpace(), { self: walker({ velocityX, preferredX: 1, interval: 0.1 / decisions }) }).x;
    }
    return velocityX;
  };
  expect(velocityAfter(1)).toBeCloseTo(0.5);
  expect(Math.abs(velocityAfter(6) - 0.5)).toBeLessThan(0.1);
});
