// The cells that name things: ids, groups, yes and no, and the rows that spreadsheets add under a table.
import { isNumber, LIKE_THOUSANDS, toNumber } from './numbers.js';

const TOTAL =
  /^(?:\S{1,20} )?(?:(?:sub-?)?totals?|totale|totaal|gesamt(?:ergebnis|summe)?|(?:zwischen)?summe)(?:[ :(].{0,40})?$/i;
const STATISTIC = /^(?:sum|mean|average|avg|median|count|std|stdev|minimum|maximum|mittelwert|moyenne|somme):?$/i;

export const isTotal = (cell: string): boolean => TOTAL.test(cell);
/** A walker with such a name has more than one row. */
export const isStatistic = (cell: string): boolean => STATISTIC.test(cell);

const isWhole = (cell: string): boolean => isNumber(cell) && Number.isSafeInteger(toNumber(cell));
const hasMark = (cell: string): boolean => /[.,]/.test(cell);

/** A spreadsheet would run a cell that starts like a formula, and the reader would pass over or rewrite the others. */
function needsGuard(cell: string): boolean {
  const bare = cell.replace(/^'+/, '');
  return /^[=+\-@#%/]/.test(bare) || isTotal(bare) || isStatistic(bare) || (hasMark(bare) && isWhole(bare));
}

/** With the apostrophe that keeps a cell text, for the reader to take off again. */
export const guarded = (id: string): string => (needsGuard(id) ? `'${id}` : id);

/**
 * ETH's files write person 7 as 7.0000e+00. But beside 1.1, the ids 1.0 and 1.00 are names, and beside 999, 1.000 is
 * not person 1.
 */
export function idsOf(cells: readonly string[]): Map<string, string> {
  const numbers = cells.filter(isNumber);
  const hasThousands = numbers.some((cell) => LIKE_THOUSANDS.test(cell)) && !numbers.every(hasMark);
  const areCounted = !hasThousands && numbers.filter(hasMark).every(isWhole);
  const idOf = (cell: string): string => {
    if (areCounted && hasMark(cell) && isWhole(cell)) return String(toNumber(cell));
    return cell.startsWith("'") && needsGuard(cell) ? cell.slice(1) : cell;
  };
  return new Map(cells.map((cell) => [cell, idOf(cell)]));
}

const YES = /^(?:true|t|yes|y|wahr|ja|vrai|oui)$/i;
const NO = /^(?:false|f|no|n|falsch|nein|faux|non)$/i;
const NOTHING = /^(?:|-|–|#?n\/?a|nan|null|none)$/i;

export const isNothing = (cell: string): boolean => NOTHING.test(cell);

export function flagOf(cell: string): boolean | undefined {
  if (isNumber(cell)) return toNumber(cell) !== 0;
  if (YES.test(cell)) return true;
  return NO.test(cell) || isNothing(cell) ? false : undefined;
}

/** A group's number stays. Each name gets the next that is free, and a cell that means no group gets none. */
export function groupsOf(cells: readonly string[]): Map<string, number> {
  const isKept = (cell: string): boolean => isWhole(cell) || (isNumber(cell) && !cell.endsWith('0'));
  const groups = new Map(cells.filter(isKept).map((cell) => [cell, toNumber(cell)]));
  let next = [...groups.values()].reduce((free, group) => Math.max(free, Math.floor(group) + 1), 0);
  for (const cell of cells)
    if (!groups.has(cell) && !isNothing(cell) && !/^false$/i.test(cell)) groups.set(cell, next++);
  return groups;
}
