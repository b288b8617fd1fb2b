// Headline values, and the tables of meters, pipes and sensors.
import { fill, html, table } from './dom.js';
import { figureOf, inlineFigure, significant } from './figures.js';

export function tile({ station, frame }, part, key, { label = station.keys[key].label, state = '' } = {}) {
  const { number, error, unit, status, doubt } = figureOf(station, frame, part, key);
  return html('div', { class: `tile ${status} ${state}`, 'data-value': `${part}.${key}` },
    html('small', {}, label),
    html('span', {}, html('span', { class: 'number' }, number), unit && [' ', html('small', { class: 'whole' }, unit)]),
    status !== 'bad' && html('small', {}, error || '\u00a0'),
    doubt && html('small', { class: 'doubt' }, doubt));
}

/** A doubt that several values share is given once, below them. */
export function valueTable({ station, frame }, part) {
  const doubts = part.keys.map(key => figureOf(station, frame, part.name, key)).map(figure => figure.status === 'uncertain' && figure.doubt);
  const isShared = doubt => doubt && doubts.indexOf(doubt) !== doubts.lastIndexOf(doubt);
  return [
    table(null, part.keys.map((key, i) => [station.keys[key].label, inlineFigure(station, frame, part.name, key, !isShared(doubts[i]))])),
    [...new Set(doubts.filter(isShared))].map(doubt => html('small', { class: 'doubt' }, `~ ${doubt}`)),
  ];
}

function sensorTable({ station, frame, state }, sensors) {
  return table(['', 'Value', 'Raw signal'], sensors.map(({ name, keys }) => {
    const signal = frame && state.signals[name];
    return [
      name,
      [keys.map(key => html('div', {}, inlineFigure(station, frame, name, key))), signal?.remedy && html('small', { class: 'doubt' }, signal.remedy)],
      html('span', { class: 'whole muted' }, signal?.raw == null ? '–' : `${significant(signal.raw)} ${signal.unit}`),
    ];
  }));
}

export function showParts(section, view) {
  const ofKind = kind => view.station.parts.filter(part => part.kind === kind);
  const block = (title, content) => html('div', {}, html('h2', {}, title), content);
  const blocks = [
    ofKind('sensor').length > 0 && block('Sensors', sensorTable(view, ofKind('sensor'))),
    ...ofKind('meter').map(meter => block(`Meter ${meter.name}`, valueTable(view, meter))),
    ...ofKind('pipe').map(pipe => block(`Pipe ${pipe.name}`, valueTable(view, pipe))),
  ].filter(Boolean);
  section.hidden = blocks.length === 0;
  fill(section, html('div', { class: 'blocks' }, blocks));
}

/** A station with no pump leads with its flows and losses, or with its sensors if it has neither. */
export function showBench(section, view) {
  const computed = view.station.parts.flatMap(part => part.tiles.map(key => [part.name, key]));
  const shown = computed.length > 0 ? computed : view.station.parts.map(part => [part.name, part.keys[0]]);
  section.hidden = shown.length === 0;
  fill(section, html('div', { class: 'tiles' }, shown.map(([part, key]) => tile(view, part, key, { label: `${part}: ${view.station.keys[key].label}` }))));
}
