// Stored history at a resolution that suits the range, carried on by live frames.
import { isCompared } from './diagnosis.js';
import { fill, html } from './dom.js';
import { readingOf } from './figures.js';
import { preferences } from './preferences.js';
import { download } from './requests.js';
import { alarmKey, trendChart } from './trend-chart.js';
import { benchGroups, concerns, pumpGroups, seriesName, singleGroup } from './trend-groups.js';

const ranges = { '5 min': 300, '1 h': 3600, '24 h': 86400, '7 d': 7 * 86400, '30 d': 30 * 86400, '1 y': 365 * 86400 };
const resolutions = { frames: '', minutes: 'By the minute. ', hours: 'By the hour. ' };
const [points, mostCharts, reloadAfter, retryAfter] = [600, 5, 120000, 5000];

function extraChoice(station, onChange) {
  const first = station.parts.find(part => part.kind === 'sensor') ?? station.parts[0];
  return html('select', { 'aria-label': 'Another value', change: onChange }, station.parts.map(part => html('optgroup', { label: part.name },
    part.keys.map((key, i) =>
      html('option', { value: `${part.name}.${key}`, selected: part === first && i === 0 }, `${part.name}: ${station.keys[key].label}`)))));
}

export function trendsView(section, station) {
  let [seconds, view, drawnFor, loadedFor, loadAt, loading] = [ranges['5 min'], null, null, null, 0, null];
  let [groups, charts, trend, known] = [[], [], null, null];
  const [holder, marks, note] = [html('div', { class: 'charts' }), html('div', { class: 'legend' }), html('small', { class: 'muted grows' })];
  const extra = extraChoice(station, () => show(view));
  const buttons = Object.entries(ranges).map(([label, length]) => html('button', {
    click: () => {
      seconds = length;
      show(view);
    },
  }, label));
  const csv = (label, what) => html('button', { click: () => download({ what: what ?? trend?.resolution ?? 'frames', from: `${seconds}s` }) }, label);
  fill(section,
    html('div', { class: 'row' }, html('h2', { class: 'grows' }, 'Trends'), html('div', { class: 'row ranges' }, buttons)),
    holder,
    marks,
    html('div', { class: 'row' }, note, extra, csv('Values as CSV'), csv('Alarms as CSV', 'events'))).hidden = false;

  function draw() {
    const end = Math.max(Date.parse(trend.to), trend.time_ms.at(-1) ?? 0);
    const spans = trend.alarms.filter(concerns(station, view.pump));
    charts.forEach(chart => chart.show(trend, spans, end - 1000 * seconds, end));
    fill(marks, alarmKey(spans));
  }

  async function load() {
    loading?.abort();
    const own = loading = new AbortController();
    const series = groups.flatMap(group => group.lines.map(seriesName));
    loadAt = performance.now() + reloadAfter;
    try {
      const reply = await fetch(`api/v1/trend?${new URLSearchParams({ series, from: `${seconds}s`, points })}`, { signal: own.signal });
      const body = await reply.json();
      if (!reply.ok) throw new Error(body.message);
      trend = body;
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
    known = view.frame ?? known;
    const own = view.pump ? pumpGroups(station, station.parts.find(part => part.name === view.pump), (part, key) => isCompared(known, part, key))
      : benchGroups(station).slice(0, mostCharts);
    const drawing = JSON.stringify([own, extra.value, seconds, preferences.units, document.documentElement.dataset.theme]);
    if (drawing !== drawnFor) {
      charts.forEach(chart => chart.remove());
      loading?.abort();
      fill(marks);
      [drawnFor, trend, groups] = [drawing, null, [...own, singleGroup(station, ...extra.value.split('.'))]];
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
