// @ts-nocheck
// Holds what is known, and hands it to each part of the page.
import { showAlarms } from './alarm-list.js';
import { connect } from './connection.js';
import { daysView } from './days-view.js';
import { fill } from './dom.js';
import { showBadges, showMonitor } from './monitor.js';
import { followStationUnits, preferenceControls } from './preferences.js';
import { isNpshClose } from './pump-charts.js';
import { pumpView } from './pump-view.js';
import { simulationView } from './simulation.js';
import { stationView } from './station-view.js';
import { servedParts } from './trend-groups.js';
import { timelineView, trendsView } from './trends.js';
import { showBench, showParts } from './values.js';
import { pumpsOf, remindOfVerdict, showVerdict } from './verdict.js';

const element = id => document.getElementById(id);
let [station, state, isLost, pump, isPumpChosen] = [null, null, false, null, false];
let [pumps, trends, timeline, showStation, showDays, showSimulation] = [null, null, null, null, null, null];

// A pump keeps its NPSH charts once it has needed them, so that the page does not jump.
const closeToCavitation = new Set();

function show() {
  // Every number on the page comes from this frame, so none can outlive the connection.
  const frame = !isLost && state?.sampling ? state.frame : null;
  const view = { station, state, frame, isLost, pump, showsNpsh: closeToCavitation.has(pump) };
  document.body.classList.toggle('is-stale', frame === null);
  showVerdict(element('verdict'), element('reminder'), view);
  showBadges(element('badges'), view);
  if (station === null) return;

  showAlarms(element('alarms'), view);
  showStation(view);
  timeline?.show(view);
  showDays(view);
  if (pumps) pumps.show(view);
  else showBench(element('bench'), view);
  trends?.show(view);
  showSimulation(view);
  showParts(element('parts'), view);
  showMonitor(element('monitor'), view);
}

function onStation(description) {
  if (station !== null) {
    if (JSON.stringify(description) !== JSON.stringify(station)) location.reload();
    return;
  }

  station = description;
  const all = station.parts.filter(part => part.kind === 'pump');
  fill(element('name'), station.name);
  followStationUnits(station);
  fill(element('preferences'), preferenceControls(show));
  showStation = stationView(element('station'), station);
  showDays = daysView(element('days'), station);

  // Where the pumps serve no well, tank or set, they are the story themselves.
  document.body.classList.toggle('leads-with-pump', servedParts(station).length === 0);
  timeline = station.timelines.length > 0 ? timelineView(element('timeline'), station) : null;
  pump = all[0]?.name ?? null;
  pumps = pump === null ? null : pumpView(element('pumps'), element('pump'), all, name => {
    [pump, isPumpChosen] = [name, true];
    show();
  });
  trends = station.parts.length > 0 ? trendsView(element('trends'), station) : null;
  showSimulation = simulationView(element('simulation'), station);
}

function onState(next) {
  if (next.frame && (next.frame.seq !== state?.frame?.seq || next.frame.run !== state.frame.run)) {
    pumps?.follow(next.frame);
    trends?.follow(next.frame);
    timeline?.follow(next.frame);
    pumpsOf(next).filter(each => isNpshClose(next.frame, each.name, each)).forEach(each => closeToCavitation.add(each.name));
  }

  // The worst pump shows until the reader picks one, or moves a control while looking at one.
  const [worst] = pumpsOf(next);
  if (worst && !isPumpChosen && worst.health !== next.pumps[pump].health) pump = worst.name;
  [state, isLost] = [next, false];
  show();
}

fill(element('preferences'), preferenceControls(show));
remindOfVerdict(element('verdict'), element('reminder'));
element('simulation').addEventListener('input', () => { isPumpChosen = true; });
addEventListener('resize', show);
show();
connect({
  onStation,
  onState,
  onLost() {
    isLost = true;
    show();
  },
});
