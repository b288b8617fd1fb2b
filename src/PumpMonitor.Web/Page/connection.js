// @ts-nocheck
// Keeps a stream of states from the station, and says at once when it is lost.

// The station speaks about every second, so this much silence is a dead link that nothing else would report.
const longestSilence = 4000;
const retryAfter = 1500;

export function connect({ onStation, onState, onLost }) {
  let [stream, attempt, timer, heardAt] = [null, null, null, 0];

  function expect(milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(lose, milliseconds);
  }

  function lose() {
    stream?.close();
    attempt.abort();
    clearTimeout(timer);
    timer = setTimeout(open, retryAfter);
    onLost();
  }

  // The station is read anew each time, since it may have restarted with another file.
  async function open() {
    const { signal } = attempt = new AbortController();
    expect(3 * longestSilence);
    try {
      const reply = await fetch('api/v1/station', { signal });
      if (!reply.ok) throw new Error(reply.statusText);
      onStation(await reply.json());
    } catch {
      if (!signal.aborted) lose();
      return;
    }

    stream = new EventSource('api/v1/stream');
    stream.addEventListener('error', lose);
    stream.addEventListener('state', event => {
      // A state that cannot be drawn leaves old numbers on the page, so it counts as silence.
      onState(JSON.parse(event.data));
      heardAt = Date.now();
      expect(longestSilence);
    });
  }

  // Timers stand still while a phone sleeps.
  document.addEventListener('visibilitychange', () => {
    if (!document.hidden && stream?.readyState === EventSource.OPEN && Date.now() - heardAt > longestSilence) lose();
  });
  open();
}
