// @ts-nocheck
// Controls for a simulated plant. They follow the scenario until somebody moves one.
import { fill, html } from './dom.js';
import { fixed, unitOf } from './figures.js';
import { titleOf } from './names.js';
import { preferences } from './preferences.js';
import { change } from './requests.js';

const dials = {
  level_m: { label: 'Suction level', unit: 'level_m', decimals: 1 },
  temperature_c: { label: 'Temperature', unit: 'temperature_c', decimals: 0 },
  source_pressure_pct: { label: 'Source pressure, of the usual', unit: 'value_pct', decimals: 0 },
  inflow_pct: { label: 'Inflow, of the usual', unit: 'value_pct', decimals: 0 },
  demand_pct: { label: 'Demand, of the usual', unit: 'value_pct', decimals: 0 },
  draw_pct: { label: 'Open tap, of one pump’s flow', unit: 'value_pct', decimals: 0 },
  valve_pct: { label: 'Discharge valve open', unit: 'value_pct', decimals: 0 },
  speed_pct: { label: 'Speed', unit: 'value_pct', decimals: 0 },
  strainer_blocked_pct: { label: 'Strainer blocked', unit: 'value_pct', decimals: 0 },
};

// One request at a time, with the latest of each control, so that a drag cannot arrive out of order.
const unsent = new Map();
let isSending = false;

async function send(control, value) {
  unsent.set(`${control.pump}.${control.key}`, { [control.key]: value, ...(control.pump && { pump: control.pump }) });
  if (isSending) return;
  isSending = true;
  for (const [name, body] of unsent) {
    unsent.delete(name);
    if (!await change('simulation', body)) unsent.clear();
  }
  isSending = false;
}

function slider(station, control) {
  const { label, decimals, unit: key } = dials[control.key];
  const unit = unitOf(station, key);
  const output = html('output');
  let heldUntil = 0;
  const tell = value => fill(output, `${fixed(unit.show(value), decimals)} ${unit.symbol}`);
  const input = html('input', {
    type: 'range', min: control.min, max: control.max, step: 10 ** -decimals, 'aria-label': label,
    input: () => {
      heldUntil = performance.now() + 1500;
      tell(input.valueAsNumber);
      send(control, input.valueAsNumber);
    },
  });
  return {
    element: html('div', { class: 'dial' }, label, output, input),
    show(value, isLive) {
      input.disabled = !isLive;
      if (performance.now() > heldUntil) tell(input.value = value);
    },
  };
}

export function simulationView(section, station) {
  let [builtFor, sliders] = [null, []];
  const [title, caption, holder] = [html('h2', { class: 'grows' }), html('p', { class: 'caption' }), html('div', { class: 'stack' })];
  const handBack = html('button', { click: () => change('simulation', { manual: false }) }, 'Play the scenario');
  fill(section, html('div', { class: 'row' }, title), caption, holder, handBack);

  return ({ state, frame, pump }) => {
    section.hidden = !state?.simulation;
    if (section.hidden) return;
    const controls = state.simulation.controls.filter(control => (control.pump ?? pump) === pump);
    if (builtFor !== (builtFor = `${pump} ${preferences.units}`)) {
      sliders = controls.map(control => slider(station, control));
      fill(holder, sliders.map(each => each.element));
    }

    controls.forEach((control, i) => sliders[i].show(control.value, frame !== null));
    fill(title, Object.keys(state.pumps).length > 1 ? `Simulation: ${titleOf(station, pump)}` : 'Simulation');
    fill(caption, state.simulation.caption, !state.simulation.manual && ' Move a control to take over.');
    handBack.disabled = !state.simulation.manual || frame === null;
  };
}
