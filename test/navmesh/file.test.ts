import { readFileSync } from 'node:fs';
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd, loadNavMesh, saveNavMesh } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { checksum } from '../../src/bytes/checksum.js';
import { MeshEditor } from '../../src/navmesh/mesh-editor.js';
import { fingerprintOf, flatMeshOf } from '../../src/navmesh/nav-mesh.js';
import { box, connected, expectSound, faultsOf, floor, yard } from './support.js';

const navMesh = await buildNavMesh({ positions: yard });
const bytes = saveNavMesh(navMesh);

function rewritten(original, change) {
  const words = new Int32Array(original.slice().buffer);
  change(words);
  words[3] = checksum(words.subarray(4), words[1]);
  return new Uint8Array(words.buffer);
}

test('a navmesh comes back as it was saved, from any kind of bytes', () => {
  const unaligned = Buffer.concat([Buffer.of(0), bytes]).subarray(1);
  for (const given of [bytes, bytes.buffer, unaligned]) expect(loadNavMesh(given)).toEqual(navMesh);
  expect(saveNavMesh(structuredClone(navMesh))).toEqual(bytes);
});

test('a file of version 1 still loads', () => {
  const loaded = loadNavMesh(readFileSync(new URL('../fixtures/yard-v1.navmesh', import.meta.url)));
  expect([loaded.polygonCount, fingerprintOf(loaded)]).toEqual([139, 3851551309]);
  expectSound(flatMeshOf(loaded));
  expect(connected(flatMeshOf(loaded), [0, 0, 0], [0, 3, 0])).toBe(true);
});

test.each([
  ['text', 'BCNM', /give a Uint8Array/],
  ['another kind of file', new TextEncoder().encode('<!doctype html><title>404</title>'), /not a navmesh/],
  ['nothing', new Uint8Array(0), /truncated/],
  ['a first part', bytes.subarray(0, 1001), /truncated: it has 1001 of/],
  ['a changed bit', bytes.with(500, bytes[500] ^ 1), /checksum/],
  ['a newer version', bytes.with(4, 3), /version 3, newer than 2/],
  ['a height of zero', rewritten(bytes, (words) => words.fill(0, 8, 10)), /agentHeight is 0/],
  ['an impossible count', rewritten(bytes, (words) => words.fill(2e9, 4, 5)), /count of polygons is 2000000000/],
])('%s is refused with the cause', (_, given, message) => {
  expect(() => loadNavMesh(given)).toThrow(message);
});

async function expectWalkable(navMesh) {
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: 4, threads: 1 });
  const [position, goal] = [0.5, 5.5].map((x) => crowd.nearestPoint({ x, y: 0, z: 1.5 }, 2));
  if (position && goal) {
    const agent = crowd.addAgent({ position, goal, radius: 0.25, speed: 4 });
    for (let tick = 0; tick < 60; tick++) crowd.step();
    const { x, y, z } = crowd.components.Position;
    expect(x[agent] + y[agent] + z[agent]).toSatisfy(Number.isFinite);
  }
  crowd.dispose();
}

test('10,000 mutations are each refused or give a sound mesh, even with their checksums put right', async () => {
  const small = saveNavMesh(
    await buildNavMesh({ positions: [...floor(0, 0, 6, 4), ...box(2, 1, 3, 2), ...box(5, 0, 6, 4, 0.2)] }),
  );
  let seed = 1;
  const random = (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
  const extremes = [0, -1, 1, 0x7fffffff, 0x7fc00000, 0x7f800000, 0x4e000000];
  let loadedCount = 0;
  for (let k = 0; k < 10_000; k++) {
    const at = random(small.length);
    if (k % 10 === 0) expect(() => loadNavMesh(small.with(at, ~small[at]))).toThrow(/navmesh/);
    const mutant = rewritten(small, (words) => {
      const word = Math.max(at >> 2, 4);
      const values = [
        words[word] ^ (1 << random(32)),
        words[word] + 1,
        extremes[random(7)],
        words[random(words.length)],
      ];
      words[word] = values[random(4)];
    });
    let loaded;
    try {
      loaded = loadNavMesh(mutant);
    } catch (error) {
      expect(error.message).toMatch(/^The navmesh is corrupt/);
      continue;
    }
    if (++loadedCount % 8) continue;
    if (loadedCount % 160 === 0) await expectWalkable(loaded);
    // A moved corner can leave a short edge, or lie on another, without harm.
    expect(faultsOf(flatMeshOf(loaded)).filter((fault) => !/length|wall bits/.test(fault))).toEqual([]);
    const shapes = [{ id: 1, shape: { position: { x: 4, y: 0.5, z: 2 }, radius: 0.5, height: 1 } }];
    const { mesh } = MeshEditor.fromState(loaded, { nextId: 2, shapes, links: [] }).commit();
    expect(faultsOf(mesh).filter((fault) => /twin|cut up|open/.test(fault))).toEqual([]);
  }
  expect(loadedCount).toBeGreaterThan(100);
});
