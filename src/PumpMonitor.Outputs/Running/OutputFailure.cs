namespace PumpMonitor.Outputs.Running;

/// <summary>Why an output is restarted.</summary>
/// <param name="Phrase">For the alarm and the log, as in "it does not respond".</param>
/// <param name="Exception">What it threw, if anything.</param>
internal sealed record OutputFailure(string Phrase, Exception? Exception = null)
{
    public static OutputFailure Stalled { get; } = new("it does not respond");

    public static OutputFailure TooSlow { get; } = new("it cannot keep up with the alarm events");

    public static OutputFailure Threw(Exception exception) => new("it has met an error", exception);
}
