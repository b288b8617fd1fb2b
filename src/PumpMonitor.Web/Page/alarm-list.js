// @ts-nocheck
// Every alarm that is active, unseen or shelved, with what an operator can do about it.
import { fillIfChanged, html, icon } from './dom.js';
import { messageText, timeText } from './figures.js';
import { alarmName, kindWords, partOfAlarm, titleOf } from './names.js';
import { preferences } from './preferences.js';
import { ask, change } from './requests.js';

const shelfTimes = ['15 min', '1 h', '8 h', '1 d', '7 d'];
const urgency = alarm => 4 * alarm.active + 2 * (alarm.severity === 'critical') + !alarm.acknowledged;

/** The most urgent first. */
export const alarmsOf = state => Object.entries(state?.alarms ?? {}).map(([id, alarm]) => ({ id, ...alarm })).sort((a, b) => urgency(b) - urgency(a));

/** The alarms that lead, each with those that it explains. One is as urgent as the worst of them. */
export function leadersOf(alarms) {
  const leaderOf = alarm => alarms.find(other => other.id === alarm.cause) ?? alarm;
  return [...new Set(alarms.map(leaderOf))].map(leader => {
    const followers = alarms.filter(alarm => alarm !== leader && leaderOf(alarm) === leader);
    return { ...leader, followers, worst: followers.some(alarm => alarm.severity === 'critical') ? 'critical' : leader.severity };
  });
}

const acknowledge = id => change('alarms', { action: 'acknowledge', alarm: id });

/** What is folded under an alarm has been seen with it. */
export async function acknowledgeWithFollowers(leader) {
  for (const alarm of [leader, ...leader.followers ?? []].filter(each => !each.acknowledged)) await acknowledge(alarm.id);
}

export const isAllAcknowledged = leader => [leader, ...leader.followers ?? []].every(alarm => alarm.acknowledged);

async function shelve(station, id) {
  const time = await ask(`Shelve “${alarmName(station, id)}”`, html('p', {}, 'It then stays silent for everybody, and drives no output, for:'), shelfTimes);
  if (time) await change('alarms', { action: 'shelve', alarm: id, for: time });
}

function standingOf(alarm, now) {
  const since = timeText(alarm.since, 'local', now);
  if (alarm.shelved_until) return `Shelved until ${timeText(alarm.shelved_until, 'local', now)}${alarm.present ? '; its cause is still there' : ''}`;
  if (!alarm.active) return `Cleared at ${since}, not acknowledged`;
  const remarks = [!alarm.present && 'latched', alarm.acknowledged && 'acknowledged'].filter(Boolean);
  return [`${alarm.severity === 'critical' ? 'Critical' : 'Warning'} since ${since}`, ...remarks].join(', ');
}

/** As in "It explains Pump 1: cavitation, cavitation risk". */
export const explainsText = (station, leader) => `It explains ${kindsByPart(station, leader.followers.map(follower => follower.id)).join('; ')}`;

function kindsByPart(station, ids) {
  return [...new Set(ids.map(partOfAlarm))].map(part => `${titleOf(station, part)}: ${ids.filter(id => partOfAlarm(id) === part).map(kindWords).join(', ')}`);
}

function blindList(station, ids) {
  return ids.length > 0 && html('div', { class: 'blind' },
    html('h3', { class: 'state unknown' }, icon('unknown'), 'Not watched just now'),
    html('p', { class: 'muted' }, 'These alarms need a sensor that has failed. They are watched again when it works.'),
    kindsByPart(station, ids).map(line => html('p', {}, line)));
}

function entry(station, alarm, isLive, now) {
  const button = (label, click) => html('button', { click, disabled: !isLive, 'aria-label': `${label} ${alarm.id}` }, label);
  return html('li', { 'data-alarm': alarm.id },
    html('div', { class: `state ${alarm.active ? alarm.worst ?? alarm.severity : 'stopped'}` }, icon(alarm.worst ?? alarm.severity),
      html('b', { title: alarm.id }, alarmName(station, alarm.id))),
    html('p', {}, standingOf(alarm, now)),
    alarm.active && html('details', {}, html('summary', {}, 'Message'), messageText(station, alarm)),
    html('div', { class: 'row' },
      !isAllAcknowledged(alarm) && button('Acknowledge', () => acknowledgeWithFollowers(alarm)),
      alarm.shelved_until ? button('Unshelve', () => change('alarms', { action: 'unshelve', alarm: alarm.id }))
        : button('Shelve', () => shelve(station, alarm.id))),
    alarm.followers?.length > 0 && html('details', { class: 'followers' },
      html('summary', {}, explainsText(station, alarm)),
      html('ul', {}, alarm.followers.map(follower => entry(station, follower, isLive, now)))));
}

export function showAlarms(section, { station, state, isLost }) {
  const alarms = alarmsOf(state);
  const isLive = !isLost && state?.sampling === true;
  const now = state?.frame?.time;
  const blind = isLive ? state.blind : [];
  section.hidden = false;
  section.classList.toggle('is-empty', alarms.length + blind.length === 0);
  fillIfChanged(section, [alarms, blind, isLive, preferences.units, now && timeText(now).slice(0, 10)], () => [
    html('div', { class: 'row' },
      html('h2', { class: 'grows' }, isLive ? 'Alarms' : 'Alarms, as last seen'),
      alarms.filter(alarm => !alarm.acknowledged).length > 1 && html('button', { click: () => acknowledge('all'), disabled: !isLive }, 'Acknowledge all')),
    alarms.length > 0 ? html('ul', {}, leadersOf(alarms).map(alarm => entry(station, alarm, isLive, now)))
      : html('p', { class: 'muted' }, isLive ? 'None.' : 'Not known now.'),
    blindList(station, blind),
  ]);
}
