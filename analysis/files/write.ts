import { checkTracks, type Track } from '../track.js';

/** A spreadsheet would run a cell that starts like a formula, and the reader would skip one that starts like a comment. */
const NEEDS_GUARD = /^'*[=+\-@#%/]/;
/** The apostrophe that keeps such a cell text, for the reader to take off again. */
export const FORMULA_GUARD = /^'(?='*[=+\-@#%/])/;

function textCell(text: string): string {
  const oneLine = text.replace(/\s/g, ' ').trim();
  const guarded = NEEDS_GUARD.test(oneLine) ? `'${oneLine}` : oneLine;
  return /[",;#]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

const rounded = (value: number | undefined, digits: number): string =>
  value === undefined ? '' : String(Number(value.toFixed(digits)));

/** CSV with the units in its header, which `readTrajectories` reads back without options. Positions keep 0.1 mm. */
export function writeTrajectories(tracks: readonly Track[]): string {
  checkTracks(tracks);
  const rows = tracks.flatMap(({ id, time, x, z, radius, group, obstacle }) => {
    const name = textCell(String(id));
    const about = `${rounded(radius, 4)},${rounded(group, 0)},${obstacle ? 1 : 0}`;
    return time.map(
      (now, index) => `${name},${rounded(now, 6)},${rounded(x[index], 4)},${rounded(z[index], 4)},${about}\n`,
    );
  });
  return `id,time_s,x_m,z_m,radius_m,group,obstacle\n${rows.join('')}`;
}
