import { orca } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import steps from '../fixtures/orca-steps.json';
import { decide } from '../support/decide.js';

test('ORCA matches the velocities computed with RVO2', () => {
  const model = orca({ preset: 'paper', timeHorizon: steps.timeHorizon });
  for (const agents of steps.cases) {
    for (const agent of agents) {
      const neighbours = agents
        .filter((other) => other !== agent)
        .map(({ position, velocity, radius }) => ({
          x: position[0] - agent.position[0],
          z: position[1] - agent.position[1],
          velocityX: velocity[0],
          velocityZ: velocity[1],
          radius,
        }))
        .sort((a, b) => Math.hypot(a.x, a.z) - Math.hypot(b.x, b.z));
      const [velocityX, velocityZ] = agent.velocity;
      const [preferredX, preferredZ] = agent.preferred;
      const self = { velocityX, velocityZ, preferredX, preferredZ, radius: agent.radius };
      const chosen = decide(model, {
        self: { ...self, maxSpeed: steps.maxSpeed, interval: steps.timeStep },
        neighbours,
      });
      expect(Math.hypot(chosen.x - agent.expected[0], chosen.z - agent.expected[1])).toBeLessThan(1e-3);
    }
  }
});
