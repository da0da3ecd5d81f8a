import { plot } from '/tmp/navmesh/plot.mjs';
import { test } from 'vitest';
import { writeFileSync } from 'node:fs';
import { buildNavMesh } from 'bitecs-crowd';
import { flatMeshOf } from '../../src/navmesh/nav-mesh.js';
import * as S from './support.js';
import { levels } from '/work/shared/acceptance/levels.mjs';
const q = (a, ps) => {
  a.sort((x, y) => x - y);
  return ps.map((p) => a[Math.min(a.length - 1, Math.floor(p * a.length))]?.toFixed(3)).join(' ');
};
async function measure(name, g) {
  const c = process.cpuUsage();
  const m = flatMeshOf(await buildNavMesh(g)),
    ms = process.cpuUsage(c).user / 1e3,
    all = S.polygonsOf(m);
  const T = [];
  const n = g.indices?.length ?? g.positions.length / 3;
  for (let k = 0; k < n; k += 3)
    T.push(
      [0, 1, 2].map((j) => {
        const v = g.indices ? g.indices[k + j] : k + j;
        return [g.positions[3 * v], g.positions[3 * v + 1], g.positions[3 * v + 2]];
      }),
    );
  const G = new Map();
  for (const t of T)
    for (let x = Math.floor(Math.min(...t.map((p) => p[0])) / 2); x <= Math.max(...t.map((p) => p[0])) / 2; x++)
      for (let z = Math.floor(Math.min(...t.map((p) => p[2])) / 2); z <= Math.max(...t.map((p) => p[2])) / 2; z++) {
        const k = x + ' ' + z;
        G.has(k) || G.set(k, []);
        G.get(k).push(t);
      }
  const errs = [];
  let off = 0;
  for (const p of all)
    for (let x = Math.ceil(p.minX / 0.31) * 0.31; x < p.maxX; x += 0.31)
      for (let z = Math.ceil(p.minZ / 0.31) * 0.31; z < p.maxZ; z += 0.31) {
        if (!S.holds(p, x, z)) continue;
        const y = S.heightOf(m, p, x, z);
        let best = -9;
        for (const [a, b, c] of G.get(Math.floor(x / 2) + ' ' + Math.floor(z / 2)) ?? []) {
          const w = (b[0] - a[0]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[0] - a[0]);
          const u = ((x - a[0]) * (c[2] - a[2]) - (z - a[2]) * (c[0] - a[0])) / w,
            v = ((b[0] - a[0]) * (z - a[2]) - (b[2] - a[2]) * (x - a[0])) / w;
          if (Math.min(u, v, 1 - u - v) >= -1e-9) {
            const h = a[1] + u * (b[1] - a[1]) + v * (c[1] - a[1]) - y;
            if (h < 1 && h > best) best = h;
          }
        }
        if (best < -8) off++;
        else errs.push(-best);
      }
  console.log(
    name,
    ms | 0,
    'ms polys',
    all.length,
    'level',
    all.filter((p) => !p.triangleCount).length,
    'tris',
    m.triangles.length / 9,
    'maxtris',
    Math.max(...all.map((p) => p.triangleCount)),
    'off',
    off,
    'err',
    q(errs, [0, 0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999, 1]),
    '>2cm',
    (errs.filter((e) => Math.abs(e) > 0.02).length / errs.length).toFixed(3),
    S.faultsOf(m).slice(0, 3),
  );
  const b = [Math.min(...all.map((p) => p.minX)), Math.min(...all.map((p) => p.minZ))],
    s = 1100 / Math.max(...all.map((p) => Math.max(p.maxX - b[0], p.maxZ - b[1])));
  plot(name, all);
}
test('x', async () => {
  await measure('yard', { positions: S.yard });
  await measure('kerbs', {
    positions: [
      ...S.floor(-30, -30, 30, 30),
      ...S.box(-20, -20, -3, -4, 0.15),
      ...S.box(3, -20, 20, -4, 0.15),
      ...S.turned(S.box(-10, 4, 10, 20, 0.15), 0.4),
      ...[0, 1, 2, 3].flatMap((k) => S.box(14 + k * 0.35, 4 + k * 0.35, 26 - k * 0.35, 16 - k * 0.35, 0.17 * (k + 1))),
    ],
  });
  const H = (x, z) => [x, 2 * Math.sin(x / 7) * Math.cos(z / 9), z],
    hill = [];
  for (let x = -30; x < 30; x++)
    for (let z = -30; z < 30; z++) hill.push(...S.quad(H(x, z), H(x, z + 1), H(x + 1, z + 1), H(x + 1, z)));
  await measure('hills', { positions: hill });
  for (const k of ['dungeon', 'nav-test']) await measure(k, levels[k]().mesh);
});
test('doors', async () => {
  for (const [r, w, len] of [
    [0.25, 0.9, 4],
    [0.2, 0.7, 0.2],
    [0.25, 0.9, 0.2],
  ]) {
    let closed = [],
      cl = [],
      n = 0;
    for (let a = 0; a <= 0.8; a += 0.0785)
      for (let o = 0; o < 0.125; o += 0.025) {
        n++;
        const boxes = [
          [-len / 2, -4, len / 2, o - w / 2],
          [-len / 2, o + w / 2, len / 2, 4],
        ];
        const m = flatMeshOf(
          await buildNavMesh(
            { positions: S.turned([...S.floor(-4, -4, 4, 4), ...boxes.flatMap((b) => S.box(...b))], a) },
            { agentRadius: r },
          ),
        );
        if (!S.connected(m, S.turned([-3, 0, 0], a), S.turned([3, 0, 0], a))) closed.push(a.toFixed(2));
        for (const p of S.walkedOf(m))
          if (p.minY < 1)
            for (const e of p.edges)
              if (e.beyond < 0) {
                const L = S.lengthOf(e);
                for (let d = 0; d < L; d += 0.05) {
                  const [x, , z] = S.turned(
                    [e.startX + ((e.endX - e.startX) * d) / L, 0, e.startZ + ((e.endZ - e.startZ) * d) / L],
                    -a,
                  );
                  cl.push(
                    Math.min(
                      4 - Math.abs(x),
                      4 - Math.abs(z),
                      ...boxes.map((b) => Math.hypot(Math.max(b[0] - x, x - b[2], 0), Math.max(b[1] - z, z - b[3], 0))),
                    ),
                  );
                }
              }
      }
    console.log(
      r,
      w,
      len,
      'closed',
      closed.length,
      '/',
      n,
      closed.join(),
      'clear',
      q(cl, [0, 0.01, 0.1, 0.5, 0.9, 0.99, 1]),
    );
  }
});
