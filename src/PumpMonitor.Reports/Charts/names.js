// Parts and alarms as people call them.

/**
 * @param {Station} station
 * @param {string} name
 */
export const titleOf = (station, name) => station.parts.find(part => part.name === name)?.title ?? name;

/**
 * A heading for a part: its display name, or else its kind and key, as in "Pump p1".
 * @param {Part} part
 */
export function headingOf(part) {
  return part.title === part.name && part.name !== part.kind ? `${part.kind[0].toUpperCase()}${part.kind.slice(1)} ${part.name}` : part.title;
}

/** @param {string} id An alarm's. */
export const partOfAlarm = id => id.slice(0, id.indexOf('/'));

/** @param {string} id An alarm's. */
export const kindWords = id => id.slice(id.indexOf('/') + 1).replaceAll('_', ' ');

/**
 * As in "Duty pump: dry run".
 * @param {Station} station
 * @param {string} id
 */
export const alarmName = (station, id) => `${titleOf(station, partOfAlarm(id))}: ${kindWords(id)}`;

/**
 * A message with display names in place of keys. A key that could be an ordinary word, such as "tank", counts only as the first word.
 * One in quotes or after a flag is something to type, and stays.
 * @param {Station} station
 * @param {string} message
 */
export function withTitles(station, message) {
  return message.replace(/(?:--\w+ |')?[\w/-]+/g, (word, at) => {
    const title = titleOf(station, word);
    return (at === 0 || /[\d_]/.test(word)) && !message.startsWith(title, at) ? title : word;
  });
}
