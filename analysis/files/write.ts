import { checkTracks, type Track } from '../track.js';
import { guarded } from './labels.js';
import { LIKE_THOUSANDS } from './numbers.js';

export const WRITTEN_HEADER = 'id,time_s,x_m,z_m,radius_m,group,obstacle';

function textCell(text: string): string {
  const cell = guarded(text.replace(/\s/g, ' ').trim());
  return /[",;#]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

function rounded(value: number | undefined, digits: number): string {
  const text = value === undefined ? '' : String(Number(value.toFixed(digits)));
  return LIKE_THOUSANDS.test(text) ? `${text}0` : text;
}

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
  return `${WRITTEN_HEADER}\n${rows.join('')}`;
}
