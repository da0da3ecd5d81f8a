// Trajectories seen from above as SVG, coloured by speed. X runs to the right and z up the page.
import type { PlaneVector } from '../../index.js';
import { checkInteger, checkKeys, describe } from '../../src/check.js';
import type { Rectangle, Scene } from '../scenes/scene.js';
import { checkTracks, length, type Track, velocityOver } from '../track.js';
import { simplify } from './simplify.js';

/** One picture of a plot. */
export interface PlotPanel {
  /** Written above it. */
  title?: string;
  /** The tracks to draw, which are coloured by speed. */
  tracks: readonly Track[];
  /** Gives the walls and the frame. Without it, the frame fits the tracks. */
  scene?: Pick<Scene, 'floor' | 'boxes'>;
}

export interface PlotOptions {
  /** Panels in a row. @default up to 3 */
  columns?: number;
  /** Of a panel, in pixels. @default 400 */
  width?: number;
}

/** Each colour is for speeds from this many m/s: blue is slow, green a walk and red a hurry. */
const SPEED_COLOURS = [
  { from: 0, colour: '#30123b' },
  { from: 0.3, colour: '#3d55c8' },
  { from: 0.7, colour: '#2aa7de' },
  { from: 1.1, colour: '#3fae5a' },
  { from: 1.55, colour: '#f2a11f' },
  { from: 1.85, colour: '#d62f1f' },
];
const OBSTACLE_COLOUR = '#b9b2a6';
/** Speed is taken over this many seconds each way, so that a line does not change colour at every sample. */
const SPEED_WINDOW = 0.3;
const TITLE_HEIGHT = 22;
const LEGEND_HEIGHT = 30;
const LEGEND_STEP = 44;
const GAP = 8;
/** Paths are written in whole numbers of this part of a pixel, which keeps files small. */
const UNITS_PER_PIXEL = 3;

const escapeText = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

function frameOf({ scene, tracks }: PlotPanel): Rectangle {
  if (scene) return scene.floor;
  const frame = { minX: Infinity, minZ: Infinity, maxX: -Infinity, maxZ: -Infinity };
  for (const { x, z } of tracks) {
    x.forEach((_, sample) => {
      frame.minX = Math.min(frame.minX, x[sample] - 1);
      frame.maxX = Math.max(frame.maxX, x[sample] + 1);
      frame.minZ = Math.min(frame.minZ, z[sample] - 1);
      frame.maxZ = Math.max(frame.maxZ, z[sample] + 1);
    });
  }
  return tracks.length ? frame : { minX: -1, minZ: -1, maxX: 1, maxZ: 1 };
}

function colourOf(track: Track, sample: number): string {
  if (track.obstacle) return OBSTACLE_COLOUR;
  const { x, z } = velocityOver(track, track.time[sample - 1] - SPEED_WINDOW, track.time[sample] + SPEED_WINDOW);
  return (SPEED_COLOURS.findLast(({ from }) => length(x, z) >= from) ?? SPEED_COLOURS[0]).colour;
}

/** Cuts a track where its colour changes. */
function stretchesOf(track: Track): { colour: string; points: PlaneVector[] }[] {
  const stretches: { colour: string; points: PlaneVector[] }[] = [];
  const pointAt = (sample: number): PlaneVector => ({ x: track.x[sample], z: track.z[sample] });
  for (let sample = 1; sample < track.time.length; sample++) {
    const colour = colourOf(track, sample);
    if (stretches.at(-1)?.colour !== colour) stretches.push({ colour, points: [pointAt(sample - 1)] });
    stretches[stretches.length - 1].points.push(pointAt(sample));
  }
  return stretches;
}

function pathData(points: readonly PlaneVector[]): string {
  const steps = points.slice(1).map(({ x, z }, index) => `${x - points[index].x} ${z - points[index].z}`);
  return `M${points[0].x} ${points[0].z}l${steps.join(' ').replaceAll(' -', '-')}`;
}

function drawPanel(panel: PlotPanel, frame: Rectangle, pixelsPerMetre: number): string {
  const scale = pixelsPerMetre * UNITS_PER_PIXEL;
  const project = ({ x, z }: PlaneVector): PlaneVector => ({
    x: Math.round((x - frame.minX) * scale),
    z: Math.round((frame.maxZ - z) * scale),
  });
  const drawBox = (box: Rectangle, fill: string): string => {
    const from = project({ x: box.minX, z: box.maxZ });
    const to = project({ x: box.maxX, z: box.minZ });
    return `<path d="M${from.x} ${from.z}H${to.x}V${to.z}H${from.x}z" fill="${fill}"/>`;
  };
  // Walking speed is drawn first, so that hold-ups and hurries show on top of it.
  const order = [OBSTACLE_COLOUR, ...[3, 2, 4, 1, 5, 0].map((band) => SPEED_COLOURS[band].colour)];
  const paths = new Map(order.map((colour) => [colour, '']));
  for (const { colour, points } of panel.tracks.flatMap(stretchesOf)) {
    paths.set(colour, paths.get(colour) + pathData(simplify(points, 0.4 / pixelsPerMetre).map(project)));
  }
  const corner = project({ x: frame.maxX, z: frame.minZ });
  const pixels = (units: number): string => (units / UNITS_PER_PIXEL).toFixed(1);
  const lineWidth = UNITS_PER_PIXEL * (panel.tracks.length > 200 ? 0.4 : panel.tracks.length > 20 ? 0.8 : 1.6);
  return [
    `<text y="-6">${escapeText(String(panel.title ?? ''))}</text>`,
    // A nested document clips what leaves the frame.
    `<svg width="${pixels(corner.x)}" height="${pixels(corner.z)}" viewBox="0 0 ${corner.x} ${corner.z}" stroke-width="${lineWidth.toFixed(1)}">`,
    drawBox(frame, '#f5f3ee'),
    ...(panel.scene?.boxes ?? []).map((box) => drawBox(box, '#77736c')),
    ...[...paths].filter(([, data]) => data).map(([colour, d]) => `<path d="${d}" fill="none" stroke="${colour}"/>`),
    '</svg>',
  ].join('\n');
}

function drawLegend(top: number): string {
  const keys = SPEED_COLOURS.map(({ from, colour }, band) => {
    const left = GAP + band * LEGEND_STEP;
    return `<path d="M${left} ${top}h${LEGEND_STEP}v7H${left}z" fill="${colour}"/><text x="${left}" y="${top + 20}">${from}</text>`;
  });
  const unit = `<text x="${GAP + SPEED_COLOURS.length * LEGEND_STEP}" y="${top + 20}">m/s</text>`;
  return `<g font-size="11">${keys.join('')}${unit}</g>`;
}

/** Returns an SVG document with a panel for each set of tracks. */
export function plotTracks(panels: readonly PlotPanel[], options: PlotOptions = {}): string {
  checkKeys('plotTracks()', options, ['columns', 'width']);
  if (!Array.isArray(panels) || !panels.length) {
    throw new TypeError(`panels is ${Array.isArray(panels) ? 'empty' : describe(panels)}; give [{ title, tracks }].`);
  }
  for (const panel of panels) checkTracks(panel?.tracks);
  const columns = checkInteger('columns', options.columns ?? Math.min(3, panels.length), 1, 100);
  const width = checkInteger('width', options.width ?? 400, 50, 10_000);

  const drawn: string[] = [];
  let top = 0;
  let rowHeight = 0;
  panels.forEach((panel: PlotPanel, index) => {
    if (index % columns === 0) [top, rowHeight] = [top + rowHeight + TITLE_HEIGHT, 0];
    const frame = frameOf(panel);
    const pixelsPerMetre = width / Math.max(frame.maxX - frame.minX, frame.maxZ - frame.minZ);
    rowHeight = Math.max(rowHeight, Math.ceil((frame.maxZ - frame.minZ) * pixelsPerMetre));
    const left = GAP + (index % columns) * (width + GAP);
    drawn.push(`<g transform="translate(${left} ${top})">${drawPanel(panel, frame, pixelsPerMetre)}</g>`);
  });
  const fullWidth = Math.max(GAP + columns * (width + GAP), (SPEED_COLOURS.length + 1) * LEGEND_STEP);
  const fullHeight = top + rowHeight + GAP + LEGEND_HEIGHT;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${fullWidth}" height="${fullHeight}" viewBox="0 0 ${fullWidth} ${fullHeight}" font-family="sans-serif" font-size="13" stroke-linejoin="round" stroke-linecap="round">
<rect width="100%" height="100%" fill="#fff"/>
${drawn.join('\n')}
${drawLegend(top + rowHeight + GAP)}
</svg>
`;
}
