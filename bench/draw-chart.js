import { geometricMean } from './measure.js';
import { OURS, ratiosOf } from './report.js';

const PEER = 'DuckDB';
const [WIDTH, HEIGHT] = [840, 380];
const PLOT = { left: 56, right: WIDTH - 16, top: 84, bottom: HEIGHT - 44 };

// Middle tones read on white and on near-black alike. A media query would follow the system's theme, not the page's.
const INK = '#757d87';
const MODES = {
  loaded: { label: 'Tables loaded', color: '#2a7fe0', mark: 'm-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0', shift: -5 },
  parquet: { label: 'From Parquet', color: '#d2691e', mark: 'm0-6l6 6l-6 6l-6-6z', shift: 5 },
};

/** An SVG of each query's ratio to DuckDB on a log axis, from one record of `npm run bench -- --json` for each mode. */
export function drawChart(records) {
  const series = records.map(seriesOf);
  if (new Set(records.map(({ mode }) => mode)).size < records.length) throw new Error('two files are of one mode');
  const settings = new Set(records.map(({ data, threads }) => `${data}, ${threads} thread${threads > 1 ? 's' : ''}`));
  if (settings.size > 1) throw new Error(`the files differ in their settings: ${[...settings].join('; ')}`);

  const points = series.flatMap(({ ratios }) => ratios);
  const names = [...new Set(points.map(({ name }) => name))].sort();
  const powers = points.map(({ ratio }) => Math.log2(ratio));
  const [low, high] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const x = (name) => round(PLOT.left + ((names.indexOf(name) + 0.5) / names.length) * (PLOT.right - PLOT.left));
  const y = (ratio) => round(PLOT.bottom - ((Math.log2(ratio) - low) / (high - low)) * (PLOT.bottom - PLOT.top));

  const title = `${OURS}'s time over native ${PEER}'s on TPC-H, ${[...settings][0]}. Lower is faster.`;
  const grid = Array.from({ length: high - low + 1 }, (_, i) => 2 ** (low + i)).flatMap((ratio) => [
    `<path d="M${PLOT.left} ${y(ratio)}H${PLOT.right}" stroke="${INK}" opacity="${ratio === 1 ? 1 : 0.25}"/>`,
    text(PLOT.left - 8, y(ratio) + 4, `${ratio < 1 ? `1/${1 / ratio}` : ratio}×`, 'text-anchor="end"'),
  ]);
  const marks = series.flatMap(({ ratios, color, mark, shift }) =>
    ratios.flatMap(({ name, ratio }) => [
      `<path d="M${round(x(name) + shift)} ${y(1)}V${y(ratio)}" stroke="${color}" stroke-width="2" opacity="0.45"/>`,
      `<path d="M${round(x(name) + shift)} ${y(ratio)}${mark}" fill="${color}"/>`,
    ]),
  );
  const legend = series.flatMap(({ ratios, label, color, mark }, i) => {
    const [left, mean] = [PLOT.left + 6 + 290 * i, geometricMean(ratios.map(({ ratio }) => ratio))];
    return [
      `<path d="M${left} 52${mark}" fill="${color}"/>`,
      text(left + 12, 57, `${label}: geometric mean ${mean.toFixed(2)}`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${escaped(title)}</title>`,
    text(PLOT.left, 26, title, 'font-size="15" font-weight="600"'),
    ...legend,
    ...grid,
    ...names.map((name) => text(x(name), PLOT.bottom + 26, name.replace(/^q0?/, 'Q'), 'text-anchor="middle"')),
    ...marks,
    '</svg>',
  ].join('\n');
}

function seriesOf({ mode, results }) {
  if (!Object.hasOwn(MODES, mode) || !results) throw new Error('a file is not from `npm run bench -- --json`');
  const ratios = ratiosOf(results, PEER);
  if (ratios.length < results.length) throw new Error(`some ${mode} queries failed, or ran without ${PEER}`);
  return { ...MODES[mode], ratios };
}

function text(x, y, content, attributes = '') {
  return `<text x="${x}" y="${round(y)}"${attributes && ` ${attributes}`}>${escaped(content)}</text>`;
}

function escaped(content) {
  return content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

function round(value) {
  return Number(value.toFixed(1));
}
