// The symbols of a schematic. Each is drawn around the origin, with the flow going right or down.
import { svg } from './dom.js';
import { isVessel, vesselSize } from './schematic-layout.js';

/**
 * How far up its scale a value is, from 0 to 1.
 * @param {NonNullable<SchematicItem['scale']>} scale
 * @param {number} value
 */
const heightOn = (scale, value) => Math.min(1, Math.max(0, (value - scale.min) / (scale.max - scale.min)));

/**
 * It is filled as far as its level or pressure has risen. Without a value it must not look empty.
 * @param {SchematicItem} item
 * @param {number | null} value
 */
function vessel({ symbol, scale }, value) {
  const { width, height } = vesselSize;
  const [left, top, round] = [-width / 2, -height / 2, symbol === 'vessel' ? 14 : 4];
  const yOf = (/** @type {number} */ amount) => (scale ? height / 2 - 3 - (height - 6) * heightOn(scale, amount) : 0);
  const walls = symbol === 'vessel'
    ? svg('rect', { class: 'outline', x: left, y: top, width, height, rx: round })
    : svg('path', { class: 'outline', d: `M${left} ${top}V${-top}H${-left}V${top}` });

  // A nested picture cuts the liquid off at its surface.
  const surface = scale && value !== null ? yOf(value) : null;
  const liquid = surface !== null && svg('svg',
    { x: left, y: surface, width, height: -top - surface, viewBox: `${left} ${surface} ${width} ${-top - surface}` },
    svg('rect', { class: 'liquid', x: left, y: top, width, height, rx: round }));

  // Labels keep apart from each other, and from the pipe that leaves at mid-height.
  let free = -Infinity;
  const marks = [...scale?.marks ?? []].sort((a, b) => b.value - a.value).map(mark => {
    const y = yOf(mark.value);
    let labelY = Math.max(y, free);
    if (Math.abs(labelY) < 10) labelY = labelY < 0 && free <= -10 ? -10 : 10;
    free = labelY + 12;
    return [svg('path', { class: 'limit', d: `M${left} ${y}H${-left}L${5 - left} ${labelY}` }), svg('text', { x: 7 - left, y: labelY + 4 }, mark.label)];
  });
  return [svg('rect', { class: 'blank', x: left, y: top, width, height, rx: round }), liquid, walls, marks, surface === null && query()];
}

const query = () => svg('text', { class: 'query', y: 6 }, '?');

/** @param {SchematicItem} item */
function vesselSign({ symbol }) {
  const walls = symbol === 'vessel'
    ? svg('rect', { class: 'body', x: -16, y: -17, width: 32, height: 34, rx: 9 })
    : svg('path', { class: 'body', d: 'M-16 -15V15H16V-15' });
  return [walls, svg('path', { class: 'outline', d: 'M-10 0q2.5 -3 5 0t5 0t5 0t5 0' })];
}

/**
 * @param {SchematicItem} item
 * @param {number | null} value
 */
function gauge({ scale }, value) {
  const needle = scale && value !== null && svg('path', { class: 'outline', d: 'M0 2V-10', transform: `rotate(${240 * heightOn(scale, value) - 120})` });
  return [svg('circle', { class: 'body', r: 14 }), needle, svg('circle', { class: 'solid', r: 2.5 })];
}

/**
 * @param {boolean | null} isRunning Null when that is not known.
 * @param {string} turn
 */
function pump(isRunning, turn) {
  const body = svg('circle', { class: isRunning ? 'solid' : 'body', r: 19 });
  if (isRunning === null) return [body, query()];
  return [body, svg('path', isRunning ? { class: 'blank', d: 'M-7 -10L12 0L-7 10z', transform: turn } : { class: 'outline', d: 'M-4 -7V7M4 -7V7' })];
}

/**
 * @param {SchematicItem} item
 * @param {{ value: number | null, isRunning: boolean | null, isAcross: boolean }} now
 */
export function symbolOf(item, { value, isRunning, isAcross }) {
  const turn = isAcross ? 'rotate(0)' : 'rotate(90)';
  switch (item.symbol) {
    case 'basin':
    case 'vessel':
      return isVessel(item) ? vessel(item, value) : vesselSign(item);
    case 'gauge':
      return gauge(item, value);
    case 'pump':
      return pump(isRunning, turn);
    case 'meter':
      return svg('path', { class: 'body', d: 'M-16 -11L-3 -5H3L16 -11V11L3 5H-3L-16 11z', transform: turn });
    case 'pipe':
      return svg('path', { class: 'body', d: 'M-15 -9V9M15 -9V9M-15 -5H15V5H-15z', transform: turn });
    default:
      return svg('path', { class: 'body', d: 'M-9 -10L11 0L-9 10z', transform: turn });
  }
}
