// What the pumps serve, first: each well, tank and set in large figures, over the schematic.
import { fill, html, icon } from './dom.js';
import { headingOf } from './names.js';
import { drawSchematic, standingOfPart } from './schematic.js';
import { servedParts } from './trend-groups.js';
import { tiles } from './values.js';

/**
 * @param {View} view
 * @param {Part} part
 */
function headline(view, part) {
  const standing = standingOfPart(view, part.name);
  return [
    html('div', { class: 'row' },
      html('h2', { class: 'grows' }, headingOf(part)),
      standing && html('span', { class: `state ${standing.health}` }, icon(standing.health), standing.label)),
    tiles(view, part.tiles.map(key => ({ part: part.name, key })), true),
  ];
}

/**
 * @param {HTMLElement} section
 * @param {Station} station
 * @returns {(view: View) => void}
 */
export function stationView(section, station) {
  /** @type {Part[]} */
  const served = servedParts(station);
  const [figures, drawing] = [html('div', { class: 'stack', hidden: served.length === 0 }), html('div', { class: 'stack drawing' })];
  fill(section, figures, drawing).hidden = served.length + station.schematic.length === 0;
  return view => {
    fill(figures, served.map(part => headline(view, part)));
    drawSchematic(drawing, view);
  };
}
