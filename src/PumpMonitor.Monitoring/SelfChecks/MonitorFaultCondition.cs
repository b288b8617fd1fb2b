using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.SelfChecks;

/// <summary>A fault of the monitor has been reported. Each distinct cause raises the alarm anew, even while an earlier one stands.</summary>
/// <param name="allWell">The message for when there is no fault.</param>
internal sealed class MonitorFaultCondition(MonitorFault fault, string allWell) : AlarmCondition
{
    // A cause that has been gone for this long is news when it comes back, as it would be if the alarm had no other.
    private static readonly TimeSpan ForgetAfter = TimeSpan.FromSeconds(10);

    private readonly List<FaultReport> reports = [];

    // The newest comes first.
    private readonly List<AnnouncedCause> announced = [];
    private AlarmNews news;

    public override IEnumerable<Signal> Inputs => [];

    public override AlarmNews News => news;

    public override ConditionState Evaluate(SignalValues signals, TimeSpan interval)
    {
        reports.Clear();
        fault.TakeInto(reports);
        news = AlarmNews.None;
        foreach (AnnouncedCause cause in announced)
        {
            cause.GoneFor += interval;
        }

        foreach (FaultReport report in reports)
        {
            Follow(report);
        }

        ForgetGoneCauses();
        return reports.Count > 0 ? ConditionState.Present : ConditionState.Absent;
    }

    public override AlarmMessage DescribePresent(SignalValues signals, DisplayUnits units) =>
        new(string.Join(' ', announced.Select(cause => cause.Report?.Message).OfType<string>()));

    public override string DescribeAbsent(SignalValues signals, DisplayUnits units) => allWell;

    // What happened once and happens again after a restart is news, so only lasting causes are kept.
    public override void Save(SavedMemory memory) =>
        memory.SetTexts("causes", announced.Where(cause => cause.Report is not { IsLasting: false }).Select(cause => cause.Id));

    public override void Restore(SavedMemory memory) =>
        announced.AddRange([.. memory.GetTexts("causes").Where(id => Find(id) is null).Select(id => new AnnouncedCause(id))]);

    // One sample can make only one event, so a second new cause waits for the next sample.
    private void Follow(FaultReport report)
    {
        AnnouncedCause? cause = Find(report.Cause);
        if (cause is null && news != AlarmNews.NewCause)
        {
            cause = new AnnouncedCause(report.Cause);
            announced.Insert(0, cause);
            news = AlarmNews.NewCause;
        }

        cause?.Report = report;
        cause?.GoneFor = TimeSpan.Zero;
    }

    private void ForgetGoneCauses()
    {
        for (int i = announced.Count - 1; i >= 0; i--)
        {
            if (announced[i].GoneFor <= ForgetAfter)
            {
                continue;
            }

            // The message must stop naming a fault that has been fixed. One that happened once stays in it for the operator to read.
            if (announced[i].Report is not { IsLasting: false } && news == AlarmNews.None)
            {
                news = AlarmNews.Changed;
            }

            announced.RemoveAt(i);
        }
    }

    private AnnouncedCause? Find(string id)
    {
        foreach (AnnouncedCause cause in announced)
        {
            if (cause.Id == id)
            {
                return cause;
            }
        }

        return null;
    }

    private sealed class AnnouncedCause(string id)
    {
        public string Id => id;

        /// <summary>Null for a cause that an earlier run announced, until it is reported again.</summary>
        public FaultReport? Report { get; set; }

        public TimeSpan GoneFor { get; set; }
    }
}
