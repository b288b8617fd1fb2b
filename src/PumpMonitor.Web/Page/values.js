// @ts-nocheck
// Headline values, and the tables of meters, pipes and sensors.
import { fill, html, table } from './dom.js';
import { figureOf, inlineFigure, significant } from './figures.js';
import { headingOf } from './names.js';
import { servedParts } from './trend-groups.js';

/** That of the worst active alarm which colours this value, or ''. */
export function severityOf({ station, state, frame }, name, key) {
  const active = frame ? station.keys[key].alarms.map(kind => state.alarms[`${name}/${kind}`]).filter(alarm => alarm?.active) : [];
  return ['critical', 'warning'].find(severity => active.some(alarm => alarm.severity === severity)) ?? '';
}

function tile(view, { part, key, label }, { number, error, unit, status, why, isCalm }, explainsIdle) {
  return html('div', { class: `tile ${status} ${severityOf(view, part, key)} ${isCalm ? 'calm' : ''}`, 'data-value': `${part}.${key}` },
    html('small', {}, label, view.station.keys[key].total && ' in all'),
    html('span', {}, status === 'uncertain' && html('small', { class: 'muted' }, 'about '),
      html('span', { class: unit && 'whole' }, html('span', { class: 'number' }, number), unit && [' ', html('small', {}, unit)])),
    html('small', {}, error || (explainsIdle && status === 'idle' && why) || '\u00a0'));
}

/** Large figures for values, each a `part`, a `key` and perhaps a `label`. Each doubt is given once, below them, where it has room. */
export function tiles(view, values, explainsIdle = false) {
  const named = values.map(value => ({ label: view.station.keys[value.key].label, ...value }));
  const figures = named.map(({ part, key }) => figureOf(view.station, view.frame, part, key));
  const notes = [...new Set(figures.map(figure => figure.doubt).filter(Boolean))].map(doubt => {
    const { isCalm, why } = figures.find(figure => figure.doubt === doubt);
    const labels = named.filter((_, i) => figures[i].doubt === doubt).map(value => value.label);
    return html('small', { class: `doubt ${isCalm ? 'calm' : ''}` }, `${labels.join(', ')} – ${why}`);
  });
  return html('div', {}, html('div', { class: 'tiles' }, named.map((value, i) => tile(view, value, figures[i], explainsIdle))), notes);
}

/** A doubt that several values share is given once, below them. */
export function valueTable({ station, frame }, part) {
  const figures = part.keys.map(key => figureOf(station, frame, part.name, key));
  const doubts = figures.map(figure => figure.status === 'uncertain' && figure.doubt);
  const isShared = doubt => doubt && doubts.indexOf(doubt) !== doubts.lastIndexOf(doubt);
  return [
    table(null, part.keys.map((key, i) => [station.keys[key].label, inlineFigure(station, frame, part.name, key, !isShared(doubts[i]))])),
    [...new Set(doubts.filter(isShared))].map(doubt => html('small', { class: `doubt ${figures[doubts.indexOf(doubt)].isCalm ? 'calm' : ''}` }, doubt)),
  ];
}

function sensorTable({ station, frame, state }, sensors) {
  return table(['', 'Value', 'Raw signal'], sensors.map(({ name, title, keys }) => {
    const signal = frame && state.signals[name];
    return [
      title,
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
    ...['well', 'tank', 'set', 'meter', 'pipe'].flatMap(ofKind).map(part => block(headingOf(part), valueTable(view, part))),
  ].filter(Boolean);
  section.hidden = blocks.length === 0;
  fill(section, html('div', { class: 'blocks' }, blocks));
}

/** A station with no pump leads with its flows and losses, or with its sensors if it has nothing else. */
export function showBench(section, view) {
  const served = servedParts(view.station);
  const computed = view.station.parts.filter(part => !served.includes(part)).flatMap(part => part.tiles.map(key => [part, key]));
  const shown = computed.length + served.length > 0 ? computed : view.station.parts.map(part => [part, part.keys[0]]);
  section.hidden = shown.length === 0;
  fill(section, tiles(view, shown.map(([part, key]) => ({ part: part.name, key, label: `${part.title}: ${view.station.keys[key].label}` }))));
}
