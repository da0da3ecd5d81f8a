// The numbers of pieces depend on the edits that came before. Snapshots and checksums use these instead, which do not.
import { checksum } from '../bytes/checksum.js';
import { PolygonField as P } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';

export interface Numbering {
  /** The polygon that has each lasting number. A baked polygon's is its own. */
  polygons: number[];
  /** By polygon. */
  numbers: Int32Array;
  /** Of the pieces' bounds and areas, in that order. */
  digest: number;
}

export function numberingOf({ polygons: records, bakedCount }: FlatMesh): Numbering {
  const polygons = Array.from({ length: bakedCount }, (_, polygon) => polygon);
  const numbers = new Int32Array(records.length / P.WORDS);
  const marks: number[] = [];
  for (let number = 0; number < polygons.length; number++) {
    const at = polygons[number] * P.WORDS;
    numbers[polygons[number]] = number;
    for (let piece = 0; piece < records[at + P.pieceCount]; piece++) polygons.push(records[at + P.firstPiece] + piece);
    if (number < bakedCount) marks.push(records[at + P.pieceCount]);
    else
      marks.push(
        records[at + P.area],
        records[at + P.minX],
        records[at + P.minZ],
        records[at + P.maxX],
        records[at + P.maxZ],
      );
  }
  return { polygons, numbers, digest: checksum(Int32Array.from(marks)) };
}
