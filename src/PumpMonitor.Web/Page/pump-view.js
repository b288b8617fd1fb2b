// @ts-nocheck
// Every pump at a glance, and one of them in full.
import { showDiagnosis } from './diagnosis.js';
import { fill, html, icon } from './dom.js';
import { figureOf, flowKeyOf, readingOf } from './figures.js';
import { headingOf, withTitles } from './names.js';
import { drawPumpCharts } from './pump-charts.js';
import { severityOf, tiles, valueTable } from './values.js';

const trailLength = 180;
const maxTiles = 6;
const emptyTrail = () => ({ flow_m3_h: [], head_m: [], npsh_available_m: [] });

const standingOf = ({ state, frame }, name) => (frame ? state.pumps[name] : { health: 'unknown', label: 'Not known now' });

function glance(view, pump) {
  const { health, label: words } = standingOf(view, pump.name);
  const flowKey = flowKeyOf(view.frame, pump);
  const brief = (key, label) => {
    const { number, unit } = figureOf(view.station, view.frame, pump.name, key);
    return pump.keys.includes(key) && unit && html('span', { class: 'whole' }, `${label}${number} ${unit}`);
  };
  return [
    html('span', { class: `state ${health}` }, icon(health), html('b', {}, pump.title)),
    html('span', { class: `words ${health}` }, words),
    health !== 'stopped' && html('small', { class: 'muted row' }, brief(flowKey, flowKey === 'flow_m3_h' ? '' : 'about '), brief('npsh_margin_m', 'margin ')),
  ];
}

export function pumpView(list, section, pumps, onChoose) {
  const trails = new Map(pumps.map(pump => [pump.name, emptyTrail()]));
  const buttons = pumps.map(pump => html('button', { 'data-pump': pump.name, click: () => onChoose(pump.name) }));
  const [heading, figures, charts, diagnosis, all] = ['stack', '', 'charts', 'blocks diagnosis', ''].map(style => html('div', { class: style }));
  fill(list, buttons).hidden = pumps.length < 2;
  fill(section, heading, figures, charts, diagnosis, html('details', {}, html('summary', {}, 'All values'), all)).hidden = false;

  return {
    /** Takes each new frame once. */
    follow(frame) {
      for (const pump of pumps) {
        const isRunning = readingOf(frame, pump.name, 'running').value !== false;
        for (const [key, values] of Object.entries(trails.get(pump.name))) {
          values.push(isRunning ? readingOf(frame, pump.name, key === 'flow_m3_h' ? flowKeyOf(frame, pump) : key).value : null);
          values.splice(0, values.length - trailLength);
        }
      }
    },

    show(view) {
      const pump = pumps.find(each => each.name === view.pump);
      const { health, label: words } = standingOf(view, pump.name);
      const picture = view.state?.pumps[pump.name];
      pumps.forEach((each, i) => fill(buttons[i], glance(view, each)).setAttribute('aria-pressed', each === pump));
      fill(heading,
        html('div', { class: 'row' }, html('h2', { class: 'grows' }, headingOf(pump)), html('span', { class: `state ${health}` }, icon(health), words)),
        view.frame && picture.detail && !picture.alarm && (health === 'healthy' || pumps.length > 1 || Object.keys(view.state.alarms).length > 0)
          && html('p', { class: health === 'healthy' && 'muted' }, withTitles(view.station, picture.detail)));

      const shown = [flowKeyOf(view.frame, pump), ...pump.tiles].filter(key => pump.keys.includes(key)).slice(0, maxTiles);
      fill(figures, tiles(view, shown.map(key => ({ part: pump.name, key }))));
      showDiagnosis(diagnosis, view, pump);
      fill(all, valueTable(view, pump));

      // With nothing live there is no point and no trail, and the curves may be out of date too.
      charts.hidden = !view.frame;
      if (view.frame) {
        drawPumpCharts(charts, {
          station: view.station, name: pump.name, picture, frame: view.frame, trail: trails.get(pump.name), pointLabel: 'Now', trailLabel: 'Trail',
          state: health, npshState: severityOf(view, pump.name, 'npsh_margin_m') || 'healthy', showsNpsh: view.showsNpsh,
        });
      } else {
        pumps.forEach(each => trails.set(each.name, emptyTrail()));
      }
    },
  };
}
