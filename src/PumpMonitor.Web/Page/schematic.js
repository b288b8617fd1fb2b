// The station as a live drawing: each thing where the liquid passes it, with its values and its state.
import { fill, html, icon, svg } from './dom.js';
import { briefFigure, readingOf } from './figures.js';
import { kindWords, partOfAlarm } from './names.js';
import { layOut } from './schematic-layout.js';
import { symbolOf } from './schematic-symbols.js';

const calmStates = ['healthy', 'stopped'];

/**
 * A pump always has a state. Any other part has one only while it is in alarm.
 * @param {View} view
 * @param {string | null} part
 * @returns {{ health: string, label: string } | null}
 */
export function standingOfPart({ state, frame }, part) {
  if (!frame || !state || part === null) return null;
  if (Object.hasOwn(state.pumps, part)) return state.pumps[part];
  const active = Object.entries(state.alarms).filter(([id, alarm]) => alarm.active && partOfAlarm(id) === part);
  const worst = active.find(([, alarm]) => alarm.severity === 'critical') ?? active[0];
  if (!worst) return null;
  const words = kindWords(worst[0]);
  return { health: worst[1].severity, label: words[0].toUpperCase() + words.slice(1) };
}

/**
 * @param {View} view
 * @param {string} pump
 * @returns {boolean | null}
 */
const runningOf = ({ station, frame }, pump) => readingOf(frame, pump, station.running_key).value;

/**
 * @param {View} view
 * @param {SchematicItem} item
 */
function figuresOf({ station, frame }, item) {
  const figures = item.values.map(value => ({ ...value, ...briefFigure(station, frame, value.part, value.key) }));

  // Where a pump has other values, one that is missing is left to the pump's own card.
  const known = figures.filter(figure => figure.isKnown);
  const isOptional = item.symbol === 'pump' || item.symbol === 'end' || item.symbol === 'pipe';
  const told = figures.filter(figure => figure.isKnown || !(figure.status === 'idle' || (figure.isCalm && isOptional)));
  const shown = item.symbol === 'pump' && known.length > 0 ? known : told;
  return shown.map(({ part, key, label, text, status, isKnown }) => {
    const words = isKnown ? [...new Set([label, status === 'uncertain' && 'about'])].filter(Boolean) : [];
    return html('span', { class: `whole figure ${status}`, 'data-shown': `${part}.${key}` },
      words.map(word => html('span', { class: 'muted' }, `${word} `)), html('b', {}, text));
  });
}

/**
 * @param {View} view
 * @param {import('./schematic-layout.js').Placed} placed
 * @param {boolean} isAcross
 */
function drawItem(view, { item, x, y, caption }, isAcross) {
  const standing = standingOfPart(view, item.part);
  const isAmiss = standing !== null && !calmStates.includes(standing.health);
  const isRunning = item.symbol === 'pump' ? runningOf(view, item.part ?? '') : null;
  const [first] = item.values;
  const value = first ? readingOf(view.frame, first.part, first.key).value : null;
  const isIdlePump = isRunning === false && !isAmiss;
  return svg('g', { class: `item is-${item.symbol} ${isAmiss ? standing.health : ''}`, 'data-part': item.part },
    svg('g', { transform: `translate(${x} ${y})` }, symbolOf(item, { value, isRunning, isAcross })),
    svg('foreignObject', caption, html('div', { class: 'words' },
      html('span', { class: 'title', title: item.title }, item.title),
      standing && html('span', { class: 'state' }, isAmiss && icon(standing.health), html('span', {}, isRunning && !isAmiss ? 'Running' : standing.label)),
      !isIdlePump && html('span', { class: 'figures' }, figuresOf(view, item)))));
}

/**
 * @param {HTMLElement} holder It must be on the page, to have a width.
 * @param {View} view
 */
export function drawSchematic(holder, view) {
  const width = Math.max(240, holder.clientWidth);
  fill(holder, view.station.schematic.map(line => {
    const { placed, runs, height, isAcross } = layOut(line, width);
    const isLive = (/** @type {import('./schematic-layout.js').Run} */ run) => run.pumps.some(pump => runningOf(view, pump));
    return svg('svg', { class: `schematic ${isAcross ? 'across' : 'down'}`, width, height, role: 'group', 'aria-label': 'Schematic' },
      runs.filter(run => !isLive(run)).map(run => svg('path', { class: 'run', d: run.route })),
      runs.filter(isLive).map(run => svg('path', { class: 'run live', d: run.route })),
      placed.map(each => drawItem(view, each, isAcross)));
  }));
}
