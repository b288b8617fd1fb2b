// @ts-nocheck
// The reader's units and theme, kept in their browser.
import { html } from './dom.js';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

// A browser may refuse storage; the choice then lasts as long as the page.
function stored(name, value) {
  try {
    if (value) localStorage.setItem(`pumpmonitor.${name}`, value);
    return localStorage.getItem(`pumpmonitor.${name}`);
  } catch {
    return null;
  }
}

export const preferences = { units: stored('units') ?? 'metric', theme: stored('theme') ?? 'auto' };

/** Until the reader chooses, the units are those of the station file. */
export function followStationUnits(station) {
  preferences.units = stored('units') ?? station.units;
}

export function preferenceControls(onChange) {
  const apply = () => {
    const isDark = preferences.theme === 'auto' ? prefersDark.matches : preferences.theme === 'dark';
    document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  };
  const choice = (name, label, options) => html('select', {
    'aria-label': label,
    change: event => {
      stored(name, preferences[name] = event.target.value);
      apply();
      onChange();
    },
  }, Object.entries(options).map(([value, text]) => html('option', { value, selected: preferences[name] === value }, text)));

  apply();
  prefersDark.addEventListener('change', () => {
    apply();
    onChange();
  });
  return [choice('units', 'Units', { metric: 'Metric', us: 'US units' }), choice('theme', 'Theme', { auto: 'Auto', light: 'Light', dark: 'Dark' })];
}
