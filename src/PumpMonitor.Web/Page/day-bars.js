// One figure of one part as a bar for each day, against the usual day.
import { dayUnit, entryOf, hedgeOf } from './day-figures.js';
import { fill, html, svg } from './dom.js';
import { fixed } from './figures.js';
import { kindWords, partOfAlarm } from './names.js';

const box = { height: 150, left: 46, top: 22, bottom: 128 };
const dayLength = 86400000;

// In pixels: a finger must be able to pick a day, and dates must not touch.
const [minPitch, labelRoom] = [15, 52];

/**
 * @param {string} date
 * @param {number} days
 */
const dateBefore = (date, days) => new Date(Date.parse(date) - days * dayLength).toISOString().slice(0, 10);

/**
 * Round steps from zero that hold all the values.
 * @param {number[]} values
 */
function scaleOf(values) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values) || 1];
  const rough = (most - least) / 3;
  const step = [1, 2, 5].map(n => n * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough) ?? 10 ** Math.ceil(Math.log10(rough));
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  return {
    y: (/** @type {number} */ value) => box.bottom - (box.bottom - box.top) * (value / step - first) / (last - first),
    ticks: Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step),
    decimals: Math.max(0, -Math.floor(Math.log10(step))),
  };
}

/**
 * @param {Day | undefined} day
 * @param {string} part
 */
const alarmsOfDay = (day, part) => day?.alarms.filter(alarm => partOfAlarm(alarm.alarm) === part) ?? [];

/**
 * @param {Day | undefined} day
 * @param {string} part
 * @param {string} key
 * @param {DayKey} look
 */
function describe(day, part, key, look) {
  if (!day) return 'not watched.';
  const [value, unit] = [entryOf(day.values, part, key), dayUnit(look)];
  const figure = value === null ? 'no value' : `${hedgeOf(entryOf(day.quality, part, key))}${unit.digits(value)} ${unit.symbol}`.trim();
  const alarms = alarmsOfDay(day, part).map(alarm => kindWords(alarm.alarm));
  return [`${figure}${day.finished ? '' : ' so far'}.`, alarms.length > 0 && `Alarms: ${alarms.join(', ')}.`, day.remark].filter(Boolean).join(' ');
}

/**
 * A day that was not watched has no bar and no foot, so that it cannot pass for a day of nothing.
 * @param {HTMLElement} figure It must be on the page, to have a width.
 * @param {Days} days
 * @param {Part} part
 * @param {string} key
 * @param {Part[]} alike The parts whose charts share this one's scale.
 */
export function drawDayBars(figure, days, part, key, alike) {
  const [look, width] = [days.keys[key], Math.max(240, figure.clientWidth)];
  const unit = dayUnit(look);
  const all = [...days.days, days.today];
  const sinceFirst = 1 + (Date.parse(days.today.date) - Date.parse(all[0].date)) / dayLength;
  const count = Math.min(Math.max(7, sinceFirst), Math.floor((width - box.left) / minPitch));
  const dates = Array.from({ length: count }, (_, i) => dateBefore(days.today.date, count - 1 - i));
  const inView = [days.usual, ...all.filter(day => dates.includes(day.date))];
  const scale = scaleOf(inView.flatMap(day => alike.flatMap(each => entryOf(day.values, each.name, key) ?? [])).map(unit.show));
  const pitch = (width - box.left - 6) / count;
  const caption = html('small', { class: 'muted reading' });

  const columns = dates.map((date, i) => {
    const day = all.find(each => each.date === date);
    const value = entryOf(day?.values, part.name, key);
    const [middle, half] = [box.left + (i + 0.5) * pitch, Math.min(16, pitch * 0.36)];
    const [from, to] = [scale.y(0), scale.y(unit.show(value ?? 0))];
    const [worst] = alarmsOfDay(day, part.name);
    const words = `${date}: ${describe(day, part.name, key, look)}`;
    const tell = () => fill(caption, words);
    const age = count - 1 - i;
    return svg('g', { class: 'day', 'data-date': date, role: 'img', 'aria-label': words, pointerenter: tell, click: tell },
      svg('rect', { class: 'reach', x: middle - pitch / 2, width: pitch, height: box.bottom }),
      value !== null && svg('rect', {
        class: day?.complete ? 'bar' : 'bar partial', x: middle - half, y: Math.min(from - 1, to), width: 2 * half, height: Math.max(1, Math.abs(from - to)),
      }),
      worst && svg('text', { class: `sign ${worst.severity}`, x: middle, y: Math.min(from, to) - 5 }, worst.severity === 'critical' ? '✕' : '!'),
      age % Math.ceil(labelRoom / pitch) === 0
        && svg('text', { x: Math.min(middle, width - 19), y: box.height - 6, 'text-anchor': 'middle' }, age === 0 ? 'Today' : date.slice(5)));
  });

  const usual = entryOf(days.usual.values, part.name, key);
  fill(figure,
    html('figcaption', {}, [`${part.title}: ${look.label}`, unit.symbol].filter(Boolean).join(', ')),
    svg('svg', { class: 'plot', viewBox: `0 0 ${width} ${box.height}` },
      scale.ticks.map(tick => [
        svg('path', { class: 'grid', d: `M${box.left} ${scale.y(tick)}H${width}` }),
        svg('text', { x: box.left - 7, y: scale.y(tick) + 4, 'text-anchor': 'end' }, fixed(tick, scale.decimals)),
      ]),
      columns,
      usual !== null && svg('path', { class: 'curve usual', d: `M${box.left} ${scale.y(unit.show(usual))}H${width}` })),
    caption);
}
