using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Alarms;

/// <summary>All of a station's alarms. Whatever changes one is told to the engine's listener before the call returns.</summary>
public sealed class AlarmManager
{
    private readonly string station;
    private readonly Run? run;
    private readonly Action<AlarmEvent> onAlarmEvent;
    private readonly Alarm[] alarms;
    private readonly AlarmCauses causes;
    private readonly List<(Alarm Alarm, AlarmChange? Change, AlarmState State)> news = [];
    private WallTime time;
    private long events;

    internal AlarmManager(StationModel model, Run? run, Action<AlarmEvent> onAlarmEvent)
    {
        (station, this.run, this.onAlarmEvent, causes) = (model.Station.Id, run, onAlarmEvent, new AlarmCauses(model.Station));
        alarms = [.. model.Station.Settings<AlarmSettings>().Rules.Select(rule => Make(model, rule)).OfType<Alarm>()];
    }

    public IEnumerable<AlarmState> States => alarms.Select(alarm => alarm.State);

    public IEnumerable<string> Ids => States.Select(state => state.Id);

    /// <summary>A new list at each change, so frames can share it.</summary>
    internal IReadOnlyList<string> ActiveIds { get; private set; } = [];

    /// <summary>The kinds that say nothing until there is a baseline.</summary>
    public static IEnumerable<string> KindsThatNeedABaseline => DriftCondition.Kinds.Select(kind => kind.Name);

    internal IEnumerable<Signal> Inputs => alarms.SelectMany(alarm => alarm.Inputs);

    /// <summary>Takes up where an earlier run ended. An active alarm that no longer exists is cleared, so that its history ends.</summary>
    public void Restore(IEnumerable<AlarmState> saved, TimeSpan elapsed, WallTime now)
    {
        time = now;
        foreach (AlarmState state in saved)
        {
            if (Array.Find(alarms, alarm => alarm.State.Id == state.Id) is { } known)
            {
                known.Restore(state, elapsed);
            }
            else if (state.IsActive)
            {
                AlarmState ended =
                    new(state.Id, state.Severity) { Since = now.Utc, Message = $"{state.Id} is no longer watched. Its cause may still be there." };
                onAlarmEvent(new AlarmEvent(station, run, ++events, now, AlarmChange.Cleared, ended) { IsOfRemovedAlarm = true });
            }
        }

        Announce();
    }

    /// <returns>What was done, or why nothing could be, in whole sentences.</returns>
    public Result<string> Execute(AlarmCommand command, TimeSpan elapsed, WallTime now)
    {
        time = now;
        bool isEvery = command.Alarm == AlarmCommand.Every && command.Action != AlarmAction.Shelve;
        Alarm[] chosen = Array.FindAll(alarms, alarm => isEvery || alarm.State.Id == command.Alarm);
        if (chosen.Length == 0)
        {
            return Result.None<string>($"There is no alarm {Words.Quote(command.Alarm)}. {Words.Suggest(command.Alarm, Ids, "Name one of")}");
        }

        string[] done =
        [
            .. chosen.Where(alarm => command.Action switch
            {
                AlarmAction.Acknowledge => alarm.Acknowledge(elapsed, now.Utc),
                AlarmAction.Shelve => alarm.Shelve(command.ShelveFor, elapsed, now.Utc),
                _ => alarm.Unshelve(elapsed, now.Utc),
            }).Select(alarm => alarm.State.Id),
        ];
        Announce();
        string until = command.Action == AlarmAction.Shelve ? $" until {now.Utc + command.ShelveFor:yyyy-MM-dd HH:mm:ss} UTC" : "";
        return done.Length == 0 ? $"There was nothing to {command.Action.ToString().ToLowerInvariant()}."
            : $"{command.Action}d {Words.List(done, "and")}{until}.";
    }

    internal void Update(Reading[] signals, SampleClock clock, WallTime now)
    {
        time = now;
        foreach (Alarm alarm in alarms)
        {
            alarm.Update(signals, clock, now.Utc);
        }

        if (news.Count > 0)
        {
            Announce();
        }
    }

    private Alarm? Make(StationModel model, AlarmRule rule)
    {
        if ((rule.IsEnabled ? rule.MakeCondition(model, rule.Part) : null) is { } condition)
        {
            Signal? running = condition.AppliesOnlyWhileRunning ? model.Motions[rule.Part].Running : null;
            Step[] steps = model.Graph.StepsFor(running is null ? condition.Inputs : condition.Inputs.Append(running.Value));

            // A condition that reads a sensor itself never sees its fallback, so only the steps' inputs count.
            Signal[] withFallback =
                [.. steps.SelectMany(step => step.Inputs).Distinct()
                    .Where(signal => model.Station.Sensors.ElementAtOrDefault(signal.Index)?.Fallback is not null)];
            AlarmDetector detector = new(rule, condition, running, withFallback, [.. model.Graph.StepsFor(condition.Evidence).Except(steps)]);
            return new Alarm(rule, detector, (alarm, change) => news.Add((alarm, change, alarm.State)));
        }

        if (rule.IsStated)
        {
            model.Omissions.Add(
                new Omission(rule.Part, $"the alarm '{rule.Id}'", rule.IsEnabled ? "the values and the limit that it watches" : "'enabled: true'"));
        }

        return null;
    }

    // Causes are settled first, so that alarms which raise together name their leader at once.
    private void Announce()
    {
        ActiveIds = [.. States.Where(state => state.IsActive).Select(state => state.Id)];
        AlarmState[] present = [.. States.Where(state => state is { IsActive: true, IsPresent: true })];
        foreach (Alarm alarm in alarms)
        {
            if (alarm.Follow(alarm.State.IsActive ? causes.LeaderOf(alarm.State, present) : null) && !news.Exists(each => each.Alarm == alarm))
            {
                news.Add((alarm, null, alarm.State));
            }
        }

        var told = news.ToArray();
        news.Clear();
        foreach (var (alarm, change, state) in told)
        {
            onAlarmEvent(new AlarmEvent(
                station, run, change is null ? 0 : ++events, time, change, state with { Cause = state.IsActive ? alarm.State.Cause : null }));
        }
    }
}
