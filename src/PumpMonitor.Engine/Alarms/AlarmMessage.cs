namespace PumpMonitor.Engine.Alarms;

/// <summary>An alarm's message in one system of units. Both parts are whole sentences.</summary>
/// <param name="Observation">What the monitor saw.</param>
/// <param name="Action">What to do about it; empty when there is nothing to do.</param>
public sealed record AlarmMessage(string Observation, string Action = "")
{
    public static AlarmMessage Empty { get; } = new("");

    /// <summary>This message with one more sentence at its end.</summary>
    public AlarmMessage Append(string sentence) => this with { Action = Action.Length == 0 ? sentence : $"{Action} {sentence}" };

    public override string ToString() => Action.Length == 0 ? Observation : $"{Observation} {Action}";
}
