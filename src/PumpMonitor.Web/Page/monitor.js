// @ts-nocheck
// The monitor's own condition: what the reader must know before believing the numbers.
import { fill, html, table } from './dom.js';
import { count, duration, timeText } from './figures.js';

export function showBadges(holder, { station, state, frame }) {
  const badge = (style, words) => html('span', { class: `badge ${style}` }, words);
  const at = frame && timeText(frame.time, 'local', Date.now());
  fill(holder,
    station?.simulated && badge('simulated', 'Simulated'),
    frame ? badge('', station.publish_every_s > 5 ? `Values of the ${duration(station.publish_every_s)} to ${at}` : `Live ${at}`)
      : badge(state?.frame ? 'offline' : '', 'Not live'),
    frame?.time_synchronised === false && badge('warning', 'Clock not synchronised'),
    frame && state.mqtt.reason !== null && badge('warning', 'MQTT is down'));
}

export function showMonitor(section, { station, state, frame }) {
  const known = words => (frame ? words() : '–');
  const waiting = ({ frames_waiting: frames, events_waiting: events, connected }) =>
    (connected && frames <= 1 && events === 0 ? 'Up to date' : `${count(frames, 'frame')}, ${count(events, 'event')} waiting`);
  section.hidden = false;
  fill(section, html('h2', {}, 'Monitor'), table(null, [
    ['Values', `Every ${station.publish_every_s < 1 ? `${station.publish_every_s} s` : duration(station.publish_every_s)}`],
    state?.mqtt.off ? ['MQTT', 'Off']
      : ['MQTT', known(() => (state.mqtt.connected ? 'Connected' : state.mqtt.reason === null ? 'Connecting' : `Down: ${state.mqtt.reason}`))],
    ['Outbox', known(() => waiting(state.mqtt))],
    ['Clock', known(() => (frame.time_synchronised === false ? 'Not synchronised, so times may be wrong' : 'No fault reported'))],
    ['Changes', { open: 'From this machine', token: 'Need the token', refused: 'Refused: no token is set' }[station.changes]],
  ]));
}
