// Numbers and times for people. The station supplies every unit and factor.
import { html } from './dom.js';
import { preferences } from './preferences.js';

export function unitOf(station, key) {
  const look = station.keys[key];
  const [symbol, scale, offset] = preferences.units === 'us' ? [look.us_unit, look.us_scale, look.us_offset] : [look.unit, 1, 0];
  return { symbol, scale, show: value => (value == null ? null : value * scale + offset), back: shown => (shown - offset) / scale };
}

/** Thousands are set apart by a space, since a comma is a decimal mark to half the world. */
export function fixed(value, decimals) {
  const text = value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replaceAll(',', '\u202f');
  return text.replace('-', /[1-9]/.test(text) ? '−' : '');
}

const decimalsDownTo = size => Math.min(8, Math.max(0, -Math.floor(Math.log10(size))));

export const significant = (value, digits = 4) => fixed(value, value === 0 ? 0 : decimalsDownTo(Math.abs(value) / 10 ** (digits - 1)));

export function amount(station, key, value, digits = 3) {
  const unit = unitOf(station, key);
  return value == null ? '–' : `${significant(unit.show(value), digits)} ${unit.symbol}`.trim();
}

/** One value of a frame. With no frame, nothing is known. */
export function readingOf(frame, part, key) {
  const of = section => (frame && Object.hasOwn(frame[section], part) ? frame[section][part][key] : null) ?? null;
  const { status = 'good', reason, reasons = [] } = of('quality') ?? {};
  return { value: of('values'), error: of('uncertainty'), status, reason, reasons };
}

/** What an active alarm has seen and what to do about it, in the reader's units. */
export const messageOf = alarm => (preferences.units === 'us' && alarm.us) || alarm;

export const messageText = alarm => `${messageOf(alarm).observation} ${messageOf(alarm).action}`.trim();

/** The key of a pump's flow: the measured one, or the estimated one where no meter tells it. */
export const flowKeyOf = (frame, pump) =>
  (pump.keys.includes('estimated_flow_m3_h') && readingOf(frame, pump.name, 'flow_m3_h').value === null ? 'estimated_flow_m3_h' : 'flow_m3_h');

// With no more digits than its uncertainty deserves: down to that one's first, or its second when the first is 1 or 2.
function digitsOf(shown, halfWidth, decimals) {
  if (halfWidth > 0) return fixed(shown, decimalsDownTo(Math.max(halfWidth / 3, 1e-5 * Math.abs(shown))));
  return decimals === null ? significant(shown) : fixed(shown, decimals);
}

export function figureOf(station, frame, part, key) {
  const { value, error, status, reason } = readingOf(frame, part, key);
  const unit = unitOf(station, key);
  const doubt = { bad: reason, uncertain: `Uncertain: ${reason}` }[status] ?? null;
  if (value === null) return { number: status === 'bad' ? 'No value' : '–', status, doubt };
  if (typeof value === 'boolean') return { number: value ? 'Yes' : 'No', status, doubt };

  const halfWidth = error * unit.scale;
  const number = digitsOf(unit.show(value), halfWidth, station.keys[key].decimals);
  return {
    number: (status === 'uncertain' ? '~' : '') + number,
    error: halfWidth > 0 ? `± ${fixed(halfWidth, decimalsDownTo(halfWidth / 3))}` : null,
    unit: unit.symbol,
    status,
    doubt,
  };
}

export function inlineFigure(station, frame, part, key, givesDoubt = true) {
  const { number, error, unit, status, doubt } = figureOf(station, frame, part, key);
  return html('span', { class: `figure ${status}`, 'data-value': `${part}.${key}` },
    html('b', { class: 'whole' }, number), ' ', html('span', { class: 'whole muted' }, [error, unit].filter(Boolean).join(' ')),
    givesDoubt && doubt && html('small', { class: 'doubt' }, doubt));
}

export const count = (number, noun) => `${fixed(number, 0)} ${noun}${number === 1 ? '' : 's'}`;

/** The two largest units. */
export function duration(seconds) {
  const whole = Math.round(seconds);
  const parts = [[whole / 86400, 'd'], [whole / 3600 % 24, 'h'], [whole / 60 % 60, 'min'], [whole % 60, 's']].map(([n, unit]) => [Math.floor(n), unit]);
  const first = parts.findIndex(([n]) => n > 0);
  return first < 0 ? '0 s' : parts.slice(first, first + 2).filter(([n]) => n > 0).map(part => part.join(' ')).join(' ');
}

/** The zone is 'local', 'utc', or 'elapsed' for a log with no dates, which counts from 1970. */
export function timeParts(time, zone = 'local') {
  const date = new Date(time);
  const [day, clock] = new Date(date - (zone === 'local' ? date.getTimezoneOffset() * 60000 : 0)).toISOString().slice(0, 19).split('T');
  return zone === 'elapsed' ? { day: '', clock: Math.floor(date / 3.6e6) + clock.slice(2) } : { day, clock };
}

/** The day is left out when it is that of `now`. */
export function timeText(time, zone, now) {
  const { day, clock } = timeParts(time, zone);
  return now && timeParts(now, zone).day === day ? clock : `${day} ${clock}`.trim();
}
