// The headline race, bundled for a browser by chromium.mjs.
import { detour, ours } from './engines.mjs';
import { park } from './fields.mjs';
import { againstFirst, race } from './race.mjs';

const level = park(5000);
const entries = {
  DetourCrowd: () => detour(level),
  default: () => ours(level),
  'default, 2 threads': () => ours(level, { threads: 2 }),
};
globalThis.headline = async () => againstFirst(await race(entries));
