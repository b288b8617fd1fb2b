// @ts-nocheck
// Stored history at a resolution that suits the range, carried on by live frames.
import { isCompared } from './diagnosis.js';
import { fill, html } from './dom.js';
import { readingOf } from './figures.js';
import { preferences } from './preferences.js';
import { npshTrendOf } from './pump-charts.js';
import { download } from './requests.js';
import { alarmKey, trendChart } from './trend-chart.js';
import { benchGroups, concerns, pumpGroups, seriesOf, servedGroups, singleGroup, timelineGroups } from './trend-groups.js';

const ranges = { '5 min': 300, '1 h': 3600, '24 h': 86400, '7 d': 7 * 86400, '30 d': 30 * 86400, '1 y': 365 * 86400 };
const resolutions = { frames: '', minutes: 'By the minute. ', hours: 'By the hour. ' };
const [points, mostSeries, mostCharts, reloadAfter, retryAfter] = [600, 24, 5, 120000, 5000];

function extraChoice(station, onChange) {
  const first = station.parts.find(part => part.kind === 'sensor') ?? station.parts[0];
  return html('select', { 'aria-label': 'Another value', change: onChange }, station.parts.map(part => html('optgroup', { label: part.title },
    part.keys.map((key, i) =>
      html('option', { value: `${part.name}.${key}`, selected: part === first && i === 0 }, `${part.title}: ${station.keys[key].label}`)))));
}

// One request takes only so many series. Further ones ask for the same range, and a time that they lack is a gap.
async function fetchTrend(series, seconds, signal) {
  let trend = null;
  for (let first = 0; first < series.length; first += mostSeries) {
    const range = trend ? { from: trend.from, to: trend.to } : { from: `${seconds}s` };
    const reply = await fetch(`api/v1/trend?${new URLSearchParams({ series: series.slice(first, first + mostSeries), ...range, points })}`, { signal });
    const body = await reply.json();
    if (!reply.ok) throw new Error(body.message);
    trend ??= body;
    const places = new Map(body.time_ms.map((time, i) => [time, i]));
    const aligned = column => trend.time_ms.map(time => column[places.get(time)] ?? null);
    for (const [name, columns] of Object.entries(body.series)) {
      trend.series[name] = Object.fromEntries(Object.entries(columns).map(([kind, column]) => [kind, aligned(column)]));
    }
  }
  return trend;
}

/**
 * A card of charts over a range that the reader picks. `groupsOf` says which charts a view needs, and `pumpOf` whose alarms mark them.
 * With `fits`, the axis starts where the history does.
 */
function historyCard(section, station, { title, range, groupsOf, pumpOf, fits = false, controls = [] }) {
  let [seconds, view, drawnFor, loadedFor, loadAt, loading] = [ranges[range], null, null, null, 0, null];
  let [groups, charts, trend] = [[], [], null];
  const [holder, marks, note] = [html('div', { class: 'charts' }), html('div', { class: 'legend' }), html('small', { class: 'muted grows' })];
  const buttons = Object.entries(ranges).map(([label, length]) => html('button', {
    click: () => {
      seconds = length;
      show(view);
    },
  }, label));
  fill(section,
    html('div', { class: 'row' }, html('h2', { class: 'grows' }, title), html('div', { class: 'row ranges' }, buttons)),
    holder,
    marks,
    html('div', { class: 'row' }, note, controls)).hidden = false;

  function draw() {
    const end = Math.max(Date.parse(trend.to), trend.time_ms.at(-1) ?? 0);
    const spans = trend.alarms.filter(concerns(station, pumpOf(view)));
    const known = Math.max(1000 * ranges['5 min'], end - (trend.time_ms[0] ?? end));
    charts.forEach(chart => chart.show(trend, spans, end - Math.min(1000 * seconds, fits ? known : Infinity), end));
    fill(marks, alarmKey(station, spans));
  }

  async function load() {
    loading?.abort();
    const own = loading = new AbortController();
    const series = [...new Set(groups.flatMap(group => seriesOf(station, group)))];
    loadAt = performance.now() + reloadAfter;
    try {
      trend = await fetchTrend(series, seconds, own.signal);
      note.textContent = `${trend.incomplete ?? ''} ${resolutions[trend.resolution]}Times are this device’s local time.`;
      note.classList.toggle('doubt', trend.incomplete !== null);
      draw();
    } catch (failure) {
      if (own.signal.aborted) return;
      note.textContent = `The trends could not be loaded. ${failure.message}`;
      note.classList.add('doubt');
      loadAt = performance.now() + retryAfter;
    }
  }

  function append(time, valueOf) {
    trend.time_ms.push(time);
    for (const [name, columns] of Object.entries(trend.series)) {
      const value = valueOf(...name.split('.'));
      Object.values(columns).forEach(column => column.push(value === null ? null : Number(value)));
    }
  }

  function show(newView) {
    view = newView;
    buttons.forEach((button, i) => button.setAttribute('aria-pressed', Object.values(ranges)[i] === seconds));
    const own = groupsOf(view);
    const drawing = JSON.stringify([own, seconds, preferences.units, document.documentElement.dataset.theme]);
    if (drawing !== drawnFor) {
      charts.forEach(chart => chart.remove());
      loading?.abort();
      fill(marks);
      [drawnFor, trend, groups] = [drawing, null, own];
      charts = groups.map(group => trendChart(holder, station, group, 'local'));
    }

    // The marks change with the active alarms, and a lost connection leaves a hole that history can fill.
    const wanted = JSON.stringify([drawing, view.frame?.run, view.frame?.alarms]);
    if (wanted !== loadedFor || performance.now() > loadAt) {
      loadedFor = wanted;
      if (view.frame) load();
    }
  }

  return {
    show,
    refresh: () => show(view),
    download: what => download({ what: what ?? trend?.resolution ?? 'frames', from: `${seconds}s` }),

    /** Takes each new frame once. */
    follow(frame) {
      const [time, last] = [Date.parse(frame.time), trend?.time_ms.at(-1) ?? 0];
      if (!trend || time <= last) return;
      const reach = 1000 * Math.max(2.5 * Math.max(1, station.publish_every_s) + seconds / points, trend.resolution === 'frames' ? 0 : 3600);
      if (last > 0 && time - last > reach) append((time + last) / 2, () => null);
      append(time, (part, key) => readingOf(frame, part, key).value);
      draw();
    },
  };
}

export function timelineView(section, station) {
  return historyCard(section, station, { title: 'Runs and stops', range: '1 h', groupsOf: () => timelineGroups(station), pumpOf: () => null, fits: true });
}

export function trendsView(section, station) {
  let known = null;
  const extra = extraChoice(station, () => card.refresh());
  const csv = (label, what) => html('button', { click: () => card.download(what) }, label);

  function groupsOf({ frame, pump, showsNpsh }) {
    known = frame ?? known;
    const own = pump
      ? pumpGroups(station, station.parts.find(part => part.name === pump), (part, key) => isCompared(known, part, key), showsNpsh ? '' : npshTrendOf(station))
      : benchGroups(station).slice(0, mostCharts);
    const chosen = singleGroup(station, ...extra.value.split('.'));
    return [...servedGroups(station), ...own.filter(group => JSON.stringify(group) !== JSON.stringify(chosen)), chosen];
  }

  const controls = [extra, csv('Values as CSV'), csv('Alarms as CSV', 'events')];
  const card = historyCard(section, station, { title: 'Trends', range: '5 min', groupsOf, pumpOf: view => view.pump, controls });
  return card;
}
