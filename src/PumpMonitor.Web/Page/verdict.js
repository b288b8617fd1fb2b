// @ts-nocheck
// The first thing on the page: is all well, and if not, what to do.
import { acknowledgeWithFollowers, alarmsOf, explainsText, isAllAcknowledged, leadersOf } from './alarm-list.js';
import { fillIfChanged, html, icon } from './dom.js';
import { count, listed, messageOf, readingOf, timeText } from './figures.js';
import { alarmName, titleOf, withTitles } from './names.js';
import { servedParts } from './trend-groups.js';

const calmestFirst = ['stopped', 'healthy', 'attention', 'unknown', 'warning', 'critical'];
const isCalm = state => state === 'healthy' || state === 'stopped';

/** The worst first. */
export const pumpsOf = state => Object.entries(state?.pumps ?? {}).map(([name, pump]) => ({ name, ...pump }))
  .sort((a, b) => calmestFirst.indexOf(b.health) - calmestFirst.indexOf(a.health));

// One sentence for each thing that is so of any pump.
function summaryOf(pumps) {
  return [...new Set(pumps.map(pump => pump.headline))].map(headline => {
    const alike = pumps.filter(pump => pump.headline === headline);
    if (alike.length === 1) return `${alike[0].title} ${headline}`;
    const names = alike.length > 3 ? `${alike.length} pumps` : listed(alike.map(pump => pump.title));
    return `${names} ${alike[0].headline_of_several}`;
  });
}

function ofStale({ station, state, isLost }) {
  const top = leadersOf(alarmsOf(state)).find(alarm => alarm.active);
  const then = top ? ` Then: ${withTitles(station, top.title)}.` : '';
  const last = state?.frame && `Nothing is known since ${timeText(state.frame.time, 'local', Date.now())}.${then}`;
  if (isLost) {
    return { state: 'offline', title: 'No connection to the monitor', remedy: 'Check the network and the monitor. This page keeps trying.', notes: [last] };
  }
  if (state?.frame) {
    return { state: 'offline', title: 'The monitor has stopped sampling', remedy: 'It raises no alarms now. Restart its service.', notes: [last] };
  }
  return { state: 'stopped', title: 'Waiting for the first values', notes: [] };
}

function ofAlarm({ station, state }, alarm, pumps) {
  const named = text => withTitles(station, text);
  const { observation, action } = messageOf(alarm);
  return {
    state: alarm.worst, title: named(alarm.title), remedy: named(action), alarm, isAcknowledged: isAllAcknowledged(alarm),

    // A critical alarm must be read even when a milder one explains it.
    alsoCritical: alarm.followers.filter(follower => follower.severity === 'critical').map(follower => named(messageOf(follower).observation)),
    notes: [
      `At ${timeText(alarm.since, 'local', state.frame?.time)}: ${named(observation.replace(`${alarm.title}: `, ''))}`,
      alarm.followers.length > 0 && `${explainsText(station, alarm)}.`,
    ],
    rest: summaryOf(pumps.filter(pump => pump.alarm !== alarm.id)),
  };
}

function ofPumps({ station }, pumps) {
  const [title, ...rest] = summaryOf(pumps);
  const isOfOne = pumps.filter(pump => pump.headline === pumps[0].headline).length === 1;
  const remedy = !isCalm(pumps[0].health) && pumps[0].detail && `${isOfOne ? '' : `${pumps[0].title}: `}${withTitles(station, pumps[0].detail)}`;
  return { state: pumps[0].health, title, remedy, notes: [], rest };
}

// Pumps that serve a well, tank or set come and go, and the banner does not change with each start.
function ofServed({ station, frame }, pumps) {
  for (const part of servedParts(station).filter(each => each.tiles.length > 0)) {
    const { status, reason } = readingOf(frame, part.name, part.tiles[0]);
    if (status === 'bad') {
      return { state: 'unknown', title: `${part.title} cannot be judged`, remedy: withTitles(station, reason), notes: [], rest: summaryOf(pumps) };
    }
  }
  return { state: 'healthy', title: 'All is well', notes: [], rest: summaryOf(pumps) };
}

// It names the parts of which nothing is known yet. Some things take much longer, or are never seen, and each of those says so itself.
function learningNote({ station, frame }) {
  const learning = station.parts.filter(part => {
    const readings = part.keys.map(key => ({ topic: station.keys[key].topic, ...readingOf(frame, part.name, key) }));
    const topic = readings.find(reading => reading.topic && reading.reasons.includes('learning'))?.topic;
    return topic && readings.every(reading => reading.topic !== topic || reading.value === null);
  });
  const names = learning.length > 3 ? count(learning.length, 'part') : listed(learning.map(part => part.title));
  return learning.length > 0 && `Still learning what is usual for ${names}. Alarms that compare with the usual start when it is known.`;
}

function ofBench(frame) {
  const bad = Object.values(frame.quality).flatMap(Object.values).find(quality => quality.status === 'bad');
  return bad ? { state: 'unknown', title: 'Some values are missing', remedy: bad.reason, notes: [] } : { state: 'healthy', title: 'No alarms', notes: [] };
}

function findingOf(view, active, pumps) {
  if (active.length > 0) return ofAlarm(view, active[0], pumps);
  if (servedParts(view.station).length > 0 && pumps.every(pump => isCalm(pump.health))) return ofServed(view, pumps);
  return pumps.length > 0 ? ofPumps(view, pumps) : ofBench(view.frame);
}

function verdictOf(view) {
  const alarms = alarmsOf(view.state);
  const pumps = pumpsOf(view.state).map(pump => ({ ...pump, title: titleOf(view.station, pump.name) }));
  const active = leadersOf(alarms.filter(alarm => alarm.active));

  // A station that publishes seldom can have an alarm before its first frame.
  if (view.frame === null && (view.isLost || !view.state?.sampling || active.length === 0)) return ofStale(view);
  const found = findingOf(view, active, pumps);
  const silenced = alarms.find(alarm => alarm.shelved_until && alarm.present);
  const verdict = silenced && isCalm(found.state)
    ? { state: 'attention', title: 'An alarm is shelved', remedy: `The cause of “${alarmName(view.station, silenced.id)}” is still there.`, notes: [],
      rest: summaryOf(pumps) }
    : found;
  const [unseen, shelved] = [alarms.filter(alarm => !alarm.active && !alarm.acknowledged), alarms.filter(alarm => alarm.shelved_until)];
  const more = [
    ...verdict.rest ?? [],
    active.length > 1 && `${count(active.length - 1, 'more alarm')} active`,
    unseen.length > 0 && `${count(unseen.length, 'alarm')} came and went unacknowledged`,
    shelved.length > 0 && `${count(shelved.length, 'alarm')} shelved`,
    view.state.blind.length > 0 && `${count(view.state.blind.length, 'alarm')} cannot be judged just now`,
    alarms.length === 0 && pumps.length > 0 && 'No alarms',
  ].filter(Boolean);
  return { ...verdict, notes: [...verdict.notes, more.length > 0 && `${more.join('. ')}.`, isCalm(verdict.state) && learningNote(view)] };
}

/** Trouble stays in sight wherever the reader has scrolled to, and one tap leads back to it. */
export function remindOfVerdict(section, reminder) {
  new IntersectionObserver(entries => { reminder.hidden = entries.at(-1).isIntersecting; }, { rootMargin: '-60px 0px 0px' }).observe(section);
  reminder.addEventListener('click', () => scrollTo(0, 0));
}

export function showVerdict(section, reminder, view) {
  const verdict = verdictOf(view);
  section.className = `verdict ${verdict.state}`;
  reminder.className = verdict.state;
  fillIfChanged(reminder, [verdict.state, verdict.title], () => [icon(verdict.state), verdict.title]);
  document.title = [verdict.title, view.station?.name].filter(Boolean).join(' · ');
  fillIfChanged(section, verdict, () => [
    icon(verdict.state),
    html('h2', {}, verdict.title),
    verdict.alsoCritical?.map(words => html('p', { class: 'remedy' }, html('b', {}, words))),
    verdict.remedy && html('p', { class: 'remedy' }, verdict.remedy),
    verdict.notes.filter(Boolean).map(note => html('p', { class: 'muted' }, note)),
    verdict.alarm && html('div', { class: 'row' },
      verdict.isAcknowledged ? html('b', {}, 'Acknowledged') : html('button', { click: () => acknowledgeWithFollowers(verdict.alarm) }, 'Acknowledge')),
  ]);
}
