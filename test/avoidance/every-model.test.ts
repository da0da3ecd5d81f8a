import { hrvo, powerLaw, predictive, rvo, socialForce, velocitySpace } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { decideAny, distance, forAll, looseAndDense, size, times, walker } from './encounters.js';

const UNSCALED = new Set(['interval', 'share', 'memory0']);
const inCentimetres = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, UNSCALED.has(name) ? value : 100 * value]));

describe.each([hrvo, velocitySpace, predictive, rvo, socialForce, powerLaw].map((factory) => [factory.name, factory]))(
  '%s',
  (name, factory) => {
    const model = factory();
    const walking = walker({ velocityX: 1.3, preferredX: 1.3 });

    test('decides the same in centimetres, and within the top speed', () => {
      forAll(
        looseAndDense,
        ({ self, neighbours, walls }) => {
          const metres = decideAny(model, { self, neighbours, walls });
          const centimetres = decideAny(model, {
            self: inCentimetres(self),
            neighbours: neighbours.map(inCentimetres),
            walls: walls.map((ends) => ends.map((value) => 100 * value)),
          });
          expect(distance(times(centimetres, 0.01), metres)).toBeLessThan(1e-3);
          expect(size(metres)).toBeLessThan(self.maxSpeed + 1e-3);
        },
        150,
      );
    });

    test('gives a finite answer for coincident agents, zero speeds and walls underfoot', () => {
      const selves = [
        walking,
        walker({}),
        walker({ speed: 0, maxSpeed: 0, targetDistance: 0, personalSpace: 0 }),
        walker({ preferredX: 1, maxSpeed: 0 }),
      ];
      const crowds = [
        [],
        [{ x: 0, z: 0 }],
        [{ x: 0, z: 0, velocityX: 1.3, share: 0 }],
        [
          { x: 0.5, z: 0 },
          { x: -0.5, z: 0, share: 1 },
        ],
      ];
      const wallSets = [
        [],
        [[-1, 0, 1, 0]],
        [[0, 0, 0, 0]],
        [
          [0, -1, 0, 0],
          [0, 0, -1, 0],
        ],
      ];
      for (const self of selves) {
        for (const neighbours of crowds) {
          for (const walls of wallSets)
            expect(size(decideAny(model, { self, neighbours, walls }))).toBeLessThan(self.maxSpeed + 1e-3);
        }
      }
    });

    test('stands exactly still beside a wall, among others who stand or leave', () => {
      const neighbours = [
        { x: 0.52, z: 0 },
        { x: -0.6, z: 0.1, velocityX: -1 },
        { x: 0, z: 3, velocityX: 1.3 },
      ];
      for (const targetDistance of [0, 100]) {
        expect(
          size(decideAny(model, { self: walker({ targetDistance }), neighbours, walls: [[-1, -0.01, 1, -0.01]] })),
        ).toBe(0);
      }
    });

    test('backs out of an overlap', () => {
      expect(decideAny(model, { self: walker({}), neighbours: [{ x: 0.3, z: 0 }] }).x).toBeLessThan(-0.05);
    });

    test('does more of the avoiding when its share is larger', () => {
      const at = name === 'socialForce' ? { x: 0.8, z: 0.3 } : { x: 3, z: 0.1 };
      const effort = (share) =>
        distance(decideAny(model, { self: walking, neighbours: [{ ...at, velocityX: -1.3, share }] }), {
          x: 1.3,
          z: 0,
        });
      expect(effort(1)).toBeGreaterThan(1.5 * effort(0.2));
    });

    test('keeps further off with more personal space', () => {
      const neighbours = [{ x: name === 'socialForce' ? 0.5 : 2, z: 0.6 }];
      const swerve = (personalSpace) => -decideAny(model, { self: { ...walking, personalSpace }, neighbours }).z;
      expect(swerve(0.5)).toBeGreaterThan(swerve(0.05) + 0.01);
    });

    test('refuses a parameter that is out of range or misspelt', () => {
      expect(() => factory({ maxNeighbours: 0 })).toThrow(
        `${name}(): maxNeighbours is 0; give a whole number from 1 to ${model.parameterInfo.maxNeighbours.max}.`,
      );
      expect(() => factory({ maxNeighbors: 5 })).toThrow('has no option "maxNeighbors"');
    });
  },
);
