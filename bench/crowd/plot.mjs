const COLOURS = ['#c2410c', '#1d4ed8', '#15803d'];
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 470, 16, 276];

const across = (agents) => LEFT + ((RIGHT - LEFT) * (Math.log10(agents) - 2)) / 3;
const up = (ms) => BOTTOM - ((BOTTOM - TOP) * (Math.log10(ms) + 2)) / 5;
const label = (x, y, text, more = '') => `<text x="${x.toFixed(0)}" y="${y.toFixed(0)}" ${more}>${text}</text>`;

/** An SVG of ms a tick against agents, both on log scales, from rows of { agents, [series]: ms }. */
export function plotCost(rows) {
  const series = Object.keys(rows[0]).filter((key) => key !== 'agents');
  const levels = [0.01, 0.1, 1, 10, 100, 1000].map(
    (ms) =>
      `<path d="M${LEFT} ${up(ms)}H${RIGHT}" stroke="#ddd"/>${label(LEFT - 6, up(ms) + 4, ms, 'text-anchor="end"')}`,
  );
  const counts = [100, 1000, 10_000, 100_000].map((agents) =>
    label(across(agents), BOTTOM + 18, agents.toLocaleString('en'), 'text-anchor="middle"'),
  );
  const lines = series.map((name, index) => {
    const points = rows
      .filter((row) => row[name])
      .map((row) => `${across(row.agents).toFixed(0)},${up(row[name]).toFixed(0)}`);
    const line = `<polyline points="${points.join(' ')}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"/>`;
    return line + label(LEFT + 12, TOP + 18 + 16 * index, name, `fill="${COLOURS[index]}"`);
  });
  const titles =
    label(263, 314, 'agents', 'text-anchor="middle"') +
    label(-146, 14, 'ms a tick', 'text-anchor="middle" transform="rotate(-90)"');
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 510 322" width="510" font-family="sans-serif" font-size="12">
<rect width="510" height="322" fill="#fff"/>${[...levels, ...counts, ...lines, titles].join('\n')}
</svg>
`;
}
