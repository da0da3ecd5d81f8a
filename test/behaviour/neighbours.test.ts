import { createWorld } from 'bitecs';
import { createCrowd, defineModel } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const within = (size) => fc.integer({ min: -1000, max: 1000 }).map((value) => Math.fround((value * size) / 1000));

// From a heap to a few people, and some far enough apart that the grid wraps around.
const situations = fc.constantFrom(0.5, 3, 12, 200).chain((size) =>
  fc.record({
    maxNeighbours: fc.constantFrom(1, 5, 10, 32, 256),
    neighbourRange: fc.constantFrom(1, 5, 50),
    people: fc.array(
      fc.record({
        position: fc.record({ x: within(size), y: fc.constantFrom(0, 0, 0, 1, 4), z: within(size) }),
        layers: fc.constantFrom(1, 1, 2, 3),
        mask: fc.constantFrom(3, 3, 1),
      }),
      { minLength: 2, maxLength: 160, size: 'max' },
    ),
  }),
);

test('the neighbour search finds what a search of all pairs finds', async () => {
  const property = fc.asyncProperty(situations, async ({ people, ...senses }) => {
    const seen = new Map();
    const decide = ({ entity, neighbours: { count, x, z } }) =>
      void seen.set(
        entity,
        Array.from({ length: count }, (_, k) => Math.hypot(x[k], z[k])),
      );
    const model = defineModel({ name: 'witness', ...senses, decide });
    const crowd = await createCrowd(createWorld(), {
      model,
      help: false,
      decisionInterval: 0,
      capacity: 160,
      entityCapacity: 200,
    });
    const entities = people.map((person) => crowd.addAgent(person));
    for (let tick = 0; tick < 2; tick++) {
      crowd.step();
      people.forEach((self, index) => {
        const expected = people
          .filter(
            (other) => other !== self && other.layers & self.mask && Math.abs(other.position.y - self.position.y) < 1.8,
          )
          .map(({ position }) => Math.hypot(position.x - self.position.x, position.z - self.position.z))
          .sort((a, b) => a - b);
        const countWithin = (range) => Math.min(expected.filter((gap) => gap <= range).length, senses.maxNeighbours);
        const found =
          senses.maxNeighbours > 32 ? seen.get(entities[index]).sort((a, b) => a - b) : seen.get(entities[index]);
        expect(found.length).toBeGreaterThanOrEqual(countWithin(senses.neighbourRange - 1e-4));
        expect(found.length).toBeLessThanOrEqual(countWithin(senses.neighbourRange + 1e-4));
        expect(Math.max(0, ...found.map((gap, k) => Math.abs(gap - expected[k])))).toBeLessThan(1e-3);
      });
    }
    crowd.dispose();
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});
