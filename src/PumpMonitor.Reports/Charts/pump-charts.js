// @ts-nocheck
// A pump's duty point on its curves, and its NPSH available against required.
// A view is { station, name, picture, frame, trail, state, npshState, showsNpsh, pointLabel, trailLabel }. Every curve comes from the monitor.
import { fill, html, svg } from './dom.js';
import { amount, figureOf, flowKeyOf, readingOf } from './figures.js';
import { flowPlot } from './plot.js';

// Metres. With more than this to spare over its alarm, and more than the pump requires, NPSH is not worth a chart.
const ampleNpsh = 5;

/** Whether a pump's NPSH is near enough to trouble to be charted. */
export function isNpshClose(frame, name, picture) {
  const [available, required] = ['npsh_available_m', 'npsh_required_m'].map(key => readingOf(frame, name, key));
  const spare = available.value - available.error - (picture?.npsh_limit_m ?? required.value);
  return available.value !== null && spare <= Math.max(ampleNpsh, required.value);
}

/** The title of the trend that goes with the NPSH chart. */
export const npshTrendOf = station => station.keys.npsh_available_m.chart;

export const legendEntry = (style, ...words) => html('span', {},
  svg('svg', { class: 'swatch', viewBox: '0 0 24 14', 'aria-hidden': 'true' },
    style.startsWith('point') ? svg('g', { class: style }, svg('circle', { cx: 12, cy: 7, r: 5.5 }))
      : style === 'trail' ? svg('g', { class: style }, [5, 12, 19].map(cx => svg('circle', { cx, cy: 7, r: 2 })))
        : svg('path', { class: style, d: style.startsWith('zone') ? 'M0 1h24v12H0z' : 'M0 7h24' })),
  words);

const flowKeyIn = ({ station, name, frame }) => flowKeyOf(frame, station.parts.find(part => part.name === name));

// The system curve runs to the end of the curve at full speed, so the axis stands still when the pump slows.
const flowsOf = ({ picture, trail }, flow) => [...picture.pump_curve.flow_m3_h, ...picture.system_curve.flow_m3_h, ...trail.flow_m3_h, flow.value];

function preferredRegion(plot, picture) {
  if (picture.bep_flow_m3_h === null) return null;
  const [from, to] = [plot.x(picture.preferred_from_m3_h), Math.min(plot.right, plot.x(picture.preferred_to_m3_h))];
  return [
    svg('rect', { class: 'zone preferred', x: from, y: plot.top, width: Math.max(0, to - from), height: plot.bottom - plot.top }),
    to - from > 60 && plot.text((from + to) / 2, plot.bottom - 7, 'Preferred', 'middle'),
  ];
}

function minimumFlow(plot, flow) {
  return flow !== null && plot.x(flow) < plot.right
    && [svg('path', { class: 'limit', d: `M${plot.x(flow)} ${plot.top}V${plot.bottom}` }), plot.text(plot.x(flow) + 5, plot.bottom - 7, 'Min')];
}

function dutyChart(view, width) {
  const { station, name, picture, frame, trail, state } = view;
  const [flow, head] = [flowKeyIn(view), 'head_m'].map(key => readingOf(frame, name, key));
  const [curve, system] = [picture.pump_curve, picture.system_curve];
  const heads = [...curve.head_m, system.head_m[0], ...trail.head_m, head.value].map(value => value * 1.05);
  const plot = flowPlot(station, width, 'Head', flowsOf(view, flow), heads);
  const hasPoint = flow.value !== null && head.value !== null;
  const speed = `Curve at ${Math.round(picture.curve_speed_pct)} % speed`;
  return [
    plot.draw(`${name}: flow ${amount(station, 'flow_m3_h', flow.value)} and head ${amount(station, 'head_m', head.value)}, on its curves`,
      preferredRegion(plot, picture),
      [
        plot.line('curve system', system.flow_m3_h, system.head_m),
        plot.line('curve beyond', curve.flow_m3_h, curve.head_m),
        plot.line('curve pump', curve.flow_m3_h, curve.head_m.map((value, i) => (curve.extrapolated[i] ? null : value))),
      ],
      [minimumFlow(plot, picture.minimum_flow_m3_h), plot.dots(trail.flow_m3_h, trail.head_m), hasPoint && plot.point(flow, head, state)]),
    html('div', { class: 'legend' },
      hasPoint && legendEntry(`point ${state}`, view.pointLabel, flowKeyIn(view) !== 'flow_m3_h' && ', at an estimated flow'),
      curve.head_m.length > 0 && legendEntry('curve pump', speed),
      system.head_m.length > 0 && legendEntry('curve system', 'System'),
      curve.extrapolated.includes(true) && legendEntry('curve beyond', 'Estimated'),
      trail.head_m.some(Number.isFinite) && legendEntry('trail', view.trailLabel)),
  ];
}

function marginMark(plot, view, flow, available) {
  const required = readingOf(view.frame, view.name, 'npsh_required_m').value;
  if (required === null) return null;
  const [x, from, to] = [plot.x(flow.value), plot.y(required), plot.y(available.value)];
  const { number, unit } = figureOf(view.station, view.frame, view.name, 'npsh_margin_m');
  const side = x > plot.left + 135 ? -1 : 1;
  const limit = view.picture.npsh_limit_m;
  const y = from - to > 50 ? to + (plot.x(flow.value + flow.error) - x > 12 ? -8 : 4) : Math.min(to, from, limit === null ? from : plot.y(limit)) - 12;
  return [
    svg('path', { class: `margin ${view.npshState}`, d: `M${x} ${from}V${to}` }),
    limit !== null && svg('path', { class: 'limit', d: `M${x - 16} ${plot.y(limit)}h32` }),
    plot.text(x + side * 15, y, `Margin ${number} ${unit}`, side < 0 ? 'end' : 'start', 'strong'),
  ];
}

function npshChart(view, width) {
  const { station, name, picture, frame, trail, npshState: state } = view;
  const [flow, available] = [flowKeyIn(view), 'npsh_available_m'].map(key => readingOf(frame, name, key));
  const [flows, required] = [picture.pump_curve.flow_m3_h, picture.pump_curve.npsh_required_m];
  const heads = [...required, ...trail.npsh_available_m, available.value, picture.npsh_limit_m].map(value => value * 1.15);
  const plot = flowPlot(station, width, 'NPSH', flowsOf(view, flow), heads);
  const hasPoint = flow.value !== null && available.value !== null && readingOf(frame, name, 'running').value !== false;
  const hasCurve = required.some(Number.isFinite);
  return [
    plot.draw(`${name}: NPSH available is ${amount(station, 'head_m', available.value)}, against the curve of NPSH required`,
      hasCurve && [
        svg('path', { class: 'zone', d: `${plot.route(flows, required)}V${plot.bottom}H${plot.x(flows[0])}z` }),
        plot.text(plot.x(flows[0]) + 8, plot.bottom - 7, 'Cavitation'),
      ],
      plot.line('curve pump', flows, required),
      [plot.dots(trail.flow_m3_h, trail.npsh_available_m), hasPoint && [marginMark(plot, view, flow, available), plot.point(flow, available, state)]]),
    html('div', { class: 'legend' },
      hasPoint && legendEntry(`point ${state}`, 'Available'),
      hasCurve && legendEntry('curve pump', 'Required'),
      hasPoint && picture.npsh_limit_m !== null && legendEntry('limit', `Alarm under ${amount(station, 'head_m', picture.npsh_limit_m)}`)),
  ];
}

/** Draws the charts that this pump has values for. The holder must be on the page, to have a width. */
export function drawPumpCharts(holder, view) {
  const has = key => view.station.parts.find(part => part.name === view.name).keys.includes(key);
  const [hasCurve, hasSystem] = [view.picture.pump_curve, view.picture.system_curve].map(curve => curve.head_m.length > 0);

  // A curve alone, with nothing ever to be seen against it, says nothing.
  const charts = [
    (has('head_m') ? hasCurve || has('flow_m3_h') : hasCurve && hasSystem) && ['duty', dutyChart],
    view.showsNpsh && has('npsh_margin_m') && ['npsh', npshChart],
  ].filter(Boolean);
  if ([...holder.children].map(figure => figure.className).join() !== charts.map(([kind]) => kind).join()) {
    fill(holder, charts.map(([kind]) => html('figure', { class: kind })));
  }
  charts.forEach(([, chart], i) => fill(holder.children[i], chart(view, Math.max(240, holder.children[i].clientWidth))));
}
