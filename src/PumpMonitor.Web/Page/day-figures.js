// The numbers of a day, in the reader's units.
import { fixed } from './figures.js';
import { preferences } from './preferences.js';

/** @param {DayKey} look */
export function dayUnit(look) {
  const [symbol, scale, offset] = preferences.units === 'us' ? [look.us_unit, look.us_scale, look.us_offset] : [look.unit, 1, 0];
  const decimals = Math.max(0, look.decimals - Math.round(Math.log10(scale)));
  const show = (/** @type {number} */ value) => value * scale + offset;

  // Three digits are enough to compare days by.
  const digits = (/** @type {number} */ value) => fixed(show(value), Math.min(decimals, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(show(value)) || 1)))));
  return { symbol, show, digits };
}

/**
 * @template T
 * @param {Record<string, Record<string, T>> | undefined} byPart
 * @param {string} part
 * @param {string} key
 * @returns {T | null}
 */
export const entryOf = (byPart, part, key) => (byPart && Object.hasOwn(byPart, part) ? byPart[part][key] : null) ?? null;

/**
 * What stands before a figure that is not sure.
 * @param {Quality | null | undefined} quality
 */
export function hedgeOf(quality) {
  if (quality?.status !== 'uncertain') return '';
  const [isLeast, isMost] = ['lower_bound', 'upper_bound'].map(reason => quality.reasons?.includes(reason) ?? false);
  if (isLeast === isMost) return 'about ';
  return isLeast ? 'at least ' : 'at most ';
}
