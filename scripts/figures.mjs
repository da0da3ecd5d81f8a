// Measures the tables and plots of docs/choosing-a-model.md and docs/real-people.md again.
import { writeClaims, writeOverview } from './analysis/claims.mjs';
import { runCommand } from './analysis/command.mjs';
import { writeFlows, writeReplay } from './analysis/real-people.mjs';

const USAGE = `npm run figures -- [overview] [claims] [flows] [replay] [--recordings FOLDER]

Without names, it measures all. The replay needs a folder with students03.txt and zara01.txt,
and is left as it is without one.`;

const PARTS = { replay: writeReplay, overview: writeOverview, claims: writeClaims, flows: writeFlows };

await runCommand(USAGE, { recordings: { type: 'string' } }, async ({ recordings }, names) => {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new RangeError(`There is no part "${unknown}".\n\n${USAGE}`);
  for (const name of names.length ? names : Object.keys(PARTS)) {
    if (name === 'replay' && !recordings) console.log('The replay table is left as it is: it needs --recordings.\n');
    else await PARTS[name](recordings);
  }
});
