// @ts-nocheck
// Axes and marks for a chart against flow. Callers work in the frame's units; only the axes know the reader's.
import { svg } from './dom.js';
import { fixed, unitOf } from './figures.js';

const plotMargin = { left: 42, right: 14, top: 26, bottom: 40 };

function axisOf(unit, values, [start, end], spacing) {
  const shown = values.filter(Number.isFinite).map(unit.show);
  const [least, most] = [Math.min(0, ...shown), Math.max(0, ...shown) || 1];
  const rough = (most - least) / Math.max(2, Math.abs(end - start) / spacing);
  const step = [1, 2, 5, 10].map(n => n * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const place = value => start + (end - start) * (value / step - first) / (last - first);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return {
    at: value => place(unit.show(value)),
    ticks: Array.from({ length: last - first + 1 }, (_, i) => ({ at: place((first + i) * step), text: fixed((first + i) * step, decimals) })),
  };
}

/** The axes hold zero and all of `flows` and `heads`. */
export function flowPlot(station, width, title, flows, heads) {
  const height = Math.round(Math.min(300, Math.max(220, width * 0.66)));
  const [left, right, top, bottom] = [plotMargin.left, width - plotMargin.right, plotMargin.top, height - plotMargin.bottom];
  const [flowUnit, headUnit] = [unitOf(station, 'flow_m3_h'), unitOf(station, 'head_m')];
  const [across, up] = [axisOf(flowUnit, flows, [left, right], 75), axisOf(headUnit, heads, [bottom, top], 36)];
  const [x, y] = [across.at, up.at];
  const text = (atX, atY, words, anchor = 'start', style = '') => svg('text', { x: atX, y: atY, 'text-anchor': anchor, class: style }, words);
  const known = (xs, ys) => xs.map((flow, i) => [flow, ys[i]]).filter(([flow, head]) => flow != null && head != null);
  const route = (xs, ys) => known(xs, ys).map(([flow, head], i) => `${i ? 'L' : 'M'}${x(flow).toFixed(1)} ${y(head).toFixed(1)}`).join('');

  return {
    x, y, left, right, top, bottom, text, route,
    line: (style, xs, ys) => svg('path', { class: style, d: route(xs, ys) }),
    dots: (xs, ys) => svg('g', { class: 'trail' }, known(xs, ys).map(([flow, head]) => svg('circle', { cx: x(flow), cy: y(head), r: 2 }))),

    /** A ring, and error bars that are true to scale however small that makes them. */
    point(flow, head, state) {
      const [cx, cy] = [x(flow.value), y(head.value)];
      const [dx, dy] = [x(flow.value + flow.error) - cx, cy - y(head.value + head.error)];
      const isUncertain = flow.status === 'uncertain' || head.status === 'uncertain';
      return svg('g', { class: `point ${state} ${isUncertain ? 'uncertain' : ''}` },
        svg('circle', { cx, cy, r: 9 }), svg('path', { class: 'error-bars', d: `M${cx - dx} ${cy}h${2 * dx}M${cx} ${cy - dy}v${2 * dy}` }));
    },

    draw: (description, behind, curves, inFront) => svg('svg', { class: 'plot', viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': description },
      behind,
      up.ticks.map(tick => [svg('path', { class: 'grid', d: `M${left} ${tick.at}H${right}` }), text(left - 7, tick.at + 4, tick.text, 'end')]),
      across.ticks.map(tick => [svg('path', { class: 'grid', d: `M${tick.at} ${bottom}v5` }), text(tick.at, bottom + 18, tick.text, 'middle')]),
      text(0, 12, `${title}, ${headUnit.symbol}`),
      text(right, height - 4, `Flow, ${flowUnit.symbol}`, 'end'),
      svg('svg', { x: left, y: top, width: right - left, height: bottom - top, viewBox: `${left} ${top} ${right - left} ${bottom - top}` }, curves),
      inFront),
  };
}
