// Measures the tables and plots of docs/choosing-a-model.md and docs/real-people.md again.
import { writeClaims, writeProgressive } from './analysis/claims.mjs';
import { runCommand } from './analysis/command.mjs';
import { writeOverview } from './analysis/overview.mjs';
import { writeFlows, writeReplay } from './analysis/real-people.mjs';

const USAGE = `npm run figures -- [overview] [claims] [flows] [replay] [progressive] [--recordings FOLDER]

Without names, it measures all. The last two need a folder with the recordings that
docs/real-people.md names, and are left as they are without one.`;

const FROM_RECORDINGS = { replay: writeReplay, progressive: writeProgressive };
const PARTS = { ...FROM_RECORDINGS, overview: writeOverview, claims: writeClaims, flows: writeFlows };

await runCommand(USAGE, { recordings: { type: 'string' } }, async ({ recordings }, names) => {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new RangeError(`There is no part "${unknown}".\n\n${USAGE}`);
  for (const name of names.length ? names : Object.keys(PARTS)) {
    if (name in FROM_RECORDINGS && !recordings)
      console.log(`The ${name} table is left as it is: it needs --recordings.\n`);
    else await PARTS[name](recordings);
  }
});
