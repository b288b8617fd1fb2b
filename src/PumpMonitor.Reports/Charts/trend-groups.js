// @ts-nocheck
// Which values share a trend chart. All of one chart have the same unit.
import { titleOf } from './names.js';

const linesInOneChart = 4;

export const seriesName = line => `${line.part}.${line.key}`;

/** Every series that a group's chart draws. */
export const seriesOf = (station, group) => [...group.lines.map(seriesName), ...(group.lanes ?? []).map(pump => `${pump}.${station.running_key}`)];

export const singleGroup = (station, part, key) =>
  ({ title: `${titleOf(station, part)}: ${station.keys[key].label}`, lines: [{ part, key, label: titleOf(station, part) }] });

/** A level or a pressure with its settings, over a lane for each pump. */
export const timelineGroups = station =>
  station.timelines.map(({ part, key, marks, pumps }) => ({ ...singleGroup(station, part, key), marks, lanes: pumps }));

export const partsOf = (station, kind) => station.parts.filter(part => part.kind === kind);

/** The parts that pumps are there for. */
export const servedParts = station => ['well', 'tank', 'set'].flatMap(kind => partsOf(station, kind));

// One chart for each title that these values of one part name.
function chartsOf(station, part, keys) {
  const titles = new Set(keys.map(key => station.keys[key].chart).filter(Boolean));
  return [...titles].map(title => ({
    title,
    lines: keys.filter(key => station.keys[key].chart === title).map(key => ({ part: part.name, key, label: station.keys[key].line })),
  }));
}

// The same value of several parts in one chart, or in more when they are many.
function sideBySide(station, parts, keysOf) {
  const groups = [];
  for (const key of new Set(parts.flatMap(keysOf).filter(each => station.keys[each].chart))) {
    const lines = parts.filter(part => keysOf(part).includes(key)).map(part => ({ part: part.name, key, label: part.title }));
    for (let first = 0; first < lines.length; first += linesInOneChart) {
      groups.push({ title: station.keys[key].chart, lines: lines.slice(first, first + linesInOneChart) });
    }
  }
  return groups;
}

/** A pump's own charts, and then how the pipes have changed. What has no baseline to be compared with is left out, as is the chart named. */
export function pumpGroups(station, pump, isCompared, leftOut = '') {
  const isShown = (part, key) => station.keys[key].chart !== leftOut && (!station.keys[key].needs_baseline || isCompared(part.name, key));
  const changesOf = pipe => pipe.keys.filter(key => station.keys[key].needs_baseline && isShown(pipe, key));
  const isAlone = partsOf(station, 'pump').length + servedParts(station).length === 1;
  const own = (isAlone ? chartsOf : ownCharts)(station, pump, pump.keys.filter(key => isShown(pump, key)));
  return [...own, ...sideBySide(station, partsOf(station, 'pipe'), changesOf)];
}

const ownCharts = (station, part, keys) => chartsOf(station, part, keys).map(group => ({ ...group, title: `${part.title}: ${group.title}` }));

/** What flows into each well, and out of each tank and set. */
export const servedGroups = station => servedParts(station).flatMap(part => ownCharts(station, part, part.keys));

/** Meters side by side, and each pipe's measured loss beside its modelled one. With neither, the sensors. */
export function benchGroups(station) {
  const ofPipe = pipe => ownCharts(station, pipe, pipe.tiles);
  const groups = [...sideBySide(station, partsOf(station, 'meter'), meter => meter.tiles), ...partsOf(station, 'pipe').flatMap(ofPipe)];
  return groups.length > 0 ? groups : partsOf(station, 'sensor').map(sensor => singleGroup(station, sensor.name, sensor.keys[0]));
}

/** A pump's trends are not marked with other pumps' alarms. */
export const concerns = (station, pump) => span =>
  !pump || !station.parts.some(part => part.kind === 'pump' && part.name !== pump && span.alarm.startsWith(`${part.name}/`));
