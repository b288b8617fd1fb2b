// @ts-nocheck
// Draws a replay's report from the data in its own file.
import { fill, html, icon, table } from './dom.js';
import { amount, count, duration, inlineFigure, messageText, readingOf, timeText } from './figures.js';
import { alarmName, headingOf, titleOf, withTitles } from './names.js';
import { followStationUnits, preferenceControls } from './preferences.js';
import { drawPumpCharts, isNpshClose, npshTrendOf } from './pump-charts.js';
import { alarmKey, trendChart } from './trend-chart.js';
import { benchGroups, concerns, partsOf, pumpGroups, servedGroups, servedParts, singleGroup, timelineGroups } from './trend-groups.js';

const report = JSON.parse(document.getElementById('data').textContent);
const reportZone = report.has_dates ? 'utc' : 'elapsed';
const [logStart, logEnd] = [Date.parse(report.from), Date.parse(report.last.time)];
const when = time => timeText(time, reportZone);
const body = html('main', { class: 'stack' });
let trendsShown = [];

function card(title, ...content) {
  return body.appendChild(html('section', { class: 'card stack' }, html('h2', {}, title), content));
}

// "No alarms" must not pass for "no cavitation".
function blindSpots() {
  const ofPumps = Object.entries(report.pumps)
    .flatMap(([name, { unwatched, cautions }]) => [unwatched && `${titleOf(report, name)} is not watched for cavitation. ${unwatched}`, ...cautions]);
  return [report.gaps > 0 && `Nothing is known of ${duration(report.gaps_s)}, in ${count(report.gaps, 'gap')}.`, ...ofPumps].filter(Boolean);
}

function overallState(blind) {
  if (report.alarms.some(alarm => alarm.first.severity === 'critical')) return 'critical';
  if (report.alarms.length > 0) return 'warning';
  return blind.length > 0 ? 'unknown' : 'healthy';
}

function showVerdict() {
  const [worst, blind] = [report.alarms[0], blindSpots()];
  const state = overallState(blind);
  body.append(html('section', { class: `verdict ${state}` }, icon(state),
    html('h2', {}, worst ? `${count(report.alarms.length, 'alarm')} in this log` : 'No alarms in this log'),
    worst && html('p', {}, `At ${when(worst.first.since)}: ${messageText(report, worst.first)}`),
    blind.map(words => html('p', {}, withTitles(report, words))),
    report.cavitation_note && html('p', { class: 'muted' }, withTitles(report, report.cavitation_note))));
  if (worst) {
    const headings = ['', 'First', 'Times', report.gaps > 0 ? 'In all, without gaps' : 'In all'];
    card('Alarms', table(headings, report.alarms.map(({ alarm, cause, first, raises, active_s: seconds }) => [
      html('span', { class: `state ${first.severity}` }, icon(first.severity),
        `${alarmName(report, alarm)} (${first.severity}${cause ? `, from ${alarmName(report, cause)}` : ''})`),
      when(first.since).split(' ').map(word => [' ', html('span', { class: 'whole' }, word)]),
      `${raises}`,
      [html('span', { class: 'whole' }, duration(seconds)), report.last.alarms.includes(alarm) && ', still on'],
    ])));
  }
}

function showTrends(section, groups, pump) {
  const holder = section.appendChild(html('div', { class: 'stack' }));
  const [first, last] = [Math.min(logStart, ...report.trend.time_ms), Math.max(logEnd, logStart + 1000, ...report.trend.time_ms)];
  const spans = report.trend.alarms.filter(concerns(report, pump));
  for (const group of groups) {
    const chart = trendChart(holder, report, group, reportZone);
    chart.show(report.trend, spans, first, last);
    trendsShown.push(chart);
  }
  holder.append(html('div', { class: 'legend' }, alarmKey(report, spans)));
}

function isWorthARow(part, key) {
  const { flag, needs_baseline: needsBaseline } = report.keys[key];
  return !flag && !(needsBaseline && report.spreads[`${part.name}.${key}`].mean === null);
}

function spreadTable(parts, labelOf) {
  const rows = parts.flatMap(part => part.keys.filter(key => isWorthARow(part, key)).map(key => {
    const spread = report.spreads[`${part.name}.${key}`];
    const cell = value => html('span', { class: 'whole' }, amount(report, key, value, 3, part.name));
    return spread
      ? [labelOf(part, key), ...[spread.min, spread.mean, spread.max].map(cell), '']
      : [labelOf(part, key), '', '', '', inlineFigure(report, report.last, part.name, key)];
  }));
  return table(['', 'Least', 'Mean', 'Greatest', 'Total'], rows);
}

function showPump(pump) {
  const picture = report.pumps[pump.name];
  const margin = readingOf(picture.frame, pump.name, 'npsh_margin_m').value;
  const moment = `${when(picture.frame.time)}, ${margin === null ? 'the last row in which it ran' : 'when its NPSH margin was least'}`;
  const charts = html('div', { class: 'charts' });
  const caption = picture.ran ? `The curves are those of ${moment}.` : 'It is not known to have run.';
  const section = card(headingOf(pump), html('p', { class: 'muted' }, caption), charts);
  const state = margin < 0 ? 'critical' : 'healthy';
  const showsNpsh = isNpshClose(picture.frame, pump.name, picture);
  const view = {
    station: report, name: pump.name, picture, frame: picture.frame, trail: picture.trail, pointLabel: 'Then', trailLabel: 'Whole log, at any speed',
    state, npshState: state, showsNpsh,
  };
  drawPumpCharts(charts, view);
  const isCompared = (part, key) => report.spreads[`${part}.${key}`].mean !== null;
  showTrends(section, pumpGroups(report, pump, isCompared, showsNpsh ? '' : npshTrendOf(report)), pump.name);
  section.append(html('h3', {}, 'While it ran'), spreadTable([pump], (_, key) => report.keys[key].label));
}

function showQuality() {
  const lines = [
    report.gaps > 0 && `${count(report.gaps, 'gap')} in the log, ${duration(report.gaps_s)} in all, which the totals leave out.`,
    ...report.doubts.map(doubt => `${count(doubt.rows, 'row')} ${doubt.status}, from line ${doubt.line}: ${doubt.reason}`),
    report.more_doubts > 0 && `And ${count(report.more_doubts, 'more reason')}.`,
  ].filter(Boolean);
  card('Data quality', html('ul', {}, (lines.length > 0 ? lines : ['No gaps, and no bad or uncertain values.']).map(line => html('li', {}, line))));
}

function showReport() {
  trendsShown.forEach(chart => chart.remove());
  trendsShown = [];
  fill(body);
  showVerdict();
  const labelOf = (part, key) => `${part.title}: ${report.keys[key].label}`;
  const served = servedParts(report);
  if (report.timelines.length + served.length > 0) {
    const section = card('Runs and stops');
    showTrends(section, [...timelineGroups(report), ...servedGroups(report)]);
    if (served.length > 0) section.append(spreadTable(served, labelOf));
  }

  showQuality();
  partsOf(report, 'pump').forEach(showPump);
  const [flowParts, sensors] = [[...partsOf(report, 'meter'), ...partsOf(report, 'pipe')], partsOf(report, 'sensor')];
  for (const [title, parts, groups] of [
    ['Meters and pipes', flowParts, benchGroups(report)],
    ['Sensors', sensors, sensors.map(sensor => singleGroup(report, sensor.name, sensor.keys[0]))],
  ].filter(([, some]) => some.length > 0)) {
    const section = card(title);
    showTrends(section, groups);
    section.append(spreadTable(parts, labelOf));
  }
}

followStationUnits(report);
document.title = `${report.name}: ${report.log}`;
document.body.append(
  html('header', { class: 'row' },
    html('div', { class: 'grows' }, html('h1', {}, report.name), html('p', { class: 'muted' },
      `${report.log} · ${when(logStart)} to ${when(logEnd)}${report.has_dates ? ' UTC' : ''} · ${count(report.last.seq, 'row')}`)),
    preferenceControls(showReport)),
  body);
showReport();
