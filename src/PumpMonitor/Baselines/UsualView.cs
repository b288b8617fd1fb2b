using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Coverage;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage;
using PumpMonitor.Terminal;

namespace PumpMonitor.Baselines;

/// <summary>What the service has learned as usual, as it last saved it.</summary>
internal sealed class UsualView(Target target, Page page)
{
    /// <param name="parts">Those to show.</param>
    public void Write(Baseline baseline, string[] parts)
    {
        StationMonitor monitor = Restore(baseline);
        UsualFigure[] figures = [.. monitor.UsualFiguresAt(monitor.TakeFrame()).Where(figure => parts.Contains(figure.Part))];
        if (figures.Length == 0)
        {
            return;
        }

        page.Heading("What is usual, learned unasked");
        page.Table(
            [("", ""), ("", ""), ("", "")],
            figures.Select(figure => (string?[])[target.Station.TitleOf(figure.Part), figure.Label, figure.Value ?? "still being learned"]),
            textColumns: 3);
        string[] learned =
            [.. monitor.PartsThatLearnBaseline.Except(monitor.PartsWithoutBaseline).Where(part => parts.Contains(part) && baseline[part].Count == 0)];
        if (learned.Length > 0)
        {
            page.Line($"With none stored, a baseline of {Words.List(learned.Select(target.Station.TitleOf), "and")} has been learned too.");
        }

        if (figures.Any(figure => figure.Value is null))
        {
            page.Line("Learning takes about ten runs, or a day, while the service runs.", Page.Dim);
        }
    }

    // It starts as the service would, and takes one sample in which no sensor reads.
    private StationMonitor Restore(Baseline baseline)
    {
        Station station = target.Station;
        DateTimeOffset now = TimeProvider.System.GetUtcNow();
        StationMonitor monitor = new(station, station.Sampling.Period);
        monitor.Use(baseline);
        monitor.Relearn(RelearnFile.In(target.Folder.Path));
        if (StoredMemory.Read(station, target.Folder, isSimulated: target.Scenario is not null) is { } memory)
        {
            monitor.RestoreMemory(memory, TimeSpan.Zero, now);
        }

        monitor.Sample(TimeSpan.Zero, now, [.. station.Sensors.Select(_ => Reading.Bad("not read"))]);
        return monitor;
    }
}
