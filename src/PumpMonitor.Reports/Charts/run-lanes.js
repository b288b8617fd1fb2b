// When each pump ran, as a strip under a trend and on the same axis of time.
import { fill, html, svg } from './dom.js';
import { titleOf } from './names.js';

const laneHeight = 14;

/**
 * Joins neighbouring points that are alike. Each point reaches halfway to its neighbours, and not into a gap.
 * @param {number[]} times
 * @param {(number | null)[]} shares The part of each point's time in which the pump ran; null where that is not known.
 */
function stretchesOf(times, shares) {
  /** @type {{ from: number, to: number, share: number }[]} */
  const stretches = [];
  shares.forEach((share, i) => {
    if (share === null) return;
    const edge = (/** @type {number} */ other) => (shares[other] == null ? times[i] : (times[i] + times[other]) / 2);
    const last = stretches.at(-1);
    if (last && shares[i - 1] === share) last.to = edge(i + 1);
    else stretches.push({ from: edge(i - 1), to: edge(i + 1), share });
  });
  return stretches;
}

/**
 * A bar of full height is a run. A lower one stands for a time in which the pump both ran and stood.
 * @param {HTMLElement} holder
 * @param {Station} station
 * @param {string[]} pumps
 * @param {Trend} trend
 * @param {{ left: number, width: number, min: number, max: number }} axis Where the trend above has its times.
 */
export function drawLanes(holder, station, pumps, trend, { left, width, min, max }) {
  const place = (/** @type {number} */ time) => width * Math.min(1, Math.max(0, (time - min) / (max - min)));
  holder.style.marginLeft = `${left}px`;
  fill(holder, pumps.map(pump => {
    const stretches = stretchesOf(trend.time_ms, trend.series[`${pump}.${station.running_key}`].mean).filter(({ from, to }) => to >= min && from <= max);
    const bars = stretches.map(({ from, to, share }) => {
      const across = { x: place(from), width: Math.max(1, place(to) - place(from)) };
      const height = Math.max(3, share * laneHeight);
      return [
        share < 1 && svg('rect', { class: 'stood', ...across, height: laneHeight }),
        share > 0 && svg('rect', { class: 'ran', ...across, y: laneHeight - height, height }),
      ];
    });
    const title = titleOf(station, pump);
    return html('div', { class: 'lane', 'data-lane': pump },
      html('small', {}, title),
      svg('svg', { width, height: laneHeight, role: 'img', 'aria-label': `When ${title} ran` }, bars));
  }));
}
