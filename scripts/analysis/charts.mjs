// Small line charts as SVG, for the manual.

const WIDTH = 290;
const HEIGHT = 230;
const PLOT = { left: 42, right: WIDTH - 12, top: 26, bottom: HEIGHT - 38 };
const LEGEND_HEIGHT = 24;
const COLOURS = ['#1f6fd0', '#d9822b', '#3a9a57', '#a04fb5', '#c8372d'];

const short = (value) => Number(value.toFixed(1));

function ticks({ max, step }) {
  return Array.from({ length: Math.floor(max / step + 1e-9) + 1 }, (_, index) => Number((index * step).toFixed(3)));
}

/** A series is { name, points }. One with `tolerance(y)` is a reference, drawn as black dots with that margin. */
function drawChart({ title, x, y, series }, colourOf) {
  const left = (value) => short(PLOT.left + ((PLOT.right - PLOT.left) * value) / x.max);
  const top = (value) => short(PLOT.bottom - ((PLOT.bottom - PLOT.top) * Math.min(value, y.max)) / y.max);
  const drawSeries = ({ name, points, tolerance }) => {
    const colour = colourOf(name);
    if (!tolerance) {
      return `<path d="M${points.map(([a, b]) => `${left(a)} ${top(b)}`).join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>`;
    }
    const drawPoint = ([a, b]) =>
      `<path d="M${left(a)} ${top(b - tolerance(b))}V${top(b + tolerance(b))}" stroke="${colour}"/><circle cx="${left(a)}" cy="${top(b)}" r="3"/>`;
    return points.map(drawPoint).join('');
  };
  return [
    `<text x="${PLOT.left}" y="16" font-size="13">${title}</text>`,
    ...ticks(y).map(
      (value) =>
        `<path d="M${PLOT.left} ${top(value)}H${PLOT.right}" stroke="#e2e0da"/><text x="${PLOT.left - 5}" y="${top(value) + 4}" text-anchor="end">${value}</text>`,
    ),
    ...ticks(x).map((value) => `<text x="${left(value)}" y="${PLOT.bottom + 14}" text-anchor="middle">${value}</text>`),
    `<text x="${left(x.max / 2)}" y="${HEIGHT - 8}" text-anchor="middle">${x.label}</text>`,
    `<text transform="translate(12 ${top(y.max / 2)})rotate(-90)" text-anchor="middle">${y.label}</text>`,
    ...series.map(drawSeries),
  ].join('\n');
}

/** Charts side by side, with one legend. An axis is { label, max, step }, and starts at zero. */
export function plotCharts(charts) {
  const all = charts.flatMap((chart) => chart.series);
  const lines = [...new Set(all.filter((series) => !series.tolerance).map((series) => series.name))];
  const colourOf = (name) => COLOURS[lines.indexOf(name)] ?? '#000';
  let legendEnd = PLOT.left;
  const legend = [...new Set(all.map((series) => series.name))].map((name) => {
    const start = legendEnd;
    legendEnd += 36 + 6.2 * name.length;
    return `<path d="M${short(start)} ${HEIGHT + 8}h14" stroke="${colourOf(name)}" stroke-width="3"/><text x="${short(start + 18)}" y="${HEIGHT + 12}">${name}</text>`;
  });
  const [width, height] = [Math.ceil(Math.max(WIDTH * charts.length, legendEnd)), HEIGHT + LEGEND_HEIGHT];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11">
<rect width="100%" height="100%" fill="#fff"/>
${charts.map((chart, index) => `<g transform="translate(${WIDTH * index})">${drawChart(chart, colourOf)}</g>`).join('\n')}
${legend.join('')}
</svg>
`;
}
