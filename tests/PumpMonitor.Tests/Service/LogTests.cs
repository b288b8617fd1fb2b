using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Service;

namespace PumpMonitor.Tests.Service;

public class LogTests
{
    private const string Timestamp = @"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ";

    private readonly FakeTimeProvider time = new(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    // The priorities are those of sd-daemon(3).
    [Theory]
    [InlineData(false, LogLevel.Information, "2026-03-01T12:00:00Z one\ntwo")]
    [InlineData(false, LogLevel.Warning, "2026-03-01T12:00:00Z warning: one\ntwo")]
    [InlineData(true, LogLevel.Debug, "<7>debug: one\n<7>two")]
    [InlineData(true, LogLevel.Information, "<6>one\n<6>two")]
    [InlineData(true, LogLevel.Warning, "<4>warning: one\n<4>two")]
    [InlineData(true, LogLevel.Error, "<3>error: one\n<3>two")]
    public async Task An_entry_has_its_time_or_for_the_journal_a_priority_on_each_line(bool isJournal, LogLevel level, string expected)
    {
        using StalledWriter writer = new();
        writer.Release();
        using QueuedLoggerProvider provider = new(writer, isJournal, time);

        Log(provider, level, "one\ntwo");

        await Wait.Until(() => !writer.Lines.IsEmpty, "the entry");
        Assert.Equal([expected], writer.Lines);
    }

    [Fact]
    public async Task A_stalled_writer_costs_the_oldest_entries_and_they_are_counted()
    {
        using StalledWriter writer = new();
        using QueuedLoggerProvider provider = new(writer, isJournal: true, time);
        Log(provider, LogLevel.Information, "first");
        await Wait.Until(() => writer.IsHoldingCaller, "the stall");

        for (int number = 1; number <= 1500; number++)
        {
            Log(provider, LogLevel.Information, $"{number}");
        }

        writer.Release();
        await Wait.Until(() => writer.Lines.Contains("<6>1500"), "the last entry");
        Assert.Equal(["<6>first", "<4>warning: 500 log entries were dropped, since the log was not read in time.", "<6>501"], writer.Lines.Take(3));
    }

    [Theory]
    [InlineData("$(stat -L -c %d:%i /proc/self/fd/2)", "debug", "(?m)^<7>debug: Stored ", Timestamp)]
    [InlineData("8:1", "info", $"(?m)^{Timestamp} Monitoring ", "debug:|<6>")]
    [InlineData("", "warning", $"(?m)^{Timestamp} warning: No connection", "Monitoring test|Stopped")]
    public async Task The_program_logs_from_the_level_asked_for_and_tells_the_journal_from_an_inherited_variable(
        string journalStream, string level, string present, string absent)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has the journal.");
        using Mosquitto broker = new();
        string file = broker.Files.Write("s.yaml", Yaml.Of($"{Well.Sections}http: {{ listen: off }}"));
        using Child service = Child.PumpMonitorAfter(
            $"export JOURNAL_STREAM={journalStream}",
            ["run", file, "--log-level", level, "--broker", $"{broker.Address}", "--data-dir", broker.Files["data"], "--simulate"]);
        await Wait.Until(() => service.Printed.Contains("No connection"), "the warning");

        await service.SignalAsync("TERM");

        Assert.Equal(0, await service.ExitCodeAsync());
        Assert.Matches(present, service.Printed);
        Assert.DoesNotMatch(absent, service.Printed);
    }

    private static void Log(QueuedLoggerProvider provider, LogLevel level, string message) =>
        provider.CreateLogger("test").Log(level, default, message, null, (text, _) => text);
}
