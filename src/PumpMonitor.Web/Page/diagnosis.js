// @ts-nocheck
// Under a pump's charts: how near its limits it is, what has changed, and what it costs.
import { fill, html } from './dom.js';
import { readingOf } from './figures.js';
import { withTitles } from './names.js';
import { valueTable } from './values.js';

export const isCompared = (frame, part, key) => Boolean(frame) && !readingOf(frame, part, key).reasons.includes('no_baseline');

// A value that rests shows only a dash, so its reason is given once.
function whyIdle({ station, frame }, pump, keys) {
  const reasons = keys.map(key => readingOf(frame, pump.name, key)).filter(value => value.status === 'idle' && !value.reasons.includes('learning'))
    .map(value => withTitles(station, value.reason));
  return [...new Set(reasons)].map(reason => html('small', { class: 'muted' }, `A dash: ${reason}. `));
}

export function showDiagnosis(holder, view, pump) {
  const topicOf = key => view.station.keys[key].topic;
  const topics = new Set(pump.keys.map(topicOf).filter(Boolean));
  fill(holder, [...topics].map(title => {
    const keys = pump.keys.filter(key => topicOf(key) === title);
    const lacksBaseline = view.frame && !keys.some(key => isCompared(view.frame, pump.name, key));
    return html('div', {}, html('h3', {}, title), lacksBaseline
      ? html('p', { class: 'muted' }, 'There is none yet, so wear, blockages and bursts are not watched. It is learned within about a day of running. To store one now, run ', html('code', {}, 'pumpmonitor baseline'),
        ' while the pump is sound.')
      : [valueTable(view, { name: pump.name, keys }), whyIdle(view, pump, keys)]);
  }));
}
