// @ts-nocheck
// Values against time: the mean as a line, least to greatest as a band, gaps as gaps, and alarms marked.
import { fill, html } from './dom.js';
import { amount, fixed, timeParts, timeText, unitOf } from './figures.js';
import { alarmName } from './names.js';
import { legendEntry } from './pump-charts.js';
import { drawLanes } from './run-lanes.js';
import { seriesName } from './trend-groups.js';

const lineDashes = [[], [6, 4], [2, 3], [9, 3, 2, 3]];
const alarmSigns = { critical: '✕', warning: '!' };
const trendHeight = 180;
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

// A steady value must look steady, so noise never fills the chart.
function calmRange(_, least, most) {
  if (least === null) return [0, 1];
  const half = Math.max((most - least) * 0.62, Math.abs(most + least) * 0.03) || 1;
  const middle = (least + most) / 2;
  return [least >= 0 ? Math.max(0, middle - half) : middle - half, middle + half];
}

// A setting is in sight unless it is so far off that it would flatten the line. The nearest always is.
function rangeWith(marks) {
  return (chart, least, most) => {
    if (least === null || marks.length === 0) return calmRange(chart, least, most);
    const distance = mark => Math.max(0, least - mark.value, mark.value - most);
    const reach = Math.max(most - least, Math.min(...marks.map(distance)));
    const near = marks.filter(mark => distance(mark) <= reach || distance(mark) < Math.abs(mark.value) / 2).map(mark => mark.value);
    return calmRange(chart, Math.min(least, ...near), Math.max(most, ...near));
  };
}

function drawMarks(chart, marks) {
  const { ctx, bbox } = chart;
  const ratio = devicePixelRatio;
  ctx.save();
  Object.assign(ctx, { font: `${11.5 * ratio}px ${colour('font')}`, textAlign: 'left', textBaseline: 'bottom', fillStyle: colour('muted') });
  Object.assign(ctx, { strokeStyle: colour('card'), lineWidth: 3 * ratio, lineJoin: 'round' });
  ctx.setLineDash([]);
  for (const { label, value } of marks.filter(mark => mark.value >= chart.scales.y.min && mark.value <= chart.scales.y.max)) {
    const y = Math.round(chart.valToPos(value, 'y', true));
    for (let x = 0; x < bbox.width; x += 6 * ratio) ctx.fillRect(bbox.left + x, y, 3 * ratio, ratio);
    ctx.strokeText(label, bbox.left + 4 * ratio, y - 2 * ratio);
    ctx.fillText(label, bbox.left + 4 * ratio, y - 2 * ratio);
  }
  ctx.restore();
}

// A value between two gaps has no line to show it.
function lonePoints(chart, series) {
  const values = chart.data[series];
  return values.flatMap((value, i) => (value !== null && values[i - 1] == null && values[i + 1] == null ? [i] : []));
}

// Labels with seconds need more room.
const timeSpacing = (_, __, min, max, width) => (min < 864e5 || (max - min) * 52 / width <= 3e4 ? 70 : 52);

function timeLabels(zone) {
  return (_, times, __, ___, step) => times.map(time => {
    const { day, clock } = timeParts(time, zone);
    return day && (step >= 864e5 || clock === '00:00:00') ? day.slice(5) : step < 6e4 || !day ? clock : clock.slice(0, 5);
  });
}

// Warnings and critical alarms each have a row and a sign of their own, so that colour is not needed to tell them apart.
function markAlarms(chart, station, spans) {
  const { ctx, bbox } = chart;
  const ratio = devicePixelRatio;
  const place = time => Math.min(bbox.left + bbox.width, Math.max(bbox.left, chart.valToPos(time, 'x', true)));
  ctx.save();
  Object.assign(ctx, { font: `${10.5 * ratio}px ${colour('font')}`, textAlign: 'left', textBaseline: 'middle' });
  for (const span of spans.filter(each => each.to === null || Date.parse(each.to) > chart.scales.x.min)) {
    const left = place(Date.parse(span.from));
    const width = Math.max(2 * ratio, place(span.to === null ? chart.scales.x.max : Date.parse(span.to)) - left);
    const row = bbox.top - (span.severity === 'critical' ? 28 : 14) * ratio;
    Object.assign(ctx, { fillStyle: colour(span.severity), globalAlpha: 0.1 });
    ctx.fillRect(left, bbox.top, width, bbox.height);
    ctx.globalAlpha = 1;
    ctx.fillRect(left, row, width, 13 * ratio);
    const sign = alarmSigns[span.severity];
    const label = [`${sign} ${alarmName(station, span.alarm)}`, sign].find(text => ctx.measureText(text).width + 5 * ratio < width);
    ctx.fillStyle = colour('card');
    ctx.fillText(label ?? '', left + 3 * ratio, row + 7 * ratio);
  }
  ctx.restore();
}

/** Names the alarms that are marked, since a short mark has no room to. */
export const alarmKey = (station, spans) => [...new Map(spans.map(span => [span.alarm, span.severity]))].map(([alarm, severity]) =>
  html('span', {}, html('span', { class: `mark ${severity}` }, alarmSigns[severity]), alarmName(station, alarm)));

/** Adds a chart of one group to the holder. It keeps the units and the theme that it was made with. */
export function trendChart(holder, station, group, zone) {
  const { part, key } = group.lines[0];
  const unit = unitOf(station, key, part);
  const marks = (group.marks ?? []).map(mark => ({ ...mark, value: unit.show(mark.value) }));
  const [legend, canvas, lanes] = ['legend', 'canvas', 'lanes'].map(style => html('div', { class: style }));
  const title = [group.title, unit.symbol].filter(Boolean).join(', ');
  holder.append(html('figure', { class: 'trend', 'aria-label': `Trend of ${title}` }, html('figcaption', {}, title), canvas, lanes, legend));
  let [trend, spans] = [null, []];

  function showLegend(index) {
    const time = index == null ? null : trend.time_ms[index];
    const active = time === null ? [] : spans.filter(span => Date.parse(span.from) <= time && !(Date.parse(span.to) < time));
    fill(legend,
      group.lines.map((line, i) =>
        legendEntry(`curve line-${i}`, line.label, time !== null && html('b', {}, amount(station, key, trend.series[seriesName(line)].mean[index], 4, part)))),
      group.lanes && [legendEntry('zone ran', 'Running'), legendEntry('zone stood', 'Stopped')],
      time !== null && html('span', {}, [timeText(time, zone), ...active.map(span => alarmName(station, span.alarm))].join(' · ')));
  }

  function showLanes({ bbox, scales }) {
    if (!trend || !group.lanes || !(scales.x.max > scales.x.min)) return;
    const [left, width] = [bbox.left, bbox.width].map(pixels => Math.max(0, pixels / uPlot.pxRatio));
    drawLanes(lanes, station, group.lanes, trend, { left, width, min: scales.x.min, max: scales.x.max });
  }

  const axis = { stroke: colour('muted'), font: `12px ${colour('font')}`, grid: { stroke: colour('grid'), width: 1 }, ticks: { show: false } };
  // A band as narrow as one point is too faint to see without an outline.
  const edge = { stroke: colour('muted'), width: 0.6, points: { show: false } };
  const valueLabels = (_, values, __, ___, step) => values.map(value => fixed(value, (`${Number(step.toPrecision(3))}`.split('.')[1] ?? '').length));
  const chart = new uPlot({
    width: canvas.clientWidth,
    height: trendHeight,
    ms: 1,
    padding: [28, 26, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: zone !== 'local' }, sync: { key: 'trends' } },
    ...(zone === 'local' ? {} : { tzDate: time => uPlot.tzDate(new Date(time), 'Etc/UTC') }),
    scales: { y: { range: rangeWith(marks) } },
    axes: [
      { ...axis, grid: { show: false }, size: 26, space: timeSpacing, values: timeLabels(zone) },
      { ...axis, space: 26, values: valueLabels, size: (_, labels) => Math.max(44, 10 + 7 * Math.max(0, ...(labels ?? []).map(label => label.length))) },
    ],
    series: [{}, ...group.lines.flatMap((_, i) => {
      const stroke = colour(i === 0 ? 'ink' : 'muted');
      return [{ stroke, width: 1.6, dash: lineDashes[i].map(size => size * devicePixelRatio), points: { show: false, filter: lonePoints, fill: stroke } },
        ...[edge, edge].map(each => (i === 0 ? each : { ...each, width: 0 }))];
    })],
    bands: group.lines.map((_, i) => ({ series: [3 * i + 3, 3 * i + 2], fill: colour('band') })),
    hooks: {
      drawAxes: [self => markAlarms(self, station, spans)],
      draw: [self => drawMarks(self, marks), showLanes],
      setCursor: [self => trend && showLegend(self.cursor.idx)],
    },
  }, [[], ...group.lines.flatMap(() => [[], [], []])], canvas);
  const sizes = new ResizeObserver(() => chart.setSize({ width: canvas.clientWidth, height: trendHeight }));
  sizes.observe(canvas);
  showLegend(null);

  return {
    show(newTrend, newSpans, min, max) {
      [trend, spans] = [newTrend, newSpans];
      const columns = group.lines.flatMap(line => ['mean', 'min', 'max'].map(kind => trend.series[seriesName(line)][kind].map(unit.show)));
      chart.setData([[...trend.time_ms], ...columns], false);
      chart.setScale('x', { min, max });
    },
    remove() {
      sizes.disconnect();
      chart.destroy();
      canvas.parentElement.remove();
    },
  };
}
