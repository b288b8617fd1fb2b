// Today beside the usual day, and the days before as bars.
import { drawDayBars } from './day-bars.js';
import { dayUnit, entryOf, hedgeOf } from './day-figures.js';
import { fill, fillIfChanged, html } from './dom.js';
import { preferences } from './preferences.js';
import { legendEntry } from './pump-charts.js';
import { download } from './requests.js';
import { servedParts } from './trend-groups.js';

// Milliseconds.
const [reloadAfter, retryAfter] = [20000, 5000];

/**
 * The keys of a part's day that are worth a place here.
 * @param {Days} days
 * @param {Part} part
 */
function keysOf(days, part) {
  const hasValue = (/** @type {string} */ key) => [days.today, ...days.days].some(day => entryOf(day.values, part.name, key) !== null);
  return Object.keys(days.keys).filter(key => days.keys[key].main && hasValue(key));
}

/**
 * @param {Days} days
 * @param {Part} part
 * @param {string} key
 */
function todayTile({ keys, today, usual }, part, key) {
  const unit = dayUnit(keys[key]);
  const [value, usually] = [today, usual].map(day => entryOf(day.values, part.name, key));
  const quality = entryOf(today.quality, part.name, key);

  // "At least 0" says nothing.
  const isKnown = value !== null && !(value === 0 && quality?.status === 'uncertain');
  return html('div', { class: 'tile', 'data-today': `${part.name}.${key}`, title: quality?.reason },
    html('small', {}, keys[key].label),
    !isKnown ? html('span', { class: 'number' }, '–') : html('span', {},
      html('small', { class: 'muted' }, hedgeOf(quality)),
      html('span', { class: 'whole' }, html('span', { class: 'number' }, unit.digits(value)), ' ', html('small', {}, unit.symbol))),
    usually !== null && html('small', {}, `Usual day: ${unit.digits(usually)}`));
}

/** @param {Days} days */
function remarksOf({ today, usual, incomplete, time_zone: zone }) {
  const usually = Object.keys(usual.values).length > 0
    ? `The usual day is the median of ${usual.days} whole days.`
    : 'The usual day is shown once a few whole days have been watched.';
  return [incomplete, today.remark, usually, `A day starts at midnight, ${zone}.`].filter(Boolean).join(' ');
}

/**
 * @param {HTMLElement} section
 * @param {Station} station
 * @returns {(view: View) => void}
 */
export function daysView(section, station) {
  /** @type {Days | null} */
  let days = null;
  let [isLive, loadAt, drawnFor] = [false, 0, ''];
  const parts = [...new Set([...servedParts(station), ...station.parts.filter(part => part.kind === 'pump'), ...station.parts])];
  const [today, note, charts] = [html('div', { class: 'today' }), html('small', { class: 'muted' }), html('div', { class: 'charts' })];
  const choice = html('select', { 'aria-label': 'Figure by day', change: draw });
  const legend = html('div', { class: 'legend grows' },
    legendEntry('zone bar', 'Whole day'), legendEntry('zone bar partial', 'Part of a day'), legendEntry('curve usual', 'Usual day'),
    html('span', {}, html('b', { class: 'sign warning' }, '!'), html('b', { class: 'sign critical' }, '✕'), 'Alarm'));
  const past = html('div', { class: 'stack' },
    html('div', { class: 'row' }, html('h2', { class: 'grows' }, 'By day'), choice),
    charts,
    html('div', { class: 'row' }, legend, html('button', { click: () => download({ format: 'csv', days: 400 }, 'days') }, 'Days as CSV')));
  fill(section, html('h2', {}, 'Today so far'), today, note, past);

  function draw() {
    const known = isLive ? days : null;
    const shown = known ? parts.filter(part => keysOf(known, part).length > 0) : [];
    section.hidden = shown.length === 0;
    const drawing = JSON.stringify([known, preferences.units, choice.value, section.clientWidth]);
    if (drawing === drawnFor) return;
    drawnFor = drawing;
    fill(today, known && shown.map(part =>
      [html('h3', {}, part.title), html('div', { class: 'tiles' }, keysOf(known, part).map(key => todayTile(known, part, key)))]));
    if (!known || shown.length === 0) return;

    fill(note, remarksOf(known));
    const keys = [...new Set(shown.flatMap(part => keysOf(known, part)))];
    const key = keys.includes(choice.value) ? choice.value : keys.find(each => known.keys[each].total) ?? keys[0];
    fillIfChanged(choice, keys, () => keys.map(each => html('option', { value: each, selected: each === key }, known.keys[each].label)));
    past.hidden = known.days.length === 0;
    const alike = past.hidden ? [] : shown.filter(part => keysOf(known, part).includes(key));
    const figures = alike.map(() => html('figure', {}));
    fill(charts, figures);
    alike.forEach((part, i) => drawDayBars(figures[i], known, part, key, alike));
  }

  // Figures that cannot be renewed are taken away, since they would pass for today's.
  async function load() {
    loadAt = performance.now() + reloadAfter;
    try {
      const reply = await fetch('api/v1/days', { signal: AbortSignal.timeout(reloadAfter) });
      days = reply.ok ? await reply.json() : null;
    } catch {
      days = null;
    }
    if (days === null) loadAt = performance.now() + retryAfter;
    draw();
  }

  return view => {
    if (view.frame && (!isLive || performance.now() > loadAt)) load();
    isLive = view.frame !== null;
    draw();
  };
}
